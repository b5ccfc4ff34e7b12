/* Renders an engine's mix without a device, one cycle of SLUICE_CYCLE_FRAMES at a time, and writes it to the
 * streamers. Nothing here waits, or starts or stops the engine: the caller does that, by the results. */
#ifndef SLUICE_STREAMER_CYCLE_H
#define SLUICE_STREAMER_CYCLE_H

#include "streamer/tap_set.h"

typedef struct sluice_cycle {
  int64_t due_ns;      /* When the latest cycle was due. */
  int64_t rendered_ns; /* When it was in fact rendered. */
  sluice_pace pace;    /* The slowest pace that a streamer asked for in reply. */
  float block[SLUICE_MAX_CHANNELS * SLUICE_CYCLE_FRAMES];
} sluice_cycle;

typedef enum sluice_cycle_result {
  CYCLE_RENDERED,
  CYCLE_STARVED, /* A started stream has too few frames, so nothing was rendered. */
  CYCLE_ENDED    /* The last frame of the last stream has been written. */
} sluice_cycle_result;

/* Renders the next cycle of a baking engine, if its streams can supply it. */
sluice_cycle_result sluice_cycle_bake(sluice_cycle *cycle, sluice_engine *engine, const sluice_tap_set *taps);

/* Begins a real-time schedule from now, at the normal pace. */
void sluice_cycle_reset_schedule(sluice_cycle *cycle);

/* Renders the next cycle of a real-time engine, if it is due.
 * Returns: how long to wait before the next call. */
int64_t sluice_cycle_render_if_due(sluice_cycle *cycle, sluice_engine *engine, const sluice_tap_set *taps);

/* Returns: the time from one cycle to the next that `pace` asks for. */
int64_t sluice_pace_period_ns(sluice_pace pace, int32_t sample_rate);

#endif
