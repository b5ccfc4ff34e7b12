/* A peak limiter with no look-ahead, and so no delay. All channels share one gain, which keeps the image.
 *
 * A gain that moves distorts the sound, so this one is held still: it falls to fit the highest peak of an
 * overload, stays there while the overload lasts, and then returns to exactly 1. The frames of a peak that
 * comes before the gain has fallen are scaled to full scale one by one. Nothing depends on the size of the
 * blocks. */
#ifndef SLUICE_DSP_LIMITER_H
#define SLUICE_DSP_LIMITER_H

#include <stdbool.h>

#include "dsp/planes.h"

/* All zeros is a limiter at rest. */
typedef struct sluice_limiter {
  bool is_active; /* The rest is valid only while this is set. */
  float gain;
  float target;        /* The gain glides to this. */
  int32_t over_frames; /* The frames that have been over full scale, up to the end of the grace. */
  int32_t age_frames;  /* Since the onset of the overload. It stops counting at a second. */
  int32_t hold_frames; /* Until the overload counts as over. */
  int32_t lull_frames; /* Until the overload counts as lessened. */
  float lull_peak;     /* The highest input in the later part of that time. */
} sluice_limiter;

bool sluice_exceeds_full_scale(sluice_planes planes, int32_t frame_count);

/* Keeps every sample within -1..1. Peaks before the frame `attack_from` are scaled to fit, but do not lower
 * the gain. If `is_on` is false, it only brings the gain back to 1, within 5 ms. Returns: how many frames it
 * turned down. */
int32_t sluice_limiter_apply(sluice_limiter *limiter, sluice_planes planes, int32_t frame_count,
                             int32_t attack_from, int32_t sample_rate, bool is_on);

#endif
