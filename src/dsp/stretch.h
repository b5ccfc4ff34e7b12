/* Time stretching, which changes speed and keeps pitch. Every 10 ms, a "hop", it cross-fades to a new grain:
 * a piece of the input from where the speed has led, whose partials a phase vocoder has turned to match the
 * grain before (vocoder.h). An attack (onset.h) is played once, at speed 1, and the grains around it make up
 * the time.
 *
 * At speed 1 there is no vocoder and no look-ahead: the input comes out bit for bit. The output is the same
 * however the work is split into blocks, and the work on each grain is spread over the hop before it. */
#ifndef SLUICE_DSP_STRETCH_H
#define SLUICE_DSP_STRETCH_H

#include <stdbool.h>

#include "dsp/planes.h"

typedef struct sluice_stretch sluice_stretch;

/* It begins at speed 1. No other call allocates.
 * Returns: a stretcher to release with free(), or NULL if memory ran out. */
sluice_stretch *sluice_stretch_create(int32_t sample_rate, int32_t channel_count);

/* Forgets all input, and keeps the speed. */
void sluice_stretch_reset(sluice_stretch *stretch);

/* The clock follows it from the next output on, and the sound within three hops. `speed` is within
 * SLUICE_MIN_SPEED..SLUICE_MAX_SPEED. */
void sluice_stretch_set_speed(sluice_stretch *stretch, double speed);

/* Returns: the frames still to push before `frame_count` frames can be pulled at `speed`. */
int32_t sluice_stretch_demand(const sluice_stretch *stretch, double speed, int32_t frame_count);

/* Returns: the input frames that have been pushed and whose time has not yet come. Each output frame lowers
 * this by the speed. */
double sluice_stretch_held(const sluice_stretch *stretch);

/* Pushing has two steps, so that frames can be decoded in place. The first returns room for up to
 * `*frame_count` frames, which it lowers if need be. There is always room once all available output has been
 * pulled. */
sluice_planes sluice_stretch_begin_push(sluice_stretch *stretch, int32_t *frame_count);
void sluice_stretch_end_push(sluice_stretch *stretch, int32_t frame_count);

/* Takes back the last `frame_count` frames that were pushed.
 * Returns: false, with nothing changed, if they are too near to what is being played. */
bool sluice_stretch_retract(sluice_stretch *stretch, int32_t frame_count);

/* `ended` says that no more input will come. It then does without the look-ahead, and comes up short only
 * when all its input is used.
 * Returns: the frames that it made. */
int32_t sluice_stretch_pull(sluice_stretch *stretch, sluice_planes to, int32_t frame_count, bool ended);

/* For an underrun, when a pull has come up short and there is nothing to push: makes frames from the
 * look-ahead. Input that is pushed before that has run out follows on with no break.
 * Returns: the frames that it made. If they are fewer than `frame_count`, all its input is used. */
int32_t sluice_stretch_play_out(sluice_stretch *stretch, sluice_planes to, int32_t frame_count);

#endif
