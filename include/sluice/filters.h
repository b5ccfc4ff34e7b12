/* Sluice's own filters, and the chain.
 *
 * Each function that creates one returns it, or NULL with the last error set. sluice_filter_destroy() frees
 * it. */
#ifndef SLUICE_FILTERS_H
#define SLUICE_FILTERS_H

#include "sluice/filter.h"

#ifdef __cplusplus
extern "C" {
#endif

/* These two take any format, and give whole frames. */
sluice_filter *sluice_raw_filter_create(sluice_sample_format to_format);
sluice_filter *sluice_linear_filter_create(void);

/* Sets a raw filter's dither, which is none at first. The same seed gives the same noise in each stream.
 * Returns: SLUICE_OK, SLUICE_ERROR_ILLEGAL_ARGUMENT, or SLUICE_ERROR_INVALID_HANDLE for another kind of
 * filter. */
sluice_result sluice_raw_filter_set_dither(sluice_filter *filter, sluice_dither dither, uint32_t seed);

/* Tells what a raw filter, or the converters that a chain has inserted, have clipped since the previous call.
 * Returns: SLUICE_OK, SLUICE_ERROR_NULL, or SLUICE_ERROR_INVALID_HANDLE for another kind of filter. */
sluice_result sluice_filter_take_clipping(sluice_filter *filter, sluice_clipping *clipping);

/* The next five take linear audio. A chain converts for them. */

/* The first mixes to the usual layout of a channel count, and the second to the speakers of a mask. That one
 * refuses an input with a speaker that it has no place for. */
sluice_filter *sluice_channel_filter_create(int32_t to_channel_count, bool discrete);
sluice_filter *sluice_layout_filter_create(uint32_t to_speaker_mask);

/* A linear-phase resampler. It adds no delay: by the end of the stream, n frames have become n * to_rate /
 * from_rate, rounded up. */
sluice_filter *sluice_rate_filter_create(int32_t to_rate, sluice_quality quality);

/* It works in place. The gain is linear, from 0 to 1000. */
sluice_filter *sluice_gain_filter_create(double gain);

/* Changes speed and keeps pitch, with a phase vocoder. At 1 it changes nothing. Times stay those of the
 * input. */
sluice_filter *sluice_stretch_filter_create(double speed);

/* Each changes a running filter without a click.
 *
 * Threads: any.
 * Returns: SLUICE_OK, SLUICE_ERROR_OUT_OF_RANGE, or SLUICE_ERROR_INVALID_HANDLE for another kind of
 * filter. */
sluice_result sluice_gain_filter_set(sluice_filter *filter, double gain);
sluice_result sluice_stretch_filter_set(sluice_filter *filter, double speed);

/* Start from sluice_chain_config_init(): later releases may add fields. */
typedef struct sluice_chain_config {
  /* The format that the chain converts to at its end. A rate or a channel count of 0 is left unconverted, and
   * so is the sample format if neither `sample_format` nor `linear` is set. A speaker mask needs its channel
   * count. Default all 0. */
  sluice_audio_format output;
  sluice_quality quality; /* Of the resamplers that it inserts. Default medium. */
  sluice_dither dither;   /* Of the converters that it inserts. Default none. */
  uint32_t dither_seed;   /* The same seed gives the same noise in each stream. Default 0. */
} sluice_chain_config;

void sluice_chain_config_init(sluice_chain_config *config);

/* Creates an empty chain: a filter that runs other filters in order. Before each, it inserts converters to a
 * format that the filter accepts. */
sluice_filter *sluice_chain_create(const sluice_chain_config *config);

/* Adds `filter` at the end, and makes the chain's input format unknown. Do this before the chain is shared
 * with other threads. The chain owns the filter from this call on. If the call fails it destroys the filter,
 * unless the cause is that it is already in the chain.
 * Returns: SLUICE_OK or an error. A null filter gives SLUICE_ERROR_NULL, with the reason why it could not be
 * created. */
sluice_result sluice_chain_append(sluice_filter *chain_filter, sluice_filter *filter);

#ifdef __cplusplus
}
#endif

#endif
