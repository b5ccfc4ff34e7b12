#include "core/engine.h"

#include "base/error.h"
#include "base/system.h"
#include "core/poller.h"
#include "device/endpoints.h"

static sluice_engine default_engine;

#define HANDOVER_POLL_NS 20000

/* Returns: whether the device may use the mixer. Either way, the caller must then clear `device_is_inside`.
 */
static bool enter_mixer(sluice_engine *engine) {
  atomic_store(&engine->device_is_inside, true);
  return atomic_load(&engine->drive) == DRIVE_DEVICE;
}

static void capture(void *context, int32_t port, const sluice_block *block) {
  sluice_engine *engine = context;
  if (enter_mixer(engine)) {
    sluice_mixer_capture(&engine->mixer, port, block);
  }
  atomic_store(&engine->device_is_inside, false);
}

void sluice_engine_tap(sluice_engine *engine, const sluice_block *block) {
  if (atomic_load(&engine->tap_count) > 0) {
    sluice_mixer_capture(&engine->mixer, SLUICE_MIX_PORT, block);
  }
}

static void fade_out(sluice_engine *engine, const sluice_block *block) {
  if (engine->device_was_sounding) {
    sluice_tail_start(&engine->tail, engine->last_frame, block->planes.channel_count,
                      fade_frames(block->sample_rate));
  }
  planes_clear(block->planes, block->frame_count);
  sluice_tail_mix(&engine->tail, block->planes, block->frame_count);
}

static void render(void *context, const sluice_block *block) {
  sluice_engine *engine = context;
  bool is_driving = enter_mixer(engine);
  if (is_driving) {
    sluice_block own = *block;
    own.stop_count +=
        atomic_load(&engine->return_count); /* A return to the device fades in, as after a stop. */
    engine->mixer.limits = atomic_load(&engine->limiting) != LIMITING_OFF;
    sluice_mixer_render(&engine->mixer, &own);
    sluice_engine_tap(engine, block);
    planes_get_frame(block->planes, block->frame_count - 1, engine->last_frame);
  } else {
    fade_out(engine, block);
  }
  engine->device_was_sounding = is_driving;
  atomic_store(&engine->device_is_inside, false);
  sluice_poller_tick();
}

static bool recover_from_trap(void *context) {
  sluice_engine *engine = context;
  bool may_retry = sluice_mixer_recover_from_trap(&engine->mixer);
  atomic_store(&engine->device_is_inside, false);
  return may_retry;
}

/* A browser repeats its status a few times a second, which is no reason to wake the tasks. */
static void changed(void *context) {
  sluice_engine *engine = context;
  sluice_device_snapshot device = sluice_device_read(engine->device);
  sluice_poller_set_hand_driven(device.hand_driven);
  if (atomic_exchange(&engine->device_changes_seen, device.change_count) != device.change_count) {
    sluice_poller_wake_all();
  }
  sluice_poller_tick();
}

static void run_tasks(void *context) {
  (void)context;
  sluice_poller_run_round();
}

/* This is only for builds without threads, where no voice can be detached while it is being read. */
static sluice_voice *sounding_voice(sluice_engine *engine, int32_t slot) {
  sluice_voice *voice = atomic_load(&engine->mixer.slots[slot].voice);
  return voice != NULL && voice->direction == SLUICE_OUTPUT && voice->sounding ? voice : NULL;
}

static bool would_underrun(void *context, int32_t frame_count) {
  for (int32_t slot = 0; slot < SLUICE_MAX_STREAMS; slot++) {
    const sluice_voice *voice = sounding_voice(context, slot);
    if (voice != NULL && voice->hooks.is_ready != NULL &&
        !voice->hooks.is_ready(voice->hooks.context, sluice_voice_demand(voice, frame_count))) {
      return true;
    }
  }
  return false;
}

static void count_underrun(void *context) {
  for (int32_t slot = 0; slot < SLUICE_MAX_STREAMS; slot++) {
    sluice_voice *voice = sounding_voice(context, slot);
    if (voice != NULL) {
      sluice_voice_count_xrun(voice);
    }
  }
}

/* A static initializer would put the whole mixer, which is mostly zeros, into the program's file. */
static void init_default_engine(void) {
  sluice_engine *engine = &default_engine;
  engine->device = sluice_default_device();
  engine->client = (sluice_device_client){engine,  capture,   render,         recover_from_trap,
                                          changed, run_tasks, would_underrun, count_underrun};
  pthread_mutex_init(&engine->lock, NULL);
  sluice_endpoints_set_listener(sluice_poller_wake_all);
}

sluice_engine *sluice_default_engine(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, init_default_engine);
  return &default_engine;
}

void sluice_engine_init(sluice_engine *engine, const sluice_engine_config *config) {
  engine->bakes = config->baking;
  engine->speaker_mask = config->speaker_mask;
  atomic_init(&engine->drive, DRIVE_STOPPED);
  atomic_init(&engine->own_rate, config->sample_rate);
  atomic_init(&engine->own_channels, config->channel_count);
  pthread_mutex_init(&engine->lock, NULL);
}

sluice_device_snapshot sluice_engine_read(sluice_engine *engine) {
  sluice_drive drive = atomic_load(&engine->drive);
  sluice_device_snapshot snapshot = {0};
  if (engine->device != NULL) {
    snapshot = sluice_device_read(engine->device);
  }
  if (drive != DRIVE_DEVICE) {
    snapshot.timebase = TIMEBASE_FRAME_COUNT;
    snapshot.status =
        (sluice_device_status){.state = drive == DRIVE_OWN ? SLUICE_DEVICE_RUNNING : SLUICE_DEVICE_SUSPENDED,
                               .sample_rate = atomic_load(&engine->own_rate),
                               .channel_count = atomic_load(&engine->own_channels),
                               .burst_frames = SLUICE_CYCLE_FRAMES};
  }
  return snapshot;
}

static bool is_on_device(const sluice_engine *engine) {
  return atomic_load(&engine->drive) == DRIVE_DEVICE;
}

sluice_result sluice_engine_set_drive(sluice_engine *engine, sluice_drive drive,
                                      const sluice_device_status *format) {
  pthread_mutex_lock(&engine->lock);
  bool leaves = is_on_device(engine) && drive != DRIVE_DEVICE;
  bool returns = !is_on_device(engine) && drive == DRIVE_DEVICE;
  sluice_result result =
      returns && engine->stream_count > 0 ? engine->device->start(&engine->client) : SLUICE_OK;
  if (result == SLUICE_OK) {
    atomic_store(&engine->own_rate, format->sample_rate);
    atomic_store(&engine->own_channels, format->channel_count);
    atomic_fetch_add(&engine->return_count, returns);
    atomic_store(&engine->drive, drive);
  }
  if (leaves && engine->stream_count > 0) {
    engine->device->stop();
  }
  pthread_mutex_unlock(&engine->lock);
  while (leaves && atomic_load(&engine->device_is_inside)) {
    sluice_sleep(HANDOVER_POLL_NS);
  }
  sluice_poller_wake_all();
  sluice_poller_tick();
  return result;
}

sluice_result sluice_engine_set_limiter(sluice_engine *engine, bool is_on) {
  if (!sluice_check_not_null("engine", engine != NULL)) {
    return SLUICE_ERROR_NULL;
  }
  atomic_store(&engine->limiting, is_on ? LIMITING_ON : LIMITING_OFF);
  return SLUICE_OK;
}

int64_t sluice_engine_get_limited_frames(const sluice_engine *engine) {
  return sluice_check_not_null("engine", engine != NULL) ? atomic_load(&engine->mixer.limited_frames)
                                                         : SLUICE_ERROR_NULL;
}

sluice_slot *sluice_engine_add_stream(sluice_engine *engine) {
  pthread_mutex_lock(&engine->lock);
  sluice_slot *slot = sluice_mixer_reserve(&engine->mixer);
  if (slot == NULL) {
    sluice_fail(SLUICE_ERROR_NO_FREE_HANDLES, "%d streams are open, which is the limit; close one first",
                SLUICE_MAX_STREAMS);
  } else if (!is_on_device(engine) || engine->device->start(&engine->client) == SLUICE_OK) {
    engine->stream_count++;
  } else {
    sluice_mixer_unreserve(slot);
    slot = NULL;
  }
  pthread_mutex_unlock(&engine->lock);
  return slot;
}

void sluice_engine_remove_stream(sluice_engine *engine, sluice_slot *slot) {
  pthread_mutex_lock(&engine->lock);
  sluice_mixer_unreserve(slot);
  if (--engine->stream_count == 0 && is_on_device(engine)) {
    engine->device->stop();
  }
  pthread_mutex_unlock(&engine->lock);
}
