/* The calls of sluice/engine.h. */
#include "streamer/outputs.h"

#include <stdlib.h>

#include "base/arith.h"
#include "base/error.h"
#include "base/system.h"
#include "core/poller.h"
#include "stream/stream.h"
#include "streamer/sink.h"

#define MAX_BUFFER_MS 600000

static sluice_outputs default_outputs;

static void init_default_outputs(void) {
  pthread_mutex_init(&default_outputs.lock, NULL);
  atomic_init(&default_outputs.is_started, true);
  default_outputs.use_device = true;
  default_outputs.engine = sluice_default_engine();
  default_outputs.engine->outputs = &default_outputs;
}

/* Returns: the engine's outputs, or NULL with the last error set if this thread may not have them. */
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
    atomic_fetch_add(&outputs->callers, 1);
    pthread_mutex_lock(&outputs->lock);
    atomic_fetch_sub(&outputs->callers, 1);
    sluice_within_engine = true;
  }
  return outputs;
}

static sluice_result leave(sluice_outputs *outputs, sluice_result result) {
  sluice_within_engine = false;
  pthread_mutex_unlock(&outputs->lock);
  return result;
}

static sluice_result set_drive(sluice_outputs *outputs, sluice_drive drive, bool with_thread) {
  sluice_device_status format = sluice_engine_expect(outputs->engine);
  bool wants_thread = drive == DRIVE_OWN && with_thread;
  sluice_result result = wants_thread ? sluice_outputs_launch(outputs) : SLUICE_OK;
  result = result == SLUICE_OK ? sluice_engine_set_drive(outputs->engine, drive, &format) : result;
  if (result == SLUICE_OK) {
    if (!outputs->wants_thread) {
      outputs->last_ns = sluice_now_ns();
      outputs->pace = SLUICE_PACE_NORMAL;
    }
    outputs->wants_thread = wants_thread;
  }
  return result;
}

void sluice_outputs_stop(sluice_outputs *outputs) {
  set_drive(outputs, DRIVE_STOPPED, false);
  if (outputs->engine->bakes) {
    sluice_mixer_cancel_fade_outs(&outputs->engine->mixer); /* Or it would open the next bake. */
  }
  for (int32_t index = 0; index < SLUICE_MAX_STREAMERS; index++) {
    if (outputs->taps[index] != NULL) {
      sluice_tap_close(outputs->taps[index]);
    }
  }
  atomic_store(&outputs->is_started, false);
  sluice_poller_tick();
}

static sluice_result start(sluice_outputs *outputs, bool with_thread) {
  sluice_result result = SLUICE_OK;
  outputs->bake_end = BAKE_NOT_ENDED;
  for (int32_t index = 0;
       result == SLUICE_OK && !atomic_load(&outputs->is_started) && index < SLUICE_MAX_STREAMERS; index++) {
    result = outputs->taps[index] != NULL ? sluice_tap_open(outputs->taps[index]) : SLUICE_OK;
  }
  result = result == SLUICE_OK
               ? set_drive(outputs, outputs->use_device ? DRIVE_DEVICE : DRIVE_OWN, with_thread)
               : result;
  if (result != SLUICE_OK) {
    sluice_error error = *sluice_last_error();
    sluice_outputs_stop(outputs);
    return sluice_fail_again(&error);
  }
  atomic_store(&outputs->is_started, true);
  return SLUICE_OK;
}

static bool resume_bake(sluice_engine *engine) {
  sluice_outputs *outputs = enter(engine);
  if (outputs == NULL) {
    return false;
  }
  if (outputs->bake_end == BAKE_END_UNREPORTED &&
      (atomic_load(&outputs->waiters) > 0 || start(outputs, true) != SLUICE_OK)) {
    outputs->bake_end = BAKE_END_REPORTED;
  }
  bool may_go_on = outputs->bake_end == BAKE_NOT_ENDED;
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
  sluice_outputs_stop(outputs);
  for (int32_t index = 0; index < SLUICE_MAX_STREAMERS; index++) {
    sluice_tap_destroy(outputs->taps[index]);
  }
  pthread_mutex_destroy(&engine->lock);
  free(engine);
  outputs->engine = NULL;
  bool has_thread = outputs->has_thread;
  leave(outputs, SLUICE_OK);
  if (!has_thread) {
    sluice_outputs_free(outputs);
  }
  return SLUICE_OK;
}

void sluice_output_init(sluice_output *output) {
  if (output != NULL) {
    *output = (sluice_output){.quality = SLUICE_QUALITY_MEDIUM, .buffer_ms = 2000};
  }
}

static sluice_tap *find_tap(sluice_tap *const *taps, const sluice_streamer *streamer) {
  for (int32_t index = 0; index < SLUICE_MAX_STREAMERS; index++) {
    if (taps[index] != NULL && sluice_tap_streamer(taps[index]) == streamer) {
      return taps[index];
    }
  }
  return NULL;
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

/* Fills `taps` with those that stay and with new ones, which are open if the engine is started. */
static sluice_result gather_taps(sluice_outputs *outputs, const sluice_output *output, sluice_tap **taps) {
  for (int32_t index = 0; index < SLUICE_MAX_STREAMERS; index++) {
    sluice_streamer *streamer = output->streamers[index];
    if (find_tap(taps, streamer) != NULL) {
      return sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT, "streamers[%d] is in the output twice", (int)index);
    }
    taps[index] = find_tap(outputs->taps, streamer);
    if (streamer != NULL && taps[index] == NULL) {
      taps[index] = sluice_tap_create(outputs->engine, streamer, output);
      if (taps[index] == NULL ||
          (atomic_load(&outputs->is_started) && sluice_tap_open(taps[index]) != SLUICE_OK)) {
        return sluice_last_error()->code;
      }
    }
  }
  return SLUICE_OK;
}

static void destroy_taps_but(sluice_tap *const *taps, sluice_tap *const *kept) {
  for (int32_t index = 0; index < SLUICE_MAX_STREAMERS; index++) {
    if (taps[index] != NULL && find_tap(kept, sluice_tap_streamer(taps[index])) != taps[index]) {
      sluice_tap_destroy(taps[index]);
    }
  }
}

sluice_result sluice_engine_set_output(sluice_engine *engine, const sluice_output *output) {
  sluice_outputs *outputs = enter(engine);
  if (outputs == NULL) {
    return sluice_last_error()->code;
  }
  sluice_tap *taps[SLUICE_MAX_STREAMERS] = {0};
  sluice_result result =
      check_output(engine, output) ? gather_taps(outputs, output, taps) : sluice_last_error()->code;
  if (result == SLUICE_OK && atomic_load(&outputs->is_started) && output->use_device != outputs->use_device) {
    result = set_drive(outputs, output->use_device ? DRIVE_DEVICE : DRIVE_OWN, true);
  }
  if (result != SLUICE_OK) {
    sluice_error error = *sluice_last_error();
    destroy_taps_but(taps, outputs->taps);
    return leave(outputs, sluice_fail_again(&error));
  }
  destroy_taps_but(outputs->taps, taps);
  memcpy(outputs->taps, taps, sizeof taps);
  outputs->use_device = output->use_device;
  return leave(outputs, SLUICE_OK);
}

sluice_result sluice_engine_start(sluice_engine *engine) {
  sluice_outputs *outputs = enter(engine);
  return outputs == NULL ? sluice_last_error()->code : leave(outputs, start(outputs, true));
}

sluice_result sluice_engine_stop(sluice_engine *engine) {
  sluice_outputs *outputs = enter(engine);
  if (outputs == NULL) {
    return sluice_last_error()->code;
  }
  sluice_outputs_stop(outputs);
  outputs->bake_end = BAKE_NOT_ENDED;
  return leave(outputs, SLUICE_OK);
}

/* Sleeps until there may be news. Returns: false, at once, if it has waited long enough or may not wait. */
static bool await_news(uint32_t ticks, int64_t began_ns, int64_t timeout_ns) {
  int64_t left_ns = sluice_may_wait() && timeout_ns > 0 ? timeout_ns - (sluice_now_ns() - began_ns) : 0;
  if (left_ns > 0) {
    sluice_poller_await_tick(ticks, left_ns);
  }
  return left_ns > 0;
}

sluice_result sluice_engine_wait(sluice_engine *engine, int64_t timeout_ns) {
  sluice_outputs *outputs = outputs_of(engine);
  if (outputs == NULL) {
    return sluice_last_error()->code;
  }
  sluice_result result = SLUICE_OK;
  int64_t began_ns = sluice_now_ns();
  atomic_fetch_add(&outputs->waiters, 1);
  for (uint32_t ticks = sluice_poller_ticks(); result == SLUICE_OK && atomic_load(&outputs->is_started);
       ticks = sluice_poller_ticks()) {
    if (!await_news(ticks, began_ns, timeout_ns)) {
      result = sluice_fail(SLUICE_ERROR_TIMEOUT, "the engine is still running");
    }
  }
  if (result == SLUICE_OK) {
    atomic_compare_exchange_strong(&outputs->bake_end, &(sluice_bake_end){BAKE_END_UNREPORTED},
                                   BAKE_END_REPORTED);
  }
  atomic_fetch_sub(&outputs->waiters, 1);
  return result;
}

sluice_result sluice_engine_bake(sluice_engine *engine, int64_t timeout_ns) {
  sluice_outputs *outputs = enter(engine);
  if (outputs == NULL) {
    return sluice_last_error()->code;
  }
  sluice_result result =
      engine->bakes
          ? start(outputs, false)
          : sluice_fail(SLUICE_ERROR_INVALID_STATE, "the engine keeps real time; create one with baking set");
  for (int64_t fed_ns = sluice_now_ns(); result == SLUICE_OK && atomic_load(&outputs->is_started);) {
    uint32_t ticks = sluice_poller_ticks();
    bool is_starved = sluice_bake_cycle(outputs) == CYCLE_STARVED;
    sluice_outputs_yield(outputs);
    if (!is_starved) {
      fed_ns = sluice_now_ns();
    } else if (!await_news(ticks, fed_ns, timeout_ns)) {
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
  const sluice_tap *tap = find_tap(outputs->taps, streamer);
  if (tap == NULL) {
    return leave(outputs,
                 sluice_fail(SLUICE_ERROR_INVALID_HANDLE, "the streamer is not an output of this engine"));
  }
  *status = sluice_tap_status(tap);
  return leave(outputs, SLUICE_OK);
}
