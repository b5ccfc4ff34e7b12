/* The plan and the tables of a resampler. A bank never changes once made, so any number of resamplers can
 * share it. There are three plans:
 *
 *   - A polyphase filter alone. It looks ahead least and its ratio can be trimmed, but each output costs all
 * of its taps.
 *   - An FFT filter alone, for simple ratios such as 2, 3 and 3/2.
 *   - An FFT filter that leaves the sound oversampled, at two to four times the lower rate, and then a
 * polyphase filter of only eight taps. */
#ifndef SLUICE_DSP_FILTER_BANK_H
#define SLUICE_DSP_FILTER_BANK_H

#include "dsp/fft_filter.h"
#include "dsp/polyphase_taps.h"

typedef struct sluice_filter_spec {
  int32_t from_rate;
  int32_t to_rate;
  sluice_quality quality;
  bool low_latency; /* Look ahead as little as possible, although that costs more. Any trim implies it. */
  double
      max_trim; /* The quality holds while the ratio is trimmed by this fraction either way: 0.01 at most. */
} sluice_filter_spec;

typedef struct sluice_filter_bank {
  sluice_filter_spec spec;
  int32_t size;       /* In bytes. */
  int32_t look_ahead; /* An output needs this many input frames, counted from the one at or before it. */
  int32_t span;       /* After this many frames of silence, the output is silent too. */
  int32_t lead; /* The input frames by which the FFT filter runs ahead of a polyphase filter after it. */
  sluice_fft_blocks blocks; /* All zero if there is no FFT filter. */
  int32_t taps_offset;      /* Where in `tables` the polyphase filter's is, or -1. */
  _Alignas(16) char tables[];
} sluice_filter_bank;

static inline bool has_fft_filter(const sluice_filter_bank *bank) {
  return bank->blocks.from_size > 0;
}

/* Returns: NULL if there is no polyphase filter. */
static inline const sluice_polyphase_taps *taps_of(const sluice_filter_bank *bank) {
  return bank->taps_offset < 0 ? NULL : (const sluice_polyphase_taps *)(bank->tables + bank->taps_offset);
}

/* A bank holds no pointers, so copying this many bytes makes another. */
static inline size_t sluice_filter_bank_size(const sluice_filter_bank *bank) {
  return (size_t)bank->size;
}

/* Returns: the `look_ahead` that a bank would have, which is below 4,096; or 0 if it would have no FFT
 * filter. */
int32_t sluice_filter_bank_fft_look_ahead(const sluice_filter_spec *spec);

/* Returns: a bank to release with free(), or NULL if memory ran out. */
sluice_filter_bank *sluice_filter_bank_create(const sluice_filter_spec *spec);

#endif
