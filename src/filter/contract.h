/* Checks and helpers that all sources, sinks and filters share. */
#ifndef SLUICE_FILTER_CONTRACT_H
#define SLUICE_FILTER_CONTRACT_H

#include <stdatomic.h>

#include "dsp/channel_map.h"
#include "sluice/filter.h"

#define UNKNOWN_FORMAT ((sluice_audio_format){0})

/* Each returns whether the format is known and within the limits. The second sets the last error if not. */
bool sluice_format_is_valid(sluice_audio_format format);
bool sluice_check_format(sluice_audio_format format);

/* Returns: the format's layout, whose mask is 0 if it is the usual one. */
sluice_layout sluice_layout_of(sluice_audio_format format);

bool sluice_has_same_channels(sluice_audio_format a, sluice_audio_format b);

/* Each returns whether every speaker of `from` has a place in `to`. The first also makes the map, and the
 * last sets the last error if not. */
bool sluice_map_channels(sluice_channel_map *map, sluice_audio_format from, sluice_audio_format to);
bool sluice_can_mix(sluice_audio_format from, sluice_audio_format to);
bool sluice_check_can_mix(sluice_audio_format from, sluice_audio_format to);

/* Returns: `format`, with the channel count and the speakers of `channels`. */
static inline sluice_audio_format with_channels(sluice_audio_format format, sluice_audio_format channels) {
  format.channel_count = channels.channel_count;
  format.discrete = channels.discrete;
  format.speaker_mask = channels.speaker_mask;
  return format;
}

/* Returns: true, or false with the last error set if a function is missing. */
bool sluice_check_filter(const sluice_filter *filter);

/* A chunk's size is in units: bytes if it is raw, and frames if it is linear. Returns: the units in one
 * frame. */
size_t sluice_frame_units(sluice_audio_format format);

/* A format in words, for error messages. */
typedef struct sluice_format_text {
  char text[72];
} sluice_format_text;

sluice_format_text sluice_format_describe(sluice_audio_format format);

/* A valid or unknown format, packed into one atomic word so that any thread may read it. Zero is the unknown
 * format. */
typedef _Atomic uint64_t sluice_shared_format;

void sluice_format_share(sluice_shared_format *shared, sluice_audio_format format);
sluice_audio_format sluice_format_fetch(const sluice_shared_format *shared);

/* Call this first in a process() function. It makes the format change that `chunk` asks for, if any.
 * `is_full` says whether the sink still has output to give.
 * Returns: whether to go on with the chunk. If not, process() returns `*result`. */
bool sluice_admit_chunk(sluice_sink *sink, const sluice_chunk *chunk, bool is_full, sluice_result *result);

#endif
