/* The internals of the sink over a streamer. An engine's taps write through one too. */
#ifndef SLUICE_STREAMER_SINK_H
#define SLUICE_STREAMER_SINK_H

#include "filter/contract.h"
#include "sluice/adapters.h"

typedef struct sluice_streamer_sink {
  sluice_sink sink;
  sluice_streamer *streamer;
  sluice_quality quality;
  sluice_shared_format input;
  /* The fields of a sluice_clipping. Written by the working thread. */
  _Atomic int64_t clipped_samples;
  _Atomic double clipped_peak;

  /* Only the working thread uses the rest. */
  sluice_filter *chain;          /* NULL while the streamer is closed. */
  sluice_streamer_format format; /* The format that the streamer last accepted. */
  sluice_pace pace;              /* What the streamer's latest write returned. */
} sluice_streamer_sink;

/* Returns: true, or false with the last error set if a function is missing. */
bool sluice_check_streamer(const sluice_streamer *streamer);

/* Converts a format, and computes the derived fields. */
sluice_streamer_format sluice_streamer_format_of(sluice_audio_format format);

#endif
