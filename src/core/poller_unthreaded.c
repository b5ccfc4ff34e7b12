/* The pollers, for a program with no threads. All tasks take their turns together, in rounds on the main
 * thread. The device runs a round between its blocks. A timer runs more rounds while any task is awake. */
#include <stddef.h>

#include "base/arith.h"
#include "base/system.h"
#include "core/poller.h"

#define PERIOD_NS (8 * SLUICE_NS_PER_MS)

static struct {
  sluice_task *tasks;
  sluice_task *current; /* The task whose turn it is, or NULL if that task has removed itself. */
  uint32_t round;
  uint32_t ticks;
  bool is_woken; /* A task has been woken since the latest round began. */
  bool timer_is_set;
} poller;

/* A turn may add and remove any tasks, so each search starts from the top. */
static sluice_task *find_next(void) {
  sluice_task *task = poller.tasks;
  while (task != NULL && task->finished_round == poller.round) {
    task = task->next;
  }
  return task;
}

static bool needs_round(void) {
  const sluice_task *task = poller.tasks;
  while (task != NULL && task->sleep_ns == SLUICE_UNTIL_WOKEN) {
    task = task->next;
  }
  return task != NULL || poller.is_woken || poller.current != NULL;
}

static void on_timer(void *unused);

static void set_timer(int64_t delay_ns) {
  if (!poller.timer_is_set) {
    poller.timer_is_set = true;
    sluice_call_later(on_timer, delay_ns);
  }
}

static void on_timer(void *unused) {
  (void)unused;
  poller.timer_is_set = false;
  if (needs_round()) {
    set_timer(PERIOD_NS); /* This comes first, in case a turn traps. */
    sluice_poller_run_round();
  }
}

void sluice_poller_run_round(void) {
  if (poller.current != NULL && poller.current->abandon_turn != NULL) { /* That turn never returned. */
    poller.current->abandon_turn(poller.current->context);
  }
  poller.round++;
  poller.is_woken = false;
  while ((poller.current = find_next()) != NULL) {
    poller.current->finished_round = poller.round;
    poller.current->take_turn(poller.current->context);
  }
  if (needs_round()) {
    set_timer(PERIOD_NS);
  }
}

void sluice_poller_wake_all(void) {
  poller.is_woken = true;
  if (!sluice_on_audio_thread) { /* Otherwise the device is about to run a round. */
    set_timer(0);
  }
}

void sluice_poller_wake(sluice_task *task) {
  (void)task;
  sluice_poller_wake_all();
}

sluice_result sluice_poller_add(sluice_task *task) {
  task->next = poller.tasks;
  task->finished_round = poller.round;
  poller.tasks = task;
  sluice_poller_wake(task);
  return SLUICE_OK;
}

void sluice_poller_cancel(sluice_task *task) {
  for (sluice_task **link = &poller.tasks; *link != NULL; link = &(*link)->next) {
    if (*link == task) {
      *link = task->next;
      break;
    }
  }
}

bool sluice_poller_is_within(const sluice_task *task) {
  return poller.current == task;
}

bool sluice_poller_remove(sluice_task *task) {
  sluice_poller_cancel(task);
  bool within_turn = sluice_poller_is_within(task);
  if (within_turn) {
    poller.current = NULL;
  }
  return !within_turn;
}

sluice_result sluice_poller_check(void) {
  return SLUICE_OK;
}

bool sluice_poller_request_turn(sluice_task *task) {
  (void)task;
  return false;
}

void sluice_poller_tick(void) {
  poller.ticks++;
}

uint32_t sluice_poller_ticks(void) {
  return poller.ticks;
}

/* With one thread, nothing could happen during the wait. */
void sluice_poller_await_tick(uint32_t seen, int64_t timeout_ns) {
  (void)seen;
  (void)timeout_ns;
}

/* Only the null device is driven by hand. */
void sluice_poller_set_hand_driven(bool hand_driven) {
  (void)hand_driven;
}
