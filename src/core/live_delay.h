/* An adaptive jitter buffer. It holds the mean length of a playback queue at a target, although the sender
 * has jitter and a clock of its own. The target is the least that rides out the jitter, within the program's
 * bounds. There are three ways to reach it:
 *
 * - A PI controller trims the playback rate, by too little to hear. That follows the drift between the
 * clocks.
 * - The time stretcher plays faster or slower for a while, to make a larger correction.
 * - A backlog is skipped if it is above the ceiling, or if the stretcher cannot use it up.
 *
 * This file only does the arithmetic; voice.c acts on it. All times are in seconds. */
#ifndef SLUICE_CORE_LIVE_DELAY_H
#define SLUICE_CORE_LIVE_DELAY_H

#include <stdbool.h>

#include "core/jitter.h"

/* The largest change of the playback rate, as a fraction of it. */
#define SLUICE_LIVE_MAX_TRIM 0.005

/* The queue is measured over a window of time, and the controller takes one step for each window. */
typedef struct sluice_live_window {
  double elapsed;
  double sum; /* The queue's length, integrated over the window so far. */
  double minimum;
  double maximum;
  bool has_stretched;
} sluice_live_window;

typedef struct sluice_live_delay {
  double least;
  double ceiling;
  double target;
  double trim;       /* The controller's output: play `1 + trim` times as fast. */
  double integral;   /* The integral term, which converges on the drift between the two clocks. */
  double error;      /* The queue's length less the target, low-pass filtered. */
  double crest;      /* How far the queue's peaks lie above its mean, low-pass filtered. */
  double correction; /* What the stretcher has yet to take off the queue, or if negative to add to it. */
  bool has_started;
  sluice_live_window window;
  sluice_jitter jitter;
} sluice_live_delay;

/* What happened in one block. Lengths are of the audio as it was written, before any change of speed. */
typedef struct sluice_live_block {
  bool is_sounding;
  double duration;
  double queued;
  double arrived;
  double due;       /* What the block takes at the program's own speed. */
  double stretched; /* What it takes beyond that, because of sluice_live_delay_speed(). */
} sluice_live_block;

/* A `ceiling` of 0 stands for the default, which fits into a queue of this `capacity`. */
void sluice_live_delay_init(sluice_live_delay *live, double least, double ceiling, double capacity);

/* Returns: whether the target can move, which takes a stretcher. */
static inline bool sluice_live_delay_adapts(const sluice_live_delay *live) {
  return live->ceiling > live->least;
}

/* Call this when playback is paused, flushed or ended. What arrives until it plays again is not jitter. */
void sluice_live_delay_stop(sluice_live_delay *live);

/* Call this for each block.
 * Returns: how much of the queue to skip now, which is usually 0 and always less than is queued. */
double sluice_live_delay_update(sluice_live_delay *live, const sluice_live_block *block);

/* Returns: how much to gather before playback starts. */
double sluice_live_delay_prebuffer(const sluice_live_delay *live);

/* Returns: the speed at which the stretcher should play if it can, as a multiple of the program's own. */
double sluice_live_delay_speed(const sluice_live_delay *live);

#endif
