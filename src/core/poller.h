/* Runs each stream's chores, and its client's callbacks, every few milliseconds and off the audio thread.
 *
 * A task's turns never overlap, and each sees all that the last one wrote. The first 8 tasks get a thread
 * each. Further tasks share those, and another thread steps in while a task's own is starting, or is held up
 * by a slow one.
 */
#ifndef SLUICE_CORE_POLLER_H
#define SLUICE_CORE_POLLER_H

#include <stdbool.h>
#include <stdint.h>

#include "sluice/result.h"

typedef struct sluice_task {
  void (*take_turn)(void *context);
  void *context;
  /* Optional. With no threads the program outlives a turn that traps or throws, and this is then called. */
  void (*abandon_turn)(void *context);

  /* The poller's own, under its lock. */
  struct sluice_task *next;
  struct sluice_lane *home;
  struct sluice_lane *running_on;
  int64_t last_turn_ns;
  uint32_t seen_ticks;
  uint32_t finished_round;
} sluice_task;

/* Turns begin at once, perhaps before this returns. It never waits for a thread to start.
 * Returns: SLUICE_OK, or SLUICE_ERROR_UNAVAILABLE if no thread can be had. */
sluice_result sluice_poller_add(sluice_task *task);

/* Ends the task's turns, and leaves one in progress alone. */
void sluice_poller_cancel(sluice_task *task);

/* Ends the task's turns if that is still to do, and waits for one in progress.
 * Returns: false if it is called from within that turn. The turn may then free the task as its last act. */
bool sluice_poller_remove(sluice_task *task);

/* Returns: whether the calling thread is within the task's turn. */
bool sluice_poller_is_within(const sluice_task *task);

/* Sets the last error if threads that were being started in the background all failed to.
 * Returns: SLUICE_OK or SLUICE_ERROR_UNAVAILABLE. */
sluice_result sluice_poller_check(void);

/* Has another thread give the task a turn soon, even while the poller is hand-driven.
 * Returns: false in a build without threads, where the caller must do the work itself. */
bool sluice_poller_request_turn(sluice_task *task);

/* There is news, such as a rendered block. Safe on the audio thread. */
void sluice_poller_tick(void);

/* To wait for news: read the ticks, look, and then sleep while they stay the same. The sleep may end early.
 */
uint32_t sluice_poller_ticks(void);
void sluice_poller_await_tick(uint32_t seen, int64_t timeout_ns);

/* While it is hand-driven, tasks get turns only from sluice_poller_run_round(). */
void sluice_poller_set_hand_driven(bool hand_driven);

/* Gives every task a turn, and waits until they have all had it. */
void sluice_poller_run_round(void);

#endif
