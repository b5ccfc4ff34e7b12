#include "core/poller.h"

#include <pthread.h>
#include <string.h>

#include "base/arith.h"
#include "base/error.h"
#include "base/system.h"

#define LANE_COUNT 8 /* In a browser each is a Worker, which is too dear for every stream. */

#define BUSY_PERIOD_NS (4 * SLUICE_NS_PER_MS) /* From turn to turn, when there is news. */
#define IDLE_PERIOD_NS (8 * SLUICE_NS_PER_MS) /* And when there is none. */
#define STEP_IN_NS (20 * SLUICE_NS_PER_MS)    /* Until another lane takes a held-up task's turn. */
#define LINGER_NS SLUICE_NS_PER_SECOND        /* A spare thread stays a while, as a seek brings a new task. */
#define NEVER INT64_MAX

/* A thread and the tasks that call it home. */
typedef struct sluice_lane {
  int32_t task_count;
  bool launched;
  bool serving;             /* Its thread has started, which in a browser takes a while. */
  _Atomic int launch_error; /* Written by launch(), which can take no lock. */
  bool in_turn;
  sluice_task *current; /* Whose turn it is, until that task removes itself. */
} sluice_lane;

static struct {
  pthread_mutex_t lock;
  sluice_lane lanes[LANE_COUNT];
  sluice_task *tasks;
  uint32_t round;
  int32_t turn_waiters;
  _Atomic bool hand_driven;
  sluice_signal ticks;
  sluice_signal turn_ended;
} poller = {.lock = PTHREAD_MUTEX_INITIALIZER};

static _Thread_local sluice_lane *this_lane;

/* Everything down to serve() needs the lock. */

static bool is_alive(const sluice_lane *lane) {
  return lane->launched && atomic_load(&lane->launch_error) == 0;
}

static void sleep_unlocked(sluice_signal *signal, uint32_t seen, int64_t timeout_ns) {
  pthread_mutex_unlock(&poller.lock);
  sluice_signal_wait(signal, seen, timeout_ns);
  pthread_mutex_lock(&poller.lock);
}

static void wait_for_a_turn_to_end(void) {
  poller.turn_waiters++;
  sleep_unlocked(&poller.turn_ended, atomic_load(&poller.turn_ended), IDLE_PERIOD_NS);
  poller.turn_waiters--;
}

static void move_home(sluice_task *task, sluice_lane *lane) {
  if (task->home != NULL) {
    task->home->task_count--;
  }
  task->home = lane;
  if (lane != NULL) {
    lane->task_count++;
  }
}

/* When `lane` should give `task` its next turn. */
static int64_t due_ns(const sluice_task *task, const sluice_lane *lane, uint32_t ticks) {
  bool is_own = task->home == lane;
  if (task->running_on != NULL) {
    return NEVER;
  }
  if (atomic_load(&poller.hand_driven)) {
    return is_own && task->finished_round != poller.round ? INT64_MIN : NEVER;
  }
  if (is_own || !task->home->serving) {
    return task->last_turn_ns + (task->seen_ticks != ticks ? BUSY_PERIOD_NS : IDLE_PERIOD_NS);
  }
  return task->home->in_turn ? task->last_turn_ns + STEP_IN_NS : NEVER;
}

/* Finds the task that is due first on `lane`, and takes in those whose own thread failed to start. */
static sluice_task *find_next(sluice_lane *lane, uint32_t ticks, int64_t *soonest_ns) {
  sluice_task *next = NULL;
  *soonest_ns = NEVER;
  for (sluice_task *task = poller.tasks; task != NULL; task = task->next) {
    if (!is_alive(task->home)) {
      move_home(task, lane);
    }
    int64_t due = due_ns(task, lane, ticks);
    if (due < *soonest_ns) {
      *soonest_ns = due;
      next = task;
    }
  }
  return next;
}

static void give_turn(sluice_lane *lane, sluice_task *task, uint32_t ticks, int64_t now_ns) {
  uint32_t round = poller.round;
  task->running_on = lane;
  task->last_turn_ns = now_ns;
  task->seen_ticks = ticks;
  lane->in_turn = true;
  lane->current = task;

  pthread_mutex_unlock(&poller.lock);
  task->take_turn(task->context);
  pthread_mutex_lock(&poller.lock);

  lane->in_turn = false;
  if (lane->current != NULL) { /* Otherwise the task has removed itself, and may be gone. */
    lane->current = NULL;
    task->running_on = NULL;
    task->finished_round = round;
  }
  if (poller.turn_waiters > 0) {
    sluice_signal_raise(&poller.turn_ended);
  }
}

static void *serve(void *argument) {
  sluice_lane *lane = argument;
  this_lane = lane;
  pthread_mutex_lock(&poller.lock);
  lane->serving = true;
  for (int64_t needed_ns = sluice_now_ns();;) {
    uint32_t ticks = atomic_load(&poller.ticks);
    int64_t now_ns = sluice_now_ns();
    int64_t soonest_ns = 0;
    sluice_task *task = find_next(lane, ticks, &soonest_ns);
    if (lane->task_count > 0) {
      needed_ns = now_ns;
    }
    if (soonest_ns <= now_ns) {
      give_turn(lane, task, ticks, now_ns);
    } else if (now_ns - needed_ns < LINGER_NS) {
      sleep_unlocked(&poller.ticks, ticks, min_i64(soonest_ns, now_ns + STEP_IN_NS) - now_ns);
    } else {
      break;
    }
  }
  lane->launched = false;
  lane->serving = false;
  pthread_mutex_unlock(&poller.lock);
  return NULL;
}

/* Runs on the browser's main thread. From any other, pthread_create() would wait for that thread. */
static void launch(void *argument) {
  sluice_lane *lane = argument;
  int error = sluice_spawn(serve, lane);
  if (error != 0) {
    atomic_store(&lane->launch_error, error);
  }
}

/* A turn counts too, since its task may have left the lane and then opened this one's stream. */
static int32_t load_of(const sluice_lane *lane) {
  return lane->task_count + lane->in_turn;
}

/* The emptiest lane, and of those one whose thread is already there. */
static sluice_lane *choose_home(void) {
  sluice_lane *best = poller.lanes;
  for (sluice_lane *lane = poller.lanes + 1; lane < poller.lanes + LANE_COUNT; lane++) {
    if (load_of(lane) < load_of(best) ||
        (load_of(lane) == load_of(best) && is_alive(lane) && !is_alive(best))) {
      best = lane;
    }
  }
  return best;
}

sluice_result sluice_poller_check(void) {
  int error = 0;
  bool any_alive = false;
  pthread_mutex_lock(&poller.lock);
  for (int32_t index = 0; index < LANE_COUNT; index++) {
    any_alive = any_alive || is_alive(&poller.lanes[index]);
    error = error != 0 ? error : atomic_load(&poller.lanes[index].launch_error);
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
  *task = (sluice_task){.take_turn = task->take_turn,
                        .context = task->context,
                        .next = poller.tasks,
                        .last_turn_ns = INT64_MIN / 2,
                        .finished_round = poller.round};
  poller.tasks = task;
  sluice_lane *lane = choose_home();
  move_home(task, lane);
  bool needs_thread = !is_alive(lane);
  lane->launched = true;
  atomic_store(&lane->launch_error, 0);
  pthread_mutex_unlock(&poller.lock);

  if (needs_thread) {
    sluice_call_on_main_thread(launch, lane);
  }
  sluice_poller_tick();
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
      move_home(task, NULL);
      break;
    }
  }
  pthread_mutex_unlock(&poller.lock);
}

/* Only the lane's own thread writes `current`. */
bool sluice_poller_is_within(const sluice_task *task) {
  return this_lane != NULL && this_lane->current == task;
}

bool sluice_poller_remove(sluice_task *task) {
  sluice_poller_cancel(task);
  pthread_mutex_lock(&poller.lock);
  bool within_turn = sluice_poller_is_within(task);
  if (within_turn) {
    this_lane->current = NULL;
  }
  while (!within_turn && task->running_on != NULL) {
    wait_for_a_turn_to_end();
  }
  pthread_mutex_unlock(&poller.lock);
  return !within_turn;
}

bool sluice_poller_request_turn(sluice_task *task) {
  pthread_mutex_lock(&poller.lock);
  if (task->running_on == NULL && task->finished_round == poller.round) {
    task->finished_round--;
    sluice_poller_tick();
  }
  pthread_mutex_unlock(&poller.lock);
  return true;
}

void sluice_poller_tick(void) {
  sluice_signal_raise(&poller.ticks);
}

uint32_t sluice_poller_ticks(void) {
  return atomic_load(&poller.ticks);
}

void sluice_poller_await_tick(uint32_t seen, int64_t timeout_ns) {
  sluice_signal_wait(&poller.ticks, seen, min_i64(timeout_ns, IDLE_PERIOD_NS));
}

void sluice_poller_set_hand_driven(bool hand_driven) {
  atomic_store(&poller.hand_driven, hand_driven);
}

static bool round_is_over(void) {
  for (const sluice_lane *lane = poller.lanes; lane < poller.lanes + LANE_COUNT; lane++) {
    if (lane->in_turn) {
      return false; /* Perhaps for a task that has just left the list. */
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
  sluice_poller_tick();
  while (!round_is_over()) {
    wait_for_a_turn_to_end();
  }
  pthread_mutex_unlock(&poller.lock);
}
