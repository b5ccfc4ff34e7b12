/* De-clicks a cut between two pieces of audio as they are queued. The last frame before the cut is held, and
 * cross-faded into the frames after it. Into silence that is a fade-out, and out of silence a fade-in. */
#ifndef SLUICE_DSP_SPLICE_H
#define SLUICE_DSP_SPLICE_H

#include <stdint.h>

#include "sluice/format.h"

/* To begin one, fill in `held` and set both counts to its length. A zeroed struct is one that has ended. */
typedef struct sluice_splice {
  float held[SLUICE_MAX_CHANNELS];
  int32_t length;
  int32_t frames_left; /* The caller lowers this as it uses the frames up. */
} sluice_splice;

/* Changes the next interleaved frames in place. Returns: how many of them were part of the cross-fade. */
static inline int32_t splice_apply(const sluice_splice *splice, float *samples, int32_t channel_count,
                                   int32_t frame_count) {
  int32_t frame = 0;
  for (; frame < frame_count && frame < splice->frames_left; frame++) {
    float weight = (float)(splice->frames_left - 1 - frame) / (float)splice->length;
    for (int32_t channel = 0; channel < channel_count; channel++, samples++) {
      *samples += weight * (splice->held[channel] - *samples);
    }
  }
  return frame;
}

#endif
