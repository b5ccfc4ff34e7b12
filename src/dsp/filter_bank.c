#include "dsp/filter_bank.h"

#include <stdlib.h>

#include "base/arith.h"

/* A larger transform would make one block of audio costly. Only steep downsampling would need one. */
#define MAX_FFT_SIZE 4096

/* Beyond this, it is cheaper to double the rate by FFT and leave the rest to the short filter. */
#define MAX_FFT_UPSAMPLING 3

/* All that is known of a bank before its tables are made. */
typedef struct plan {
  sluice_lowpass sharp;
  sluice_fft_blocks blocks; /* All zero if there is no FFT filter. */
  int32_t divisor; /* The rate between two stages is twice the input's, divided by this. With one stage it is
                      0. */
  int32_t lead;
  int32_t look_ahead; /* 0 if there is no FFT filter. */
} plan;

/* Returns: the least size of transform that is at least `least`. */
static int32_t fft_size_from(int32_t least) {
  int32_t power = 128;
  while (power < least) {
    power *= 2;
  }
  return power / 4 * 3 >= least ? power / 4 * 3 : power;
}

/* Returns: frames of the lower rate. */
static int32_t hop_lower_bound(const sluice_filter_spec *spec) {
  if (spec->to_rate > MAX_FFT_UPSAMPLING * spec->from_rate) {
    return 64; /* Steep upsampling does most of its work in the second stage, so short hops cost it little. */
  }
  if (spec->to_rate == 2 * spec->from_rate && spec->to_rate <= 48000) {
    return 170; /* With shorter hops, doubling a speech rate is slower than in soxr. */
  }
  return 100;
}

/* A longer hop wastes less on the overlap of its blocks, but looks further ahead. So it is as short as the
 * cost allows: 3.1 ms, or up to twice that when the rate goes down, within bounds in frames of the lower
 * rate. */
static int32_t least_hop(const sluice_filter_spec *spec) {
  int32_t frames = clamp_i32(min_i32(spec->from_rate, 2 * spec->to_rate) / 320, hop_lower_bound(spec), 340);
  return frames * max_i32(spec->from_rate, spec->to_rate) / spec->to_rate;
}

/* Looks at `size` and the next one for a transform whose partner is in the ratio of the rates.
 * Returns: the two sizes, or zeros. */
static sluice_fft_blocks find_simple_ratio(const sluice_filter_spec *spec, int32_t size) {
  for (int32_t tries = 0; tries < 2; tries++, size = fft_size_from(size + 1)) {
    int64_t scaled = (int64_t)size * spec->to_rate;
    int32_t to_size = fft_size_from((int32_t)(scaled / spec->from_rate));
    if ((int64_t)to_size * spec->from_rate == scaled && to_size <= MAX_FFT_UPSAMPLING * size &&
        max_i32(size, to_size) <= MAX_FFT_SIZE) {
      return (sluice_fft_blocks){.from_size = size, .to_size = to_size};
    }
  }
  return (sluice_fft_blocks){0};
}

/* Medium's filter is short enough to be as fast as two stages, if the rate rises only a little and the taps
 * can be exact: as from 44.1 to 48 kHz. */
static bool is_direct_as_fast(const sluice_filter_spec *spec) {
  int32_t rise = spec->to_rate - spec->from_rate;
  return spec->quality == SLUICE_QUALITY_MEDIUM && rise >= 0 && rise < spec->from_rate / 10 &&
         spec->to_rate / greatest_common_divisor(spec->from_rate, spec->to_rate) <= 160;
}

static plan plan_for(const sluice_filter_spec *spec) {
  plan made = {
      .sharp = sluice_lowpass_design(spec->quality, (double)spec->to_rate / spec->from_rate, spec->max_trim)};
  int32_t half = made.sharp.tap_count / 2;
  int32_t size = fft_size_from(2 * half + least_hop(spec));
  if (spec->low_latency || spec->max_trim > 0 || spec->quality < SLUICE_QUALITY_MEDIUM ||
      is_direct_as_fast(spec) || size > MAX_FFT_SIZE) {
    return made;
  }
  sluice_fft_blocks *blocks = &made.blocks;
  *blocks = find_simple_ratio(spec, size);
  if (blocks->to_size == 0) {
    made.divisor = 1;
    while (spec->from_rate >= 2 * made.divisor * spec->to_rate) {
      made.divisor *= 2;
    }
    *blocks = (sluice_fft_blocks){.from_size = size, .to_size = 2 * size / made.divisor};
    made.lead = SLUICE_SHORT_TAPS / 4 * made.divisor;
  }
  blocks->margin = half;
  while (blocks->margin * blocks->to_size % blocks->from_size != 0) {
    blocks->margin++;
  }
  made.look_ahead = made.lead + hop_of(blocks) + blocks->margin;
  return made;
}

int32_t sluice_filter_bank_fft_look_ahead(const sluice_filter_spec *spec) {
  return plan_for(spec).look_ahead;
}

sluice_filter_bank *sluice_filter_bank_create(const sluice_filter_spec *spec) {
  const plan chosen = plan_for(spec);
  const bool has_fft = chosen.blocks.from_size > 0;
  const bool has_taps = !has_fft || chosen.divisor > 0;
  const sluice_lowpass polyphase = has_fft ? sluice_lowpass_design_short(spec->quality) : chosen.sharp;
  sluice_polyphase_taps layout = {0};
  if (has_taps) {
    sluice_polyphase_taps_lay_out(&layout, spec->from_rate * (has_fft ? 2 : 1),
                                  spec->to_rate * (has_fft ? chosen.divisor : 1), &polyphase,
                                  spec->max_trim > 0);
  }

  int32_t half = chosen.sharp.tap_count / 2;
  int32_t look_ahead = has_fft ? chosen.look_ahead : half + 1;
  size_t fft_bytes = has_fft ? sluice_fft_filter_table_bytes(&chosen.blocks) : 0;
  size_t bytes =
      sizeof(sluice_filter_bank) + fft_bytes + sizeof layout + sluice_polyphase_taps_row_bytes(&layout);
  sluice_filter_bank *bank = aligned_alloc(_Alignof(sluice_filter_bank), bytes);
  if (bank == NULL) {
    return NULL;
  }
  memset(bank, 0, bytes);
  *bank = (sluice_filter_bank){.spec = *spec,
                               .size = (int32_t)bytes,
                               .look_ahead = look_ahead,
                               .span = look_ahead + chosen.lead + max_i32(chosen.blocks.margin, half),
                               .lead = chosen.lead,
                               .blocks = chosen.blocks,
                               .taps_offset = has_taps ? (int32_t)fft_bytes : -1};
  if (has_fft) {
    sluice_fft_filter_fill_tables(bank->tables, &chosen.blocks, &chosen.sharp, has_taps ? &polyphase : NULL);
  }
  if (has_taps) {
    sluice_polyphase_taps_fill(memcpy(bank->tables + fft_bytes, &layout, sizeof layout), &polyphase);
  }
  return bank;
}
