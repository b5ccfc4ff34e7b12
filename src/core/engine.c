#include "core/engine.h"

#include "base/error.h"
#include "core/poller.h"

static sluice_engine default_engine;

static void capture(void *context, int32_t port, const sluice_block *block) {
  sluice_engine *engine = context;
  sluice_mixer_capture(&engine->mixer, port, block);
}

static void render(void *context, const sluice_block *block) {
  sluice_engine *engine = context;
  sluice_mixer_render(&engine->mixer, block);
  sluice_poller_tick();
}

static bool abandoned(void *context) {
  sluice_engine *engine = context;
  return sluice_mixer_abandon(&engine->mixer);
}

static void changed(void *context) {
  sluice_engine *engine = context;
  sluice_poller_set_hand_driven(sluice_device_read(engine->device).hand_driven);
  sluice_poller_tick();
}

static void catch_up(void *context) {
  (void)context;
  sluice_poller_run_round();
}

/* An initializer would put the whole mixer, zeros and all, into the program's data. */
static void init_default_engine(void) {
  sluice_engine *engine = &default_engine;
  engine->device = sluice_default_device();
  engine->client = (sluice_device_client){engine, capture, render, abandoned, changed, catch_up};
  pthread_mutex_init(&engine->lock, NULL);
}

sluice_engine *sluice_default_engine(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, init_default_engine);
  return &default_engine;
}

sluice_slot *sluice_engine_join(sluice_engine *engine) {
  pthread_mutex_lock(&engine->lock);
  sluice_slot *slot = sluice_mixer_reserve(&engine->mixer);
  if (slot == NULL) {
    sluice_fail(SLUICE_ERROR_NO_FREE_HANDLES, "%d streams are open, which is the limit; close one first",
                SLUICE_MAX_STREAMS);
  } else if (engine->device->start(&engine->client) == SLUICE_OK) {
    engine->stream_count++;
  } else {
    sluice_mixer_unreserve(slot);
    slot = NULL;
  }
  pthread_mutex_unlock(&engine->lock);
  return slot;
}

void sluice_engine_leave(sluice_engine *engine, sluice_slot *slot) {
  pthread_mutex_lock(&engine->lock);
  sluice_mixer_unreserve(slot);
  if (--engine->stream_count == 0) {
    engine->device->stop();
  }
  pthread_mutex_unlock(&engine->lock);
}
