/* The pollers are a pool of threads that do the work of streams, sinks and streamers off the audio thread,
 * including their clients' callbacks.
 *
 * Each of those is a task, and one call of a task's function is a turn. A task's turns never overlap, and
 * each sees all that the last one wrote. A task either polls, with a turn every few milliseconds, or sleeps
 * until it is woken. poller.c implements this with threads, and poller_unthreaded.c with the page's timers.
 */
#ifndef SLUICE_CORE_POLLER_H
#define SLUICE_CORE_POLLER_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "sluice/result.h"

/* Two special values of a task's `sleep_ns`. */
#define SLUICE_TASK_POLLS 0
#define SLUICE_UNTIL_WOKEN INT64_MAX

typedef struct sluice_task {
  void (*take_turn)(void *context);
  void *context;
  /* Optional. Without threads, the program survives a turn that traps or throws, and this is then called. */
  void (*abandon_turn)(void *context);
  /* A turn may set this to the time from its own start to the next turn, unless the task is woken sooner. */
  int64_t sleep_ns;
  bool is_urgent; /* A wake-up gives it a turn at once, however recent the last one was. */

  /* The rest belongs to the poller, and is written under its lock, except for `is_woken`. */
  _Atomic bool is_woken;
  struct sluice_worker *_Atomic home;
  struct sluice_worker *_Atomic running_on;
  struct sluice_task *next;
  int64_t last_turn_ns;
  uint32_t seen_ticks;
  uint32_t seen_broadcasts;
  uint32_t finished_round;
} sluice_task;

/* Adds a task whose poller's fields are zero. Its first turn comes at once, perhaps before this returns. It
 * never waits for a thread to start.
 * Returns: SLUICE_OK, or SLUICE_ERROR_UNAVAILABLE if no thread can be started. */
sluice_result sluice_poller_add(sluice_task *task);

/* Gives the task no more turns, and does not wait for one in progress. */
void sluice_poller_cancel(sluice_task *task);

/* Cancels the task, and waits for a turn in progress.
 * Returns: false if it is called from within that turn. The turn may then free the task before it returns. */
bool sluice_poller_remove(sluice_task *task);

/* Returns: whether the calling thread is within the task's turn. */
bool sluice_poller_is_within(const sluice_task *task);

/* Returns: SLUICE_OK; or SLUICE_ERROR_UNAVAILABLE, with the last error set, if all the threads that were
 * being started in the background have failed to start. */
sluice_result sluice_poller_check(void);

/* These give one task, or every task, a turn that begins after the call. Both are lock-free, and so are safe
 * on the audio thread. */
void sluice_poller_wake(sluice_task *task);
void sluice_poller_wake_all(void);

/* Has another thread give the task a turn soon, even while the poller is hand-driven.
 * Returns: false in a build without threads, where the caller must do the work itself. */
bool sluice_poller_request_turn(sluice_task *task);

/* Counts an event, such as a rendered block or a change of state. It wakes the tasks that poll, and the
 * threads in sluice_poller_await_tick(). It is safe on the audio thread. */
void sluice_poller_tick(void);

/* To wait for a condition: read the count of ticks, check the condition, and then sleep while the count stays
 * the same. The sleep may end early. */
uint32_t sluice_poller_ticks(void);
void sluice_poller_await_tick(uint32_t seen, int64_t timeout_ns);

/* While a test drives the null device by hand, tasks get their turns from sluice_poller_run_round(). */
void sluice_poller_set_hand_driven(bool hand_driven);

/* Gives every task a turn, whether it is asleep or not, and waits until they have all had it. */
void sluice_poller_run_round(void);

#endif
