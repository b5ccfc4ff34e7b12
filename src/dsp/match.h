/* The similarity search of WSOLA. It finds the peak of the normalised cross-correlation between a signal and
 * a reference segment of itself: first coarsely, on a decimated copy, and then to the frame. */
#ifndef SLUICE_DSP_MATCH_H
#define SLUICE_DSP_MATCH_H

#include "dsp/planes.h"

typedef struct sluice_matcher {
  int32_t length; /* The frames that are compared. */
  int32_t step;   /* The decimation factor. */
  sluice_planes decimated;
} sluice_matcher;

/* `length` is rounded up to whole vectors of decimated frames. A search may cover up to `span` frames.
 * Returns: the number of floats that the caller must then provide as `decimated.samples`. */
size_t sluice_matcher_init(sluice_matcher *matcher, int32_t sample_rate, int32_t channel_count,
                           int32_t length, int32_t span);

/* Returns: the position from `first` to `last` at which `signal` correlates best with its segment at
 * `reference`. Of two that are about as good, the one nearer the middle wins. */
int32_t sluice_matcher_find(const sluice_matcher *matcher, sluice_planes signal, int32_t reference,
                            int32_t first, int32_t last);

#endif
