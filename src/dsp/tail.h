/* De-clicks a cut that came without warning, such as an underrun: the last frame before it is held, and faded
 * linearly to silence. That fade is the tail.
 *
 * A fade over real frames would have to start before the cut is certain, and would spoil sound that then
 * carries on unbroken. A tail leaves every real frame as it is. */
#ifndef SLUICE_DSP_TAIL_H
#define SLUICE_DSP_TAIL_H

#include "dsp/planes.h"
#include "sluice/format.h"

/* A zeroed struct is a tail that has ended. */
typedef struct sluice_tail {
  float slopes[SLUICE_MAX_CHANNELS]; /* The latest frame was slope * frames_left. */
  int32_t frames_left;
} sluice_tail;

/* Fades `last_frame` over `frame_count` frames, together with what remains of an earlier tail. */
void sluice_tail_start(sluice_tail *tail, const float *last_frame, int32_t channel_count,
                       int32_t frame_count);

/* Adds the tail's next frames to `planes`. */
void sluice_tail_mix(sluice_tail *tail, sluice_planes planes, int32_t frame_count);

#endif
