/* The pollers, with threads. Each of the first 8 tasks gets a worker thread as its home, and later tasks
 * share those. A worker sleeps on a futex of its own, so waking one task disturbs no other thread.
 *
 * A task is stranded while its home thread is still starting, or is busy with another task. Other workers
 * then take over its turns, so that one slow client cannot starve another. */
#include "core/poller.h"

#include <pthread.h>
#include <string.h>

#include "base/arith.h"
#include "base/error.h"
#include "base/system.h"

#define WORKER_COUNT 8 /* In a browser each is a Web Worker, which costs too much to have one per stream. */

/* Wake-ups and ticks give a task a turn at most this often, unless it is urgent. */
#define WAKE_PERIOD_NS (4 * SLUICE_NS_PER_MS)
#define POLL_PERIOD_NS (8 * SLUICE_NS_PER_MS) /* A task that polls gets a turn at least this often. */
#define TAKEOVER_NS (20 * SLUICE_NS_PER_MS)   /* The same, for one that is stranded behind a slow task. */
/* A thread outlives its last task, as a seek soon adds another. */
#define KEEP_ALIVE_NS SLUICE_NS_PER_SECOND
#define LONGEST_SLEEP_NS (3600 * SLUICE_NS_PER_SECOND)
#define NEVER INT64_MAX

/* Unless a comment says otherwise, its fields are written under the lock. */
typedef struct sluice_worker {
  int32_t task_count;       /* The tasks whose home it is. */
  bool launched;            /* Its thread has been asked for. */
  _Atomic bool serving;     /* Its thread has started, which in a browser takes a while. */
  _Atomic int launch_error; /* Written by launch(), which must not take a lock. */
  _Atomic bool in_turn;
  sluice_task *current;       /* The task whose turn it is, or NULL if that task has removed itself. */
  sluice_signal wakeup;       /* Any thread may raise it. */
  _Atomic bool wakes_on_tick; /* One of its tasks polls. */
} sluice_worker;

static struct {
  pthread_mutex_t lock;
  sluice_worker workers[WORKER_COUNT];
  sluice_task *tasks;
  uint32_t round;
  int32_t turn_waiters;
  _Atomic bool hand_driven;
  _Atomic uint32_t broadcasts; /* The calls of sluice_poller_wake_all(). */
  sluice_signal ticks;
  sluice_signal turn_ended;
} poller = {.lock = PTHREAD_MUTEX_INITIALIZER};

static _Thread_local sluice_worker *this_worker;

static void wake_worker(sluice_worker *worker) {
  if (worker != NULL) {
    sluice_signal_raise(&worker->wakeup);
  }
}

static void wake_all_workers(void) {
  for (int32_t index = 0; index < WORKER_COUNT; index++) {
    wake_worker(&poller.workers[index]);
  }
}

static bool is_free(const sluice_worker *worker) {
  return worker->serving && !worker->in_turn;
}

static bool is_stranded(const sluice_task *task) {
  const sluice_worker *home = task->home;
  return home != NULL && task->running_on == NULL && !is_free(home);
}

/* The functions from here to serve() need the lock. */

static bool is_alive(const sluice_worker *worker) {
  return worker->launched && atomic_load(&worker->launch_error) == 0;
}

static void sleep_unlocked(sluice_signal *signal, uint32_t seen, int64_t timeout_ns) {
  pthread_mutex_unlock(&poller.lock);
  sluice_signal_wait(signal, seen, timeout_ns);
  pthread_mutex_lock(&poller.lock);
}

static void wait_for_a_turn_to_end(void) {
  poller.turn_waiters++;
  sleep_unlocked(&poller.turn_ended, atomic_load(&poller.turn_ended), POLL_PERIOD_NS);
  poller.turn_waiters--;
}

static void set_home(sluice_task *task, sluice_worker *worker) {
  if (task->home != NULL) {
    task->home->task_count--;
  }
  task->home = worker;
  if (worker != NULL) {
    worker->task_count++;
  }
}

/* Returns: when `worker` should give `task` its next turn. */
static int64_t due_ns(const sluice_task *task, const sluice_worker *worker) {
  bool is_own = task->home == worker;
  if (task->running_on != NULL || !(is_own || is_stranded(task))) {
    return NEVER;
  }
  if (atomic_load(&poller.hand_driven)) {
    return is_own && task->finished_round != poller.round ? INT64_MIN : NEVER;
  }
  bool polls = task->sleep_ns == SLUICE_TASK_POLLS;
  int64_t sleep_ns = polls ? POLL_PERIOD_NS : task->sleep_ns;
  if (atomic_load(&task->is_woken) || task->seen_broadcasts != atomic_load(&poller.broadcasts) ||
      (polls && task->seen_ticks != atomic_load(&poller.ticks))) {
    sleep_ns = min_i64(sleep_ns, WAKE_PERIOD_NS);
  }
  if (task->is_urgent && atomic_load(&task->is_woken)) {
    sleep_ns = 0;
  }
  if (!is_own && task->home->serving) {
    sleep_ns = max_i64(sleep_ns, TAKEOVER_NS);
  }
  return sleep_ns == SLUICE_UNTIL_WOKEN ? NEVER : task->last_turn_ns + sleep_ns;
}

/* Returns: the task that is due first on `worker`, with its time in `soonest_ns`; or NULL if all are asleep.
 * The worker also adopts the tasks whose own thread failed to start. */
static sluice_task *find_next(sluice_worker *worker, int64_t *soonest_ns) {
  sluice_task *next = NULL;
  bool has_polling_task = false;
  *soonest_ns = NEVER;
  for (sluice_task *task = poller.tasks; task != NULL; task = task->next) {
    if (!is_alive(task->home)) {
      set_home(task, worker);
    }
    int64_t due = due_ns(task, worker);
    if (due < *soonest_ns) {
      *soonest_ns = due;
      next = task;
    }
    has_polling_task = has_polling_task || (due != NEVER && task->sleep_ns == SLUICE_TASK_POLLS);
  }
  atomic_store(&worker->wakes_on_tick, has_polling_task);
  return next;
}

/* If a stranded task has a turn coming, wakes a free worker so that it can plan to take that over. */
static void call_for_takeover(void) {
  const sluice_task *task = poller.tasks;
  while (task != NULL && due_ns(task, NULL) == NEVER) {
    task = task->next;
  }
  for (int32_t index = 0; task != NULL && index < WORKER_COUNT; index++) {
    if (is_free(&poller.workers[index])) {
      wake_worker(&poller.workers[index]);
      return;
    }
  }
}

static void give_turn(sluice_worker *worker, sluice_task *task, int64_t now_ns) {
  uint32_t round = poller.round;
  task->running_on = worker;
  task->last_turn_ns = now_ns;
  task->seen_ticks = atomic_load(&poller.ticks);
  task->seen_broadcasts = atomic_load(&poller.broadcasts);
  atomic_store(&task->is_woken, false);
  worker->in_turn = true;
  worker->current = task;
  call_for_takeover();

  pthread_mutex_unlock(&poller.lock);
  task->take_turn(task->context);
  pthread_mutex_lock(&poller.lock);

  worker->in_turn = false;
  if (worker->current != NULL) { /* Otherwise the task has removed itself, and may have been freed. */
    worker->current = NULL;
    task->running_on = NULL;
    task->finished_round = round;
    if (task->home != worker) {
      wake_worker(task->home); /* It could not plan the task's next turn during this one. */
    }
  }
  if (poller.turn_waiters > 0) {
    sluice_signal_raise(&poller.turn_ended);
  }
}

static void *serve(void *argument) {
  sluice_worker *worker = argument;
  this_worker = worker;
  pthread_mutex_lock(&poller.lock);
  worker->serving = true;
  for (int64_t exit_ns = NEVER;;) {
    uint32_t wakeups = atomic_load(&worker->wakeup);
    int64_t soonest_ns = NEVER;
    sluice_task *task = find_next(worker, &soonest_ns);
    int64_t now_ns = sluice_now_ns();
    exit_ns = worker->task_count > 0 || task != NULL ? NEVER : min_i64(exit_ns, now_ns + KEEP_ALIVE_NS);
    if (task != NULL && soonest_ns <= now_ns) {
      give_turn(worker, task, now_ns);
    } else if (now_ns < exit_ns) {
      sleep_unlocked(&worker->wakeup, wakeups,
                     min_i64(min_i64(soonest_ns, exit_ns) - now_ns, LONGEST_SLEEP_NS));
    } else {
      break;
    }
  }
  worker->launched = false;
  worker->serving = false;
  pthread_mutex_unlock(&poller.lock);
  return NULL;
}

/* Runs on the browser's main thread. From any other, pthread_create() would wait for that thread. */
static void launch(void *argument) {
  sluice_worker *worker = argument;
  int error = sluice_spawn(serve, worker);
  if (error != 0) {
    atomic_store(&worker->launch_error, error);
  }
}

/* A turn in progress counts as load, since an error callback may close its own stream and then open another.
 */
static int32_t load_of(const sluice_worker *worker) {
  return worker->task_count + worker->in_turn;
}

/* Returns: the worker with the least load. Among equals, it prefers one that already has a thread. */
static sluice_worker *choose_home(void) {
  sluice_worker *best = poller.workers;
  for (sluice_worker *worker = poller.workers + 1; worker < poller.workers + WORKER_COUNT; worker++) {
    if (load_of(worker) < load_of(best) ||
        (load_of(worker) == load_of(best) && is_alive(worker) && !is_alive(best))) {
      best = worker;
    }
  }
  return best;
}

sluice_result sluice_poller_check(void) {
  int error = 0;
  bool any_alive = false;
  pthread_mutex_lock(&poller.lock);
  for (int32_t index = 0; index < WORKER_COUNT; index++) {
    any_alive = any_alive || is_alive(&poller.workers[index]);
    error = error != 0 ? error : atomic_load(&poller.workers[index].launch_error);
  }
  pthread_mutex_unlock(&poller.lock);
  if (any_alive || error == 0) {
    return SLUICE_OK;
  }
  return sluice_fail(SLUICE_ERROR_UNAVAILABLE, "could not start a thread for the stream's callbacks: %s",
                     strerror(error));
}

sluice_result sluice_poller_add(sluice_task *task) {
  pthread_mutex_lock(&poller.lock);
  task->next = poller.tasks;
  task->last_turn_ns = INT64_MIN / 2;
  task->finished_round = poller.round;
  poller.tasks = task;
  sluice_worker *worker = choose_home();
  set_home(task, worker);
  bool needs_thread = !is_alive(worker);
  worker->launched = true;
  atomic_store(&worker->launch_error, 0);
  wake_worker(worker);
  call_for_takeover();
  pthread_mutex_unlock(&poller.lock);

  if (needs_thread) {
    sluice_call_on_main_thread(launch, worker);
  }
  sluice_result result = needs_thread ? sluice_poller_check() : SLUICE_OK;
  if (result != SLUICE_OK) {
    sluice_poller_remove(task);
  }
  return result;
}

void sluice_poller_cancel(sluice_task *task) {
  pthread_mutex_lock(&poller.lock);
  for (sluice_task **link = &poller.tasks; *link != NULL; link = &(*link)->next) {
    if (*link == task) {
      *link = task->next;
      wake_worker(task->home); /* It may now have no task left, and should then end. */
      set_home(task, NULL);
      break;
    }
  }
  pthread_mutex_unlock(&poller.lock);
}

/* Only the worker's own thread writes `current`. */
bool sluice_poller_is_within(const sluice_task *task) {
  return this_worker != NULL && this_worker->current == task;
}

bool sluice_poller_remove(sluice_task *task) {
  sluice_poller_cancel(task);
  pthread_mutex_lock(&poller.lock);
  bool within_turn = sluice_poller_is_within(task);
  if (within_turn) {
    this_worker->current = NULL;
  }
  while (!within_turn && task->running_on != NULL) {
    wait_for_a_turn_to_end();
  }
  pthread_mutex_unlock(&poller.lock);
  return !within_turn;
}

/* This sets `is_woken` and then checks the home worker, while give_turn() does the two in the other order. So
 * one of them notices if the task is both woken and stranded. */
void sluice_poller_wake(sluice_task *task) {
  if (atomic_exchange(&task->is_woken, true)) {
    return;
  }
  if (is_stranded(task)) {
    wake_all_workers();
  } else {
    wake_worker(task->home);
  }
}

void sluice_poller_wake_all(void) {
  atomic_fetch_add(&poller.broadcasts, 1);
  wake_all_workers();
}

bool sluice_poller_request_turn(sluice_task *task) {
  pthread_mutex_lock(&poller.lock);
  if (task->running_on == NULL && task->finished_round == poller.round) {
    task->finished_round--;
    wake_worker(task->home);
  }
  pthread_mutex_unlock(&poller.lock);
  return true;
}

void sluice_poller_tick(void) {
  sluice_signal_raise(&poller.ticks);
  for (int32_t index = 0; index < WORKER_COUNT; index++) {
    if (atomic_load(&poller.workers[index].wakes_on_tick)) {
      wake_worker(&poller.workers[index]);
    }
  }
}

uint32_t sluice_poller_ticks(void) {
  return atomic_load(&poller.ticks);
}

void sluice_poller_await_tick(uint32_t seen, int64_t timeout_ns) {
  sluice_signal_wait(&poller.ticks, seen, min_i64(timeout_ns, POLL_PERIOD_NS));
}

void sluice_poller_set_hand_driven(bool hand_driven) {
  atomic_store(&poller.hand_driven, hand_driven);
}

static bool round_is_over(void) {
  for (const sluice_worker *worker = poller.workers; worker < poller.workers + WORKER_COUNT; worker++) {
    if (worker->in_turn) {
      return false; /* Its task may have left the list, so the loop below would miss it. */
    }
  }
  for (const sluice_task *task = poller.tasks; task != NULL; task = task->next) {
    if (task->finished_round != poller.round) {
      return false;
    }
  }
  return true;
}

void sluice_poller_run_round(void) {
  pthread_mutex_lock(&poller.lock);
  poller.round++;
  wake_all_workers();
  sluice_poller_tick();
  while (!round_is_over()) {
    wait_for_a_turn_to_end();
  }
  pthread_mutex_unlock(&poller.lock);
}
