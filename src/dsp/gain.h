/* A gain with a linear ramp to each new value, so that a change causes no click or zipper noise. */
#ifndef SLUICE_DSP_GAIN_H
#define SLUICE_DSP_GAIN_H

#include "dsp/planes.h"

/* The length of every ramp and fade: 4 ms, which stays under 5 ms after a resampler's filter has spread
 * it. */
static inline int32_t fade_frames(int32_t sample_rate) {
  return sample_rate / 250;
}

/* The gain of the latest frame was target + slope * frames_left. Working back from the target makes the ramp
 * end exactly there, and makes it the same however it is split into blocks. */
typedef struct sluice_gain {
  float target;
  float slope;
  int32_t frames_left;
} sluice_gain;

static inline float gain_now(const sluice_gain *gain) {
  return gain->target + gain->slope * (float)gain->frames_left;
}

/* Jumps to `value`. */
void sluice_gain_set(sluice_gain *gain, float value);

/* Ramps to `target` over `frame_count` frames. A ramp that already has this target goes on unchanged. */
void sluice_gain_ramp(sluice_gain *gain, float target, int32_t frame_count);

/* Works in place. A steady gain of 1 leaves the samples untouched. */
void sluice_gain_apply(sluice_gain *gain, sluice_planes planes, int32_t frame_count);

#endif
