/* Finds where a signal is most like a piece of itself: roughly at a low rate, and then frame by frame. */
#ifndef SLUICE_DSP_MATCH_H
#define SLUICE_DSP_MATCH_H

#include "dsp/planes.h"

typedef struct sluice_matcher {
  int32_t length; /* The frames that are compared. */
  int32_t step;   /* The frames in one of the rough signal's. */
  sluice_planes rough;
} sluice_matcher;

/* `length` is rounded up. A search may span up to `span` frames.
 * Returns: the floats that `rough.samples` must then be given. */
size_t sluice_matcher_init(sluice_matcher *matcher, int32_t sample_rate, int32_t channel_count,
                           int32_t length, int32_t span);

/* Returns: the frame from `first` to `last` at which `signal` is most like it is at `model`. Of two that are
 * about as good, the one nearer the middle wins. */
int32_t sluice_matcher_find(const sluice_matcher *matcher, sluice_planes signal, int32_t model, int32_t first,
                            int32_t last);

#endif
