/* poller.h for a program with no threads. The device runs a round between its blocks, and a timer does so
 * while the device is not running. */
#include <stddef.h>

#include "base/arith.h"
#include "base/system.h"
#include "core/poller.h"

#define PERIOD_NS (8 * SLUICE_NS_PER_MS)

static struct {
  sluice_task *tasks;
  sluice_task *current; /* Whose turn it is, until that task removes itself. */
  uint32_t round;
  uint32_t ticks;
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

void sluice_poller_run_round(void) {
  if (poller.current != NULL && poller.current->abandon_turn != NULL) { /* That turn never returned. */
    poller.current->abandon_turn(poller.current->context);
  }
  poller.round++;
  while ((poller.current = find_next()) != NULL) {
    poller.current->finished_round = poller.round;
    poller.current->take_turn(poller.current->context);
  }
}

static void on_timer(void *unused) {
  (void)unused;
  poller.timer_is_set = poller.tasks != NULL;
  if (poller.timer_is_set) {
    sluice_call_later(on_timer, PERIOD_NS);
    sluice_poller_run_round();
  }
}

sluice_result sluice_poller_add(sluice_task *task) {
  task->next = poller.tasks;
  task->finished_round = poller.round;
  poller.tasks = task;
  if (!poller.timer_is_set) {
    poller.timer_is_set = true;
    sluice_call_later(on_timer, 0);
  }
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

/* No news can come meanwhile. */
void sluice_poller_await_tick(uint32_t seen, int64_t timeout_ns) {
  (void)seen;
  (void)timeout_ns;
}

/* Only the null device is driven by hand. */
void sluice_poller_set_hand_driven(bool hand_driven) {
  (void)hand_driven;
}
