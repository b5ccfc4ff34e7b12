/* Measures how unevenly a live stream's frames arrive.
 *
 * It runs a leaky bucket, which the arriving frames fill and which drains in real time. The highest level,
 * the "burst", is the length of a punctual packet, or of a stall once the frames that it held up have come. A
 * sender that falls silent, or loses packets, causes no burst, and rightly: no buffer would have helped. The
 * estimate is the largest recent burst. All times are in seconds. */
#ifndef SLUICE_CORE_JITTER_H
#define SLUICE_CORE_JITTER_H

/* A window of measurement lasts until the first packet after this time, so it spans whole packets. */
#define SLUICE_JITTER_WINDOW_SECONDS 0.5

/* To initialise it, zero it. */
typedef struct sluice_jitter {
  double estimate;
  double runner_up;   /* The largest burst since the estimate was last confirmed, which will replace it. */
  double hold_left;   /* The time until then. */
  double outage_left; /* The time for which the latest outage is still remembered. */

  double level;   /* The bucket's. */
  double elapsed; /* The length of this window so far. */
  double highest; /* The extremes of the level within it. */
  double lowest;
} sluice_jitter;

/* Call this for each block. `arrived` came during it, and `due` is what a steady sender would have sent. A
 * burst above `ceiling` is an outage, which counts only if another came shortly before it. */
void sluice_jitter_update(sluice_jitter *jitter, double duration, double arrived, double due, double ceiling);

#endif
