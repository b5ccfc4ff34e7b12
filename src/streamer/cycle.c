/* Rendering without a device: in real time at the streamers' pace, or as fast as the streams allow. */
#include <stdlib.h>

#include "base/arith.h"
#include "base/error.h"
#include "base/system.h"
#include "core/poller.h"
#include "streamer/outputs.h"

#define YIELD_NAP_NS 50000
#define STARVED_NAP_NS SLUICE_NS_PER_MS

/* An engine that is further behind than this does not make up the time. */
#define MAX_ARREARS_NS (500 * SLUICE_NS_PER_MS)

int64_t sluice_pace_period_ns(sluice_pace pace, int32_t sample_rate) {
  static const int64_t PERCENT[] = {[SLUICE_PACE_NORMAL] = 100,
                                    [SLUICE_PACE_CRITICAL] = 0,
                                    [SLUICE_PACE_MORE] = 80,
                                    [SLUICE_PACE_LESS] = 125,
                                    [SLUICE_PACE_MUCH_LESS] = 200};
  int64_t percent = (unsigned)pace <= SLUICE_PACE_MUCH_LESS ? PERCENT[pace] : 100;
  return rescale(SLUICE_CYCLE_FRAMES, sample_rate, SLUICE_NS_PER_SECOND) * percent / 100;
}

static int32_t rate_of(const sluice_outputs *outputs) {
  return atomic_load(&outputs->engine->own_rate);
}

static bool streams_are_ready(const sluice_outputs *outputs) {
  return sluice_mixer_is_ready(&outputs->engine->mixer, SLUICE_CYCLE_FRAMES, rate_of(outputs));
}

static sluice_block render(sluice_outputs *outputs) {
  sluice_engine *engine = outputs->engine;
  sluice_block block = {{outputs->block, SLUICE_CYCLE_FRAMES, atomic_load(&engine->own_channels)},
                        SLUICE_CYCLE_FRAMES,
                        rate_of(outputs),
                        engine->mixer.stop_count};
  sluice_mixer_render(&engine->mixer, &block);
  sluice_poller_tick();
  return block;
}

static void deliver(sluice_outputs *outputs, const sluice_block *block) {
  sluice_engine_tap(outputs->engine, block);
  int64_t longest_ns = -1;
  outputs->pace = SLUICE_PACE_NORMAL;
  for (sluice_tap **tap = outputs->taps; tap < outputs->taps + SLUICE_MAX_STREAMERS; tap++) {
    sluice_pace pace = *tap != NULL ? sluice_tap_deliver(*tap) : SLUICE_PACE_NORMAL;
    if (*tap != NULL && sluice_pace_period_ns(pace, block->sample_rate) > longest_ns) {
      longest_ns = sluice_pace_period_ns(pace, block->sample_rate);
      outputs->pace = pace;
    }
  }
}

sluice_cycle_result sluice_bake_cycle(sluice_outputs *outputs) {
  if (!streams_are_ready(outputs)) {
    return CYCLE_STARVED;
  }
  sluice_mixer *mixer = &outputs->engine->mixer;
  uint64_t position = atomic_load(&mixer->rendered);
  sluice_block block = render(outputs);
  block.frame_count = (int32_t)max_i64(0, min_i64(block.frame_count, distance(position, mixer->sound_end)));
  deliver(outputs, &block);
  if (block.frame_count == SLUICE_CYCLE_FRAMES) {
    return CYCLE_DONE;
  }
  /* Without a thread of its own, the engine runs in sluice_engine_bake(), which now returns. */
  outputs->bake_end = outputs->wants_thread ? BAKE_END_UNREPORTED : BAKE_END_REPORTED;
  sluice_outputs_stop(outputs);
  return CYCLE_ENDED;
}

/* Returns: how long to wait before it is called again. */
static int64_t keep_time(sluice_outputs *outputs) {
  int64_t now_ns = sluice_now_ns();
  int64_t due_ns = outputs->last_ns + sluice_pace_period_ns(outputs->pace, rate_of(outputs));
  int64_t usual_ns = outputs->last_ns + sluice_pace_period_ns(SLUICE_PACE_NORMAL, rate_of(outputs));
  if (now_ns < due_ns) {
    return due_ns - now_ns;
  }
  /* Hurrying, or making up time, is no reason to run a stream dry. */
  bool is_ahead = now_ns < usual_ns || now_ns - outputs->rendered_ns < (usual_ns - outputs->last_ns) / 2;
  if (is_ahead && !streams_are_ready(outputs)) {
    return STARVED_NAP_NS;
  }
  outputs->last_ns =
      outputs->pace == SLUICE_PACE_CRITICAL || now_ns - due_ns > MAX_ARREARS_NS ? now_ns : due_ns;
  outputs->rendered_ns = now_ns;
  sluice_block block = render(outputs);
  deliver(outputs, &block);
  return 0;
}

void sluice_outputs_yield(sluice_outputs *outputs) {
  pthread_mutex_unlock(&outputs->lock);
  while (atomic_load(&outputs->callers) > 0) {
    sluice_sleep(YIELD_NAP_NS);
  }
}

void sluice_outputs_free(sluice_outputs *outputs) {
  pthread_mutex_destroy(&outputs->lock);
  free(outputs);
}

static void *run(void *argument) {
  sluice_outputs *outputs = argument;
  sluice_within_engine = true;
  pthread_mutex_lock(&outputs->lock);
  while (outputs->wants_thread) {
    uint32_t ticks = sluice_poller_ticks();
    int64_t wait_ns = 0;
    if (!outputs->engine->bakes) {
      wait_ns = keep_time(outputs);
    } else if (sluice_bake_cycle(outputs) == CYCLE_STARVED) {
      wait_ns = INT64_MAX;
    }
    sluice_outputs_yield(outputs);
    if (wait_ns > 0) {
      sluice_poller_await_tick(ticks, wait_ns);
    }
    pthread_mutex_lock(&outputs->lock);
  }
  outputs->has_thread = false;
  bool is_orphan = outputs->engine == NULL;
  pthread_mutex_unlock(&outputs->lock);
  if (is_orphan) {
    sluice_outputs_free(outputs);
  }
  return NULL;
}

sluice_result sluice_outputs_launch(sluice_outputs *outputs) {
  int error = outputs->has_thread ? 0 : sluice_spawn(run, outputs);
  if (error != 0) {
    return sluice_fail(SLUICE_ERROR_UNAVAILABLE, "could not start a thread for the engine: %s",
                       strerror(error));
  }
  outputs->has_thread = true;
  return SLUICE_OK;
}
