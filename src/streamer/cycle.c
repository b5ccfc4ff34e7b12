#include "streamer/cycle.h"

#include "base/arith.h"
#include "base/system.h"
#include "core/poller.h"

#define STARVED_RETRY_NS SLUICE_NS_PER_MS

/* An engine that is further behind its schedule than this does not try to catch up. */
#define MAX_LATENESS_NS (500 * SLUICE_NS_PER_MS)

int64_t sluice_pace_period_ns(sluice_pace pace, int32_t sample_rate) {
  static const int64_t PERCENT[] = {[SLUICE_PACE_NORMAL] = 100,
                                    [SLUICE_PACE_CRITICAL] = 0,
                                    [SLUICE_PACE_MORE] = 80,
                                    [SLUICE_PACE_LESS] = 125,
                                    [SLUICE_PACE_MUCH_LESS] = 200};
  int64_t percent = (unsigned)pace <= SLUICE_PACE_MUCH_LESS ? PERCENT[pace] : 100;
  return rescale(SLUICE_CYCLE_FRAMES, sample_rate, SLUICE_NS_PER_SECOND) * percent / 100;
}

static bool streams_are_ready(sluice_engine *engine) {
  return sluice_mixer_is_ready(&engine->mixer, SLUICE_CYCLE_FRAMES, atomic_load(&engine->own_rate));
}

static sluice_block render(sluice_cycle *cycle, sluice_engine *engine) {
  sluice_block block = {{cycle->block, SLUICE_CYCLE_FRAMES, atomic_load(&engine->own_channels)},
                        SLUICE_CYCLE_FRAMES,
                        atomic_load(&engine->own_rate),
                        engine->mixer.stop_count};
  engine->mixer.limits = atomic_load(&engine->limiting) == LIMITING_ON;
  sluice_mixer_render(&engine->mixer, &block);
  sluice_poller_tick();
  return block;
}

/* Returns: the slowest pace that a streamer asks for. */
static sluice_pace deliver(sluice_engine *engine, const sluice_tap_set *taps, const sluice_block *block) {
  sluice_engine_tap(engine, block);
  int64_t longest_ns = -1;
  sluice_pace slowest = SLUICE_PACE_NORMAL;
  for (sluice_tap *const *tap = taps->taps; tap < taps->taps + SLUICE_MAX_STREAMERS; tap++) {
    sluice_pace pace = *tap != NULL ? sluice_tap_deliver(*tap) : SLUICE_PACE_NORMAL;
    if (*tap != NULL && sluice_pace_period_ns(pace, block->sample_rate) > longest_ns) {
      longest_ns = sluice_pace_period_ns(pace, block->sample_rate);
      slowest = pace;
    }
  }
  return slowest;
}

sluice_cycle_result sluice_cycle_bake(sluice_cycle *cycle, sluice_engine *engine,
                                      const sluice_tap_set *taps) {
  if (!streams_are_ready(engine)) {
    return CYCLE_STARVED;
  }
  uint64_t position = atomic_load(&engine->mixer.rendered);
  sluice_block block = render(cycle, engine);
  block.frame_count =
      (int32_t)max_i64(0, min_i64(block.frame_count, distance(position, engine->mixer.sound_end)));
  deliver(engine, taps, &block);
  return block.frame_count == SLUICE_CYCLE_FRAMES ? CYCLE_RENDERED : CYCLE_ENDED;
}

void sluice_cycle_reset_schedule(sluice_cycle *cycle) {
  cycle->due_ns = sluice_now_ns();
  cycle->pace = SLUICE_PACE_NORMAL;
}

int64_t sluice_cycle_render_if_due(sluice_cycle *cycle, sluice_engine *engine, const sluice_tap_set *taps) {
  int32_t sample_rate = atomic_load(&engine->own_rate);
  int64_t now_ns = sluice_now_ns();
  int64_t due_ns = cycle->due_ns + sluice_pace_period_ns(cycle->pace, sample_rate);
  if (now_ns < due_ns) {
    return due_ns - now_ns;
  }
  /* While it runs faster than real time, for a streamer or to catch up, it waits for a stream that is short
   * of frames instead of causing an underrun. */
  int64_t normal_ns = sluice_pace_period_ns(SLUICE_PACE_NORMAL, sample_rate);
  bool is_early = now_ns - cycle->due_ns < normal_ns || now_ns - cycle->rendered_ns < normal_ns / 2;
  if (is_early && !streams_are_ready(engine)) {
    return STARVED_RETRY_NS;
  }
  cycle->due_ns = cycle->pace == SLUICE_PACE_CRITICAL || now_ns - due_ns > MAX_LATENESS_NS ? now_ns : due_ns;
  cycle->rendered_ns = now_ns;
  sluice_block block = render(cycle, engine);
  cycle->pace = deliver(engine, taps, &block);
  return 0;
}
