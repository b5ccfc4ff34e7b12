/* A gain that glides to each new value in a straight line, so that no change clicks. */
#ifndef SLUICE_DSP_GAIN_H
#define SLUICE_DSP_GAIN_H

#include "dsp/planes.h"

/* The length of every glide and fade: 4 ms, which is still under 5 once a resampler has smeared it. */
static inline int32_t fade_frames(int32_t sample_rate) {
  return sample_rate / 250;
}

/* The gain of the latest frame was target + slope * frames_left. Working back from the target makes the
 * glide land exactly, and makes it the same however it is split into blocks. */
typedef struct sluice_gain {
  float target;
  float slope;
  int32_t frames_left;
} sluice_gain;

/* Jumps to `value`. */
void sluice_gain_set(sluice_gain *gain, float value);

/* Reaches `target` in `frame_count` frames. A glide that is already bound there goes on as it was. */
void sluice_gain_glide(sluice_gain *gain, float target, int32_t frame_count);

/* Works in place. A settled gain of 1 touches nothing. */
void sluice_gain_apply(sluice_gain *gain, sluice_planes planes, int32_t frame_count);

#endif
