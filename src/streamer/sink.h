/* The inside of a streamer's sink, which an engine also writes through. */
#ifndef SLUICE_STREAMER_SINK_H
#define SLUICE_STREAMER_SINK_H

#include "filter/contract.h"
#include "sluice/adapters.h"

typedef struct sluice_streamer_sink {
  sluice_sink sink;
  sluice_streamer *streamer;
  sluice_quality quality;
  sluice_shared_format input;

  /* The working thread's own. */
  sluice_filter *chain;          /* NULL while the streamer is closed. */
  sluice_streamer_format format; /* What was last agreed. */
  sluice_pace pace;              /* The latest answer. */
} sluice_streamer_sink;

/* Returns: true, or false with the last error set if a function is missing. */
bool sluice_check_streamer(const sluice_streamer *streamer);

/* Works out the fields that follow from the others. */
sluice_streamer_format sluice_streamer_format_of(sluice_audio_format format);

#endif
