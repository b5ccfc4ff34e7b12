/* What the source and the sink over a stream share. */
#ifndef SLUICE_FILTER_STREAM_FORMAT_H
#define SLUICE_FILTER_STREAM_FORMAT_H

#include "filter/contract.h"
#include "stream/state.h"

static inline sluice_audio_format format_of(const sluice_stream *stream) {
  const sluice_stream_config *config = sluice_stream_get_config(stream);
  return (sluice_audio_format){.sample_format = config->format,
                               .sample_rate = config->sample_rate,
                               .channel_count = config->channel_count,
                               .discrete = config->discrete_channels,
                               .speaker_mask = config->speaker_mask};
}

static inline bool check_plain_stream(const sluice_stream *stream, sluice_direction direction) {
  const sluice_stream_config *config = sluice_stream_get_config(stream);
  if (config == NULL) {
    return false;
  }
  bool fits = config->direction == direction && !has_data_callback(config);
  if (!fits) {
    sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT, "it must be an %s stream with no data callback",
                direction == SLUICE_OUTPUT ? "output" : "input");
  }
  return fits;
}

#endif
