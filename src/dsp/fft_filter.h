/* A low-pass filter by fast convolution, which also changes the rate by a simple ratio.
 *
 * It is overlap-save. A block of input is transformed, its bins are weighted, and the inverse transform has
 * another size, so the spectrum is padded with zeros or cut short. The blocks lie at fixed places in the
 * input, so the output does not depend on how that input arrives. */
#ifndef SLUICE_DSP_FFT_FILTER_H
#define SLUICE_DSP_FFT_FILTER_H

#include "dsp/history.h"
#include "dsp/lowpass.h"

typedef struct sluice_fft_blocks {
  int32_t from_size; /* The sizes of the two transforms, whose ratio is that of the rates. */
  int32_t to_size;
  /* The input frames at each end of a block whose output is spoiled by wrapping around. They are at least
   * half of the filter's taps, and make a whole number of output frames. */
  int32_t margin;
} sluice_fft_blocks;

/* Returns: the input frames from one block to the next. */
static inline int32_t hop_of(const sluice_fft_blocks *blocks) {
  return blocks->from_size - 2 * blocks->margin;
}

/* The tables hold no pointers. Their size is a multiple of 16. */
size_t sluice_fft_filter_table_bytes(const sluice_fft_blocks *blocks);

/* `next` is a filter that the output will go through, whose droop is made up for; or NULL. */
void sluice_fft_filter_fill_tables(void *tables, const sluice_fft_blocks *blocks,
                                   const sluice_lowpass *lowpass, const sluice_lowpass *next);

typedef struct sluice_fft_filter {
  sluice_fft_blocks blocks;
  const char *tables;
  sluice_history input; /* It starts with the next block. */
  sluice_planes output;
  int32_t next; /* The first frame of `output` that has not been taken. */
  int32_t left; /* The good frames from there on. */
  float *scratch;
} sluice_fft_filter;

/* Returns: the floats of memory that a filter needs. */
size_t sluice_fft_filter_floats(const sluice_fft_blocks *blocks, int32_t channel_count);

/* `tables` must outlive the filter, and `memory` must be zeroed. Reset it before use. */
void sluice_fft_filter_init(sluice_fft_filter *filter, const sluice_fft_blocks *blocks, const void *tables,
                            int32_t channel_count, float *memory);

/* Forgets all input. The output will begin `lead` input frames before the first one that is pushed. */
void sluice_fft_filter_reset(sluice_fft_filter *filter, int32_t lead);

/* Returns: the next output, of which there are then `filter->left` frames and at least one. The input must
 * reach a hop and a margin beyond the first of them. */
sluice_planes sluice_fft_filter_peek(sluice_fft_filter *filter);

static inline void sluice_fft_filter_skip(sluice_fft_filter *filter, int32_t frame_count) {
  filter->next += frame_count;
  filter->left -= frame_count;
}

#endif
