/* Tests whether a filter keeps the rules of sluice/filter.h. It is meant for your own filters' tests. */
#ifndef SLUICE_FILTER_CHECK_H
#define SLUICE_FILTER_CHECK_H

#include "sluice/filter.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Start from sluice_filter_check_config_init(): later releases may add fields. */
typedef struct sluice_filter_check_config {
  sluice_audio_format format; /* A format that the filter accepts. Default linear stereo at 48 kHz. */
  /* A second format that it accepts, or unknown if there is none. Default linear mono at 44.1 kHz. */
  sluice_audio_format other_format;
  sluice_audio_format refused_format; /* A format that it refuses. Default unknown, for none. */
  /* The same input may give other samples, as with dither. Only their count is then compared. */
  bool is_random;
} sluice_filter_check_config;

void sluice_filter_check_config_init(sluice_filter_check_config *config);

/* Feeds the filter noise, in chunks of 5 and of 32,768 bytes or frames, with every kind of format change,
 * reset and end of stream. The filter's times must stay those of its input.
 * Returns: SLUICE_OK; SLUICE_ERROR_INTERNAL, with the broken rule and the scenario in the last error;
 * SLUICE_ERROR_NO_MEMORY; or another error for a bad argument. */
sluice_result sluice_filter_check(sluice_filter *filter, const sluice_filter_check_config *config);

#ifdef __cplusplus
}
#endif

#endif
