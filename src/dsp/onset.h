/* Detects percussive onsets: places where the energy of a signal, or of its treble, jumps well above its
 * recent peak and then falls. A syllable or a bowed note swells instead, and the pulses of a low voice follow
 * each other too closely to stand out from that peak. */
#ifndef SLUICE_DSP_ONSET_H
#define SLUICE_DSP_ONSET_H

#include <stdbool.h>

#include "dsp/planes.h"

/* An onset is judged on this many blocks, of which it is the second. */
#define SLUICE_ONSET_BLOCKS 12

typedef struct sluice_onset_band {
  float energies[SLUICE_ONSET_BLOCKS]; /* Of the latest blocks, oldest first. */
  float peak;                          /* Of those before them. It decays. */
} sluice_onset_band;

typedef struct sluice_onset_detector {
  int32_t block_frames;
  int32_t treble_lag;  /* The treble is the difference of samples that are this far apart. */
  int32_t position;    /* The next frame to read. */
  bool has_onset;      /* The caller clears this to look for the next. */
  int32_t onset;       /* Its position. */
  int32_t rest_blocks; /* The blocks that still belong to that onset's attack. */
  sluice_onset_band whole;
  sluice_onset_band treble;
} sluice_onset_detector;

/* It will read from `position` on, as if silence came before. */
void sluice_onset_init(sluice_onset_detector *detector, int32_t sample_rate, int32_t position);

/* Reads on through `signal` until it has an onset, or would need frames from `end` on.
 * Returns: `has_onset`. */
bool sluice_onset_find(sluice_onset_detector *detector, sluice_planes signal, int32_t end);

#endif
