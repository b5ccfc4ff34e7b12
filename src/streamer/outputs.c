/* The calls of sluice/engine.h. This file alone holds an engine's run state: it starts and stops the engine,
 * and runs the thread that renders for it when no device does. */
#include <stdlib.h>
#include <string.h>

#include "base/arith.h"
#include "base/error.h"
#include "base/system.h"
#include "core/poller.h"
#include "streamer/cycle.h"

#define MAX_BUFFER_MS 600000
#define YIELD_SLEEP_NS 50000

typedef enum run_state {
  STOPPED, /* By the program, or never started. */
  RUNNING,
  BAKE_ENDED,       /* The bake has run out of sound. A stream's sink that has more may resume it. */
  BAKE_END_REPORTED /* The program has been told of that end, so only the program may start it again. */
} run_state;

typedef struct sluice_outputs {
  /* The lock guards every field that is not atomic, and is held through each cycle. So a caller that has it
   * knows that no cycle is under way, and never has to join the thread, which a browser may not have started.
   */
  pthread_mutex_t lock;
  _Atomic int32_t lock_waiters; /* Between two cycles, the renderer lets these callers have the lock first. */
  _Atomic int32_t stop_waiters; /* The calls of sluice_engine_wait() in progress. */
  /* Written under the lock, except that sluice_engine_wait() turns BAKE_ENDED into BAKE_END_REPORTED. */
  _Atomic run_state state;

  sluice_engine *engine; /* NULL once the engine has been destroyed. The thread then frees this struct. */
  bool use_device;
  bool wants_thread;
  bool has_thread;
  sluice_tap_set taps;
  sluice_cycle cycle;
} sluice_outputs;

static sluice_outputs default_outputs;

static void init_default_outputs(void) {
  pthread_mutex_init(&default_outputs.lock, NULL);
  atomic_init(&default_outputs.state, RUNNING);
  default_outputs.use_device = true;
  default_outputs.engine = sluice_default_engine();
  default_outputs.engine->outputs = &default_outputs;
}

/* Returns: the engine's outputs, or NULL with the last error set if this thread may not call the engine. */
static sluice_outputs *outputs_of(sluice_engine *engine) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  if (!sluice_check_not_null("engine", engine != NULL)) {
    return NULL;
  }
  if (sluice_on_audio_thread || sluice_within_engine) {
    sluice_fail(SLUICE_ERROR_INVALID_STATE,
                "an engine cannot be called from a streamer, or from a callback that an engine makes");
    return NULL;
  }
  pthread_once(&once, init_default_outputs);
  return engine->outputs;
}

static sluice_outputs *enter(sluice_engine *engine) {
  sluice_outputs *outputs = outputs_of(engine);
  if (outputs != NULL) {
    atomic_fetch_add(&outputs->lock_waiters, 1);
    pthread_mutex_lock(&outputs->lock);
    atomic_fetch_sub(&outputs->lock_waiters, 1);
    sluice_within_engine = true;
  }
  return outputs;
}

static sluice_result leave(sluice_outputs *outputs, sluice_result result) {
  sluice_within_engine = false;
  pthread_mutex_unlock(&outputs->lock);
  return result;
}

/* Between cycles: unlocks, and waits until the callers that want the lock have had it. */
static void yield_lock(sluice_outputs *outputs) {
  pthread_mutex_unlock(&outputs->lock);
  while (atomic_load(&outputs->lock_waiters) > 0) {
    sluice_sleep(YIELD_SLEEP_NS);
  }
}

static bool is_running(const sluice_outputs *outputs) {
  return atomic_load(&outputs->state) == RUNNING;
}

static void free_outputs(sluice_outputs *outputs) {
  pthread_mutex_destroy(&outputs->lock);
  free(outputs);
}

/* Ends the rendering, closes the streamers, and then enters `state`. */
static void stop(sluice_outputs *outputs, run_state state) {
  sluice_device_status format = sluice_engine_expected_format(outputs->engine);
  sluice_engine_set_drive(outputs->engine, DRIVE_STOPPED, &format);
  outputs->wants_thread = false;
  if (outputs->engine->bakes) {
    sluice_mixer_cancel_fade_outs(&outputs->engine->mixer); /* A fade-out must not open the next bake. */
  }
  sluice_tap_set_close(&outputs->taps);
  atomic_store(&outputs->state, state);
  sluice_poller_tick();
}

/* Bakes one cycle, and stops in `end_state` if it is the last. Returns: false if a stream is short of frames.
 */
static bool bake_cycle(sluice_outputs *outputs, run_state end_state) {
  sluice_cycle_result result = sluice_cycle_bake(&outputs->cycle, outputs->engine, &outputs->taps);
  if (result == CYCLE_ENDED) {
    stop(outputs, end_state);
  }
  return result != CYCLE_STARVED;
}

static void *run_thread(void *argument) {
  sluice_outputs *outputs = argument;
  sluice_within_engine = true;
  pthread_mutex_lock(&outputs->lock);
  while (outputs->wants_thread) {
    uint32_t ticks = sluice_poller_ticks();
    int64_t wait_ns = 0;
    if (!outputs->engine->bakes) {
      wait_ns = sluice_cycle_render_if_due(&outputs->cycle, outputs->engine, &outputs->taps);
    } else if (!bake_cycle(outputs, BAKE_ENDED)) {
      wait_ns = INT64_MAX;
    }
    yield_lock(outputs);
    if (wait_ns > 0) {
      sluice_poller_await_tick(ticks, wait_ns);
    }
    pthread_mutex_lock(&outputs->lock);
  }
  outputs->has_thread = false;
  bool is_orphan = outputs->engine == NULL;
  pthread_mutex_unlock(&outputs->lock);
  if (is_orphan) {
    free_outputs(outputs);
  }
  return NULL;
}

/* Hands the rendering to the device, or else to the engine's thread, or else to the caller. */
static sluice_result set_renderer(sluice_outputs *outputs, bool use_device, bool use_thread) {
  bool wants_thread = !use_device && use_thread;
  int error = wants_thread && !outputs->has_thread ? sluice_spawn(run_thread, outputs) : 0;
  if (error != 0) {
    return sluice_fail(SLUICE_ERROR_UNAVAILABLE, "could not start a thread for the engine: %s",
                       strerror(error));
  }
  outputs->has_thread = outputs->has_thread || wants_thread;
  sluice_device_status format = sluice_engine_expected_format(outputs->engine);
  sluice_result result =
      sluice_engine_set_drive(outputs->engine, use_device ? DRIVE_DEVICE : DRIVE_OWN, &format);
  if (result == SLUICE_OK) {
    if (!outputs->wants_thread) {
      sluice_cycle_reset_schedule(&outputs->cycle);
    }
    outputs->wants_thread = wants_thread;
  }
  return result;
}

/* After a failure the engine is in `failed_state`. */
static sluice_result start(sluice_outputs *outputs, bool use_thread, run_state failed_state) {
  if (sluice_tap_set_open(&outputs->taps) != SLUICE_OK ||
      set_renderer(outputs, outputs->use_device, use_thread) != SLUICE_OK) {
    sluice_error error = *sluice_last_error();
    stop(outputs, failed_state);
    return sluice_fail_again(&error);
  }
  atomic_store(&outputs->state, RUNNING);
  return SLUICE_OK;
}

/* Returns: whether the state was BAKE_ENDED, and is now `next`. */
static bool leave_bake_ended(sluice_outputs *outputs, run_state next) {
  return atomic_compare_exchange_strong(&outputs->state, &(run_state){BAKE_ENDED}, next);
}

static bool resume_bake(sluice_engine *engine) {
  sluice_outputs *outputs = enter(engine);
  if (outputs == NULL) {
    return false;
  }
  /* A call that is waiting for the end must get to see it. */
  if (atomic_load(&outputs->stop_waiters) > 0) {
    leave_bake_ended(outputs, BAKE_END_REPORTED);
  } else if (leave_bake_ended(outputs, RUNNING)) {
    start(outputs, true, BAKE_END_REPORTED);
  }
  bool may_go_on = atomic_load(&outputs->state) != BAKE_END_REPORTED;
  leave(outputs, SLUICE_OK);
  return may_go_on;
}

void sluice_engine_config_init(sluice_engine_config *config) {
  if (config != NULL) {
    *config = (sluice_engine_config){.sample_rate = 48000, .channel_count = 2};
  }
}

sluice_result sluice_engine_create(const sluice_engine_config *config, sluice_engine **engine) {
  if (!sluice_check_not_null("engine", engine != NULL)) {
    return SLUICE_ERROR_NULL;
  }
  *engine = NULL;
  if (!sluice_check_not_null("config", config != NULL) || !sluice_check_sample_rate(config->sample_rate) ||
      !sluice_check_channel_count(config->channel_count, SLUICE_MAX_CHANNELS) ||
      !sluice_check_speaker_mask(SLUICE_ERROR_ILLEGAL_ARGUMENT, config->speaker_mask, config->channel_count,
                                 false) ||
      !sluice_check_off_audio_thread("create", "an engine")) {
    return sluice_last_error()->code;
  }
  sluice_engine *made = aligned_alloc(_Alignof(sluice_engine), sizeof *made);
  sluice_outputs *outputs = calloc(1, sizeof *outputs);
  if (made == NULL || outputs == NULL) {
    free(made);
    free(outputs);
    return sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for an engine");
  }
  memset(made, 0, sizeof *made);
  sluice_engine_init(made, config);
  pthread_mutex_init(&outputs->lock, NULL);
  outputs->engine = made;
  made->outputs = outputs;
  made->resume_bake = resume_bake;
  *engine = made;
  return SLUICE_OK;
}

static bool check_may_destroy(const sluice_outputs *outputs) {
  sluice_engine *engine = outputs->engine;
  pthread_mutex_lock(&engine->lock);
  int streams = engine->stream_count - atomic_load(&engine->tap_count);
  pthread_mutex_unlock(&engine->lock);
  if (outputs == &default_outputs) {
    sluice_fail(SLUICE_ERROR_INVALID_STATE, "the default engine cannot be destroyed");
  } else if (streams > 0) {
    sluice_fail(SLUICE_ERROR_INVALID_STATE, "the engine has %d open streams; close them first", streams);
  }
  return outputs != &default_outputs && streams == 0;
}

sluice_result sluice_engine_destroy(sluice_engine *engine) {
  if (engine == NULL) {
    return SLUICE_OK;
  }
  sluice_outputs *outputs = enter(engine);
  if (outputs == NULL || !check_may_destroy(outputs)) {
    return outputs == NULL ? SLUICE_ERROR_INVALID_STATE : leave(outputs, SLUICE_ERROR_INVALID_STATE);
  }
  stop(outputs, STOPPED);
  sluice_tap_set_destroy(&outputs->taps, &(sluice_tap_set){0});
  pthread_mutex_destroy(&engine->lock);
  free(engine);
  outputs->engine = NULL;
  bool has_thread = outputs->has_thread;
  leave(outputs, SLUICE_OK);
  if (!has_thread) {
    free_outputs(outputs);
  }
  return SLUICE_OK;
}

void sluice_output_init(sluice_output *output) {
  if (output != NULL) {
    *output = (sluice_output){.quality = SLUICE_QUALITY_MEDIUM, .buffer_ms = 2000};
  }
}

static bool check_output(const sluice_engine *engine, const sluice_output *output) {
  if (!sluice_check_not_null("output", output != NULL) || !sluice_check_quality(output->quality) ||
      !sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "buffer_ms", output->buffer_ms, 1, MAX_BUFFER_MS)) {
    return false;
  }
  if (output->use_device && engine->device == NULL) {
    sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT, "only the default engine can use the device");
    return false;
  }
  return true;
}

sluice_result sluice_engine_set_output(sluice_engine *engine, const sluice_output *output) {
  sluice_outputs *outputs = enter(engine);
  if (outputs == NULL) {
    return sluice_last_error()->code;
  }
  sluice_tap_set taps = {0};
  sluice_result result = check_output(engine, output)
                             ? sluice_tap_set_build(&taps, &outputs->taps, engine, output)
                             : sluice_last_error()->code;
  if (result == SLUICE_OK && is_running(outputs)) {
    result = sluice_tap_set_open(&taps);
  }
  if (result == SLUICE_OK && is_running(outputs) && output->use_device != outputs->use_device) {
    result = set_renderer(outputs, output->use_device, true);
  }
  if (result != SLUICE_OK) {
    sluice_error error = *sluice_last_error();
    sluice_tap_set_destroy(&taps, &outputs->taps);
    return leave(outputs, sluice_fail_again(&error));
  }
  sluice_tap_set_destroy(&outputs->taps, &taps);
  outputs->taps = taps;
  outputs->use_device = output->use_device;
  return leave(outputs, SLUICE_OK);
}

sluice_result sluice_engine_start(sluice_engine *engine) {
  sluice_outputs *outputs = enter(engine);
  return outputs == NULL ? sluice_last_error()->code : leave(outputs, start(outputs, true, STOPPED));
}

sluice_result sluice_engine_stop(sluice_engine *engine) {
  sluice_outputs *outputs = enter(engine);
  if (outputs == NULL) {
    return sluice_last_error()->code;
  }
  stop(outputs, STOPPED);
  return leave(outputs, SLUICE_OK);
}

/* Sleeps until something may have changed.
 * Returns: false, at once, if the time-out has passed or this thread may not wait. */
static bool await_change(uint32_t ticks, int64_t began_ns, int64_t timeout_ns) {
  int64_t left_ns = sluice_may_wait() && timeout_ns > 0 ? timeout_ns - (sluice_now_ns() - began_ns) : 0;
  if (left_ns > 0) {
    sluice_poller_await_tick(ticks, left_ns);
  }
  return left_ns > 0;
}

/* Returns: whether the engine is stopped. If a bake has ended, that end now counts as reported. */
static bool report_stop(sluice_outputs *outputs) {
  run_state seen = BAKE_ENDED;
  atomic_compare_exchange_strong(&outputs->state, &seen, BAKE_END_REPORTED);
  return seen != RUNNING;
}

sluice_result sluice_engine_wait(sluice_engine *engine, int64_t timeout_ns) {
  sluice_outputs *outputs = outputs_of(engine);
  if (outputs == NULL) {
    return sluice_last_error()->code;
  }
  sluice_result result = SLUICE_OK;
  int64_t began_ns = sluice_now_ns();
  atomic_fetch_add(&outputs->stop_waiters, 1);
  for (uint32_t ticks = sluice_poller_ticks(); result == SLUICE_OK && !report_stop(outputs);
       ticks = sluice_poller_ticks()) {
    if (!await_change(ticks, began_ns, timeout_ns)) {
      result = sluice_fail(SLUICE_ERROR_TIMEOUT, "the engine is still running");
    }
  }
  atomic_fetch_sub(&outputs->stop_waiters, 1);
  return result;
}

sluice_result sluice_engine_bake(sluice_engine *engine, int64_t timeout_ns) {
  sluice_outputs *outputs = enter(engine);
  if (outputs == NULL) {
    return sluice_last_error()->code;
  }
  sluice_result result =
      engine->bakes
          ? start(outputs, false, STOPPED)
          : sluice_fail(SLUICE_ERROR_INVALID_STATE, "the engine keeps real time; create one with baking set");
  for (int64_t fed_ns = sluice_now_ns(); result == SLUICE_OK && is_running(outputs);) {
    uint32_t ticks = sluice_poller_ticks();
    bool is_starved = !bake_cycle(outputs, BAKE_END_REPORTED);
    yield_lock(outputs);
    if (!is_starved) {
      fed_ns = sluice_now_ns();
    } else if (!await_change(ticks, fed_ns, timeout_ns)) {
      result = sluice_fail(SLUICE_ERROR_TIMEOUT,
                           "a started stream has too few frames; write more to it, or stop it");
    }
    pthread_mutex_lock(&outputs->lock);
  }
  return leave(outputs, result);
}

sluice_result sluice_engine_get_streamer_status(sluice_engine *engine, const sluice_streamer *streamer,
                                                sluice_streamer_status *status) {
  sluice_outputs *outputs = sluice_check_not_null("status", status != NULL) ? enter(engine) : NULL;
  if (outputs == NULL) {
    return sluice_last_error()->code;
  }
  const sluice_tap *tap = sluice_tap_set_find(&outputs->taps, streamer);
  if (tap == NULL) {
    return leave(outputs,
                 sluice_fail(SLUICE_ERROR_INVALID_HANDLE, "the streamer is not an output of this engine"));
  }
  *status = sluice_tap_status(tap);
  return leave(outputs, SLUICE_OK);
}
