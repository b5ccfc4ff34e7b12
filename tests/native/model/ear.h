/* An ear follows the counter in one lane, through one stream after another.
 *
 * It knows a frame only if it comes out bit for bit, in a run of several. No such frame may come twice or out
 * of order. Between two runs, no more frames may be missing than were heard faded, unless a cut dropped them.
 */
#ifndef TESTS_MODEL_EAR_H
#define TESTS_MODEL_EAR_H

#include "model/world.h"

/* The next two are for the lane's own actor. Frames before `position` may have been dropped. */
void ear_note_cut(int lane, int64_t position);

/* It checks nothing until it is told where the counter is. */
void ear_lose_track(int lane);

/* The latest stride was the counter, up to `end`, which the ear must agree with if it has kept track. */
void ear_check_stride(int lane, int64_t end);

/* The lane is silent, and will go on from `position`. */
void ear_expect(int lane, int64_t position);

/* Interleaved frames of every lane. */
void ears_hear(const float *frames, int32_t frame_count);

int64_t ears_frames_known(void);

#endif
