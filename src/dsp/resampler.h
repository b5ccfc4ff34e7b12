/* A linear-phase resampler for any pair of rates. filter_bank.h describes its stages.
 *
 * Output frame n lies at input time n * from_rate / to_rate, so there is no delay to compensate and no drift.
 * Instead it looks ahead by the bank's `look_ahead`: push that much silence to get the last frames out. It
 * takes input and gives output evenly, even if it computes in blocks. The output is the same however the
 * input and the output are split. The input must be finite. */
#ifndef SLUICE_DSP_RESAMPLER_H
#define SLUICE_DSP_RESAMPLER_H

#include "dsp/filter_bank.h"
#include "dsp/history.h"

typedef struct sluice_resampler sluice_resampler;

/* `bank` must outlive the resampler. No other call allocates.
 * Returns: a resampler to release with free(), or NULL if memory ran out. */
sluice_resampler *sluice_resampler_create(const sluice_filter_bank *bank, int32_t channel_count);

/* Forgets all input, and keeps the trim. */
void sluice_resampler_reset(sluice_resampler *resampler);

/* From the next output on, takes input `1 + trim` times as fast. `trim` is clamped to the bank's max_trim. */
void sluice_resampler_set_trim(sluice_resampler *resampler, double trim);

/* Returns: the frames still to push before `frame_count` frames, at most 65,536, can be pulled. */
int32_t sluice_resampler_demand(const sluice_resampler *resampler, int32_t frame_count);

/* Returns: how many output frames come before the next frame that is pushed. */
int32_t sluice_resampler_backlog(const sluice_resampler *resampler);

/* Each returns the frames that it moved. A push moves fewer than `frame_count` if the resampler is full, and
 * a pull if it needs more input. */
int32_t sluice_resampler_push(sluice_resampler *resampler, sluice_planes from, int32_t frame_count);
int32_t sluice_resampler_pull(sluice_resampler *resampler, sluice_planes to, int32_t frame_count);

#endif
