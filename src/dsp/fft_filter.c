#include "dsp/fft_filter.h"

#include "base/arith.h"
#include "dsp/fft.h"
#include "dsp/simd.h"

/* The bins that are kept: those below the Nyquist frequency of the smaller transform. */
static int32_t kept_bins(const sluice_fft_blocks *blocks) {
  return min_i32(blocks->from_size, blocks->to_size) / 2;
}

/* The tables are the gain of each kept bin, the forward transform's, and then the inverse one's. */
static size_t forward_offset(const sluice_fft_blocks *blocks) {
  return (size_t)kept_bins(blocks) * sizeof(float);
}

static size_t inverse_offset(const sluice_fft_blocks *blocks) {
  return forward_offset(blocks) + sluice_fft_bytes(blocks->from_size);
}

size_t sluice_fft_filter_table_bytes(const sluice_fft_blocks *blocks) {
  return inverse_offset(blocks) + sluice_fft_bytes(blocks->to_size);
}

/* The filter is symmetric about time zero, so its gains are real. They also undo the transforms' scale. */
void sluice_fft_filter_fill_tables(void *tables, const sluice_fft_blocks *blocks,
                                   const sluice_lowpass *lowpass, const sluice_lowpass *next) {
  const int32_t bins = kept_bins(blocks);
  float *gains = tables;
  float *droop = gains + bins; /* It borrows the place of the tables that are made last. */
  sluice_lowpass_respond(lowpass, 2.0 / blocks->from_size, bins, gains);
  if (next != NULL) {
    sluice_lowpass_respond(next, 2.0 / blocks->to_size, bins, droop);
  }
  for (int32_t bin = 0; bin < bins; bin++) {
    gains[bin] = (float)(gains[bin] / ((next == NULL ? 1.0 : droop[bin]) * blocks->from_size));
  }
  sluice_fft_init((char *)tables + forward_offset(blocks), blocks->from_size);
  sluice_fft_init((char *)tables + inverse_offset(blocks), blocks->to_size);
}

static int32_t capacity_for(const sluice_fft_blocks *blocks) {
  return blocks->from_size + 2 * SLUICE_RESAMPLER_ROOM;
}

static int32_t larger_size(const sluice_fft_blocks *blocks) {
  return max_i32(blocks->from_size, blocks->to_size);
}

size_t sluice_fft_filter_floats(const sluice_fft_blocks *blocks, int32_t channel_count) {
  int32_t size = larger_size(blocks);
  int32_t floats = (capacity_for(blocks) + blocks->to_size) * channel_count + 2 * SLUICE_FFT_BINS(size) +
                   SLUICE_FFT_WORK(size);
  return (size_t)floats;
}

void sluice_fft_filter_init(sluice_fft_filter *filter, const sluice_fft_blocks *blocks, const void *tables,
                            int32_t channel_count, float *memory) {
  filter->blocks = *blocks;
  filter->tables = tables;
  filter->input.planes = (sluice_planes){memory, capacity_for(blocks), channel_count};
  filter->output =
      (sluice_planes){plane(filter->input.planes, channel_count), blocks->to_size, channel_count};
  filter->scratch = plane(filter->output, channel_count);
}

void sluice_fft_filter_reset(sluice_fft_filter *filter, int32_t lead) {
  history_reset(&filter->input, filter->blocks.margin + lead);
  filter->left = 0;
}

/* When the rate goes up, the bins above those of the input are never written, and so stay zero. */
static void convolve(const sluice_fft_filter *filter, const float *from, float *to) {
  const sluice_fft_blocks *blocks = &filter->blocks;
  const float *gains = (const float *)filter->tables;
  const int32_t bins = kept_bins(blocks);
  float *real = filter->scratch;
  float *imaginary = real + SLUICE_FFT_BINS(larger_size(blocks));
  float *work = imaginary + SLUICE_FFT_BINS(larger_size(blocks));
  sluice_fft_forward((const sluice_fft *)(filter->tables + forward_offset(blocks)), from, real, imaginary,
                     work);
  for (int32_t bin = 0; bin < bins; bin += LANES) {
    f32x4 gain = load4(gains + bin);
    store4(real + bin, load4(real + bin) * gain);
    store4(imaginary + bin, load4(imaginary + bin) * gain);
  }
  real[bins] = imaginary[bins] = 0;
  sluice_fft_inverse((const sluice_fft *)(filter->tables + inverse_offset(blocks)), real, imaginary, to,
                     work);
}

/* Returns: the frame of a block's output at a frame of its input. */
static int32_t output_frame(const sluice_fft_blocks *blocks, int32_t frame) {
  return frame * blocks->to_size / blocks->from_size;
}

/* Rounding noise spreads over a whole block. It is cleared where a sound begins or ends, so that digital
 * silence stays silent beyond the reach of the filter. */
static void filter_block(const sluice_fft_filter *filter, const float *from, float *to) {
  const sluice_fft_blocks *blocks = &filter->blocks;
  int32_t first = 0;
  int32_t end = blocks->from_size;
  while (first < end && from[first] == 0) {
    first++;
  }
  while (first < end && from[end - 1] == 0) {
    end--;
  }
  if (first == end) {
    memset(to, 0, (size_t)blocks->to_size * sizeof(float));
    return;
  }
  convolve(filter, from, to);
  if (end - first < blocks->from_size - blocks->margin) {
    first = output_frame(blocks, max_i32(0, first - blocks->margin));
    end = output_frame(blocks, min_i32(end + blocks->margin, blocks->from_size));
    memset(to, 0, (size_t)first * sizeof(float));
    memset(to + end, 0, (size_t)(blocks->to_size - end) * sizeof(float));
  }
}

sluice_planes sluice_fft_filter_peek(sluice_fft_filter *filter) {
  if (filter->left == 0) {
    for (int32_t channel = 0; channel < filter->output.channel_count; channel++) {
      filter_block(filter, plane(filter->input.planes, channel) + filter->input.start,
                   plane(filter->output, channel));
    }
    filter->input.start += hop_of(&filter->blocks);
    filter->next = output_frame(&filter->blocks, filter->blocks.margin);
    filter->left = filter->blocks.to_size - 2 * filter->next;
  }
  return planes_from(filter->output, filter->next);
}
