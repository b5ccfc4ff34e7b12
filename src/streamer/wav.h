/* What sluice-bake needs of the WAV streamer, beyond sluice/streamer.h. */
#ifndef SLUICE_STREAMER_WAV_H
#define SLUICE_STREAMER_WAV_H

#include "sluice/streamer.h"

typedef struct sluice_wav_target {
  int file;             /* Open, and it stays the caller's; or -1 to create `name`. */
  const char *name;     /* For messages. */
  int64_t speaker_mask; /* For the header, or negative for the format's own. */
  /* The samples are 64-bit floats. No engine or sink makes those, so the caller writes to the streamer
   * itself. */
  bool holds_doubles;
} sluice_wav_target;

/* It returns as sluice_wav_streamer_create() does. */
sluice_streamer *sluice_wav_streamer_create_for(const sluice_wav_target *target,
                                                const sluice_streamer_config *config);

#endif
