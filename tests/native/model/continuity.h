/* Checks the continuity of the test signal, a counter, in each channel of the device.
 *
 * A frame is recognised only if it comes out bit for bit, in a run of several. No such frame may come twice
 * or out of order. Between two runs, no more frames may be missing than were heard in fades, unless a flush
 * or a close (a "cut") dropped them. */
#ifndef TESTS_MODEL_CONTINUITY_H
#define TESTS_MODEL_CONTINUITY_H

#include "model/world.h"

/* The next two are for the channel's own actor. Frames before `position` may have been dropped. */
void continuity_note_cut(int channel, int64_t position);

/* Stops checking the channel until continuity_expect() says where its counter is. */
void continuity_suspend(int channel);

/* The latest block was the counter, up to `end`, which the checker must agree with unless it is suspended. */
void continuity_check_block(int channel, int64_t end);

/* The channel is silent, and will go on from `position`. */
void continuity_expect(int channel, int64_t position);

/* Checks interleaved frames of every channel. */
void continuity_process(const float *frames, int32_t frame_count);

int64_t continuity_frames_recognised(void);

#endif
