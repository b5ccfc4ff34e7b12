/* Where an engine's mix goes, and the thread that renders it when no device does. */
#ifndef SLUICE_STREAMER_OUTPUTS_H
#define SLUICE_STREAMER_OUTPUTS_H

#include "streamer/tap.h"

/* Whether a bake has stopped at the end of its sound, and if so, whether the program has been told. */
typedef enum sluice_bake_end { BAKE_NOT_ENDED, BAKE_END_UNREPORTED, BAKE_END_REPORTED } sluice_bake_end;

typedef struct sluice_outputs {
  /* It guards all below, and is held through each cycle. So whoever has it knows that none is under way, and
   * need never join the thread, which in a browser may not even have started. */
  pthread_mutex_t lock;
  _Atomic int32_t
      callers; /* Those who wait for the lock. A cycle that could follow at once lets them in first. */
  _Atomic bool is_started;
  _Atomic int32_t waiters;          /* The calls of sluice_engine_wait() in progress. */
  _Atomic sluice_bake_end bake_end; /* Those calls write it too, without the lock. */

  sluice_engine *engine; /* NULL once it has been destroyed. The thread then frees this. */
  bool use_device;
  sluice_tap *taps[SLUICE_MAX_STREAMERS]; /* Any may be null. */
  bool wants_thread;
  bool has_thread;
  int64_t last_ns;     /* When the latest cycle was due, */
  int64_t rendered_ns; /* when it was made, */
  sluice_pace pace;    /* and the slowest answer to it. */
  float block[SLUICE_MAX_CHANNELS * SLUICE_CYCLE_FRAMES];
} sluice_outputs;

/* outputs.c. Under the lock: takes the engine off whatever drives it, and closes the streamers. */
void sluice_outputs_stop(sluice_outputs *outputs);

/* cycle.c */

typedef enum sluice_cycle_result { CYCLE_DONE, CYCLE_STARVED, CYCLE_ENDED } sluice_cycle_result;

/* Under the lock: one cycle of a baking engine, which stops at the end of its sound. */
sluice_cycle_result sluice_bake_cycle(sluice_outputs *outputs);

/* Returns: the time from one cycle to the next that `pace` asks for. */
int64_t sluice_pace_period_ns(sluice_pace pace, int32_t sample_rate);

/* Under the lock. Returns: SLUICE_OK, or SLUICE_ERROR_UNAVAILABLE with the last error set. */
sluice_result sluice_outputs_launch(sluice_outputs *outputs);

/* Between cycles: unlocks, and waits for other callers to have had their turn. */
void sluice_outputs_yield(sluice_outputs *outputs);

void sluice_outputs_free(sluice_outputs *outputs);

#endif
