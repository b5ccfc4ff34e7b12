/* Finds a format that a sink accepts, and makes the filters that lead there. */
#ifndef SLUICE_FILTER_CONVERSION_H
#define SLUICE_FILTER_CONVERSION_H

#include "filter/contract.h"
#include "filter/quantizer.h"

#define MAX_CONVERTERS 4

/* Finds the accepted format nearest to `from`. It prefers changing the sample format to changing the
 * channels, and that to changing the rate. It tries the usual rates, and the one that the sink was last set
 * to.
 * Returns: the format, or the unknown one if it finds none. */
sluice_audio_format sluice_find_accepted(const sluice_sink *sink, sluice_audio_format from);

/* Stores the converters in their order, with NULL for a step that is not needed. With `whole_frames` there is
 * always at least one, which joins frames that were cut between chunks.
 * Returns: false, with the last error set, if memory ran out. Those that were stored are the caller's either
 * way. */
bool sluice_make_converters(sluice_filter *converters[MAX_CONVERTERS], sluice_audio_format from,
                            sluice_audio_format to, sluice_quality quality, sluice_quantizer *quantizer,
                            bool whole_frames);

#endif
