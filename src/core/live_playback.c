#include "core/live_playback.h"

#include "base/arith.h"
#include "core/join.h"
#include "core/supply.h"

/* A correction starts only if the queue covers this much beyond the stretcher's look-ahead. So it does not
 * start and stop with every packet. */
#define START_RESERVE_MS 25

/* The stretcher's look-ahead comes out of the queue, so a correction adds no delay. While the queue is too
 * short for that, a correction does not start, and catching up is put off. Slowing down carries on, because
 * it is then needed most. */
static void choose_speed(sluice_voice *voice, int32_t frame_count) {
  const sluice_stretch *stretch = atomic_load(&voice->stretch);
  double before = voice->live_speed;
  voice->live_speed = sluice_live_delay_speed(&voice->live);
  if (voice->live_speed == 1 || (voice->live_speed < 1 && before < 1)) {
    return;
  }
  int32_t ahead = (int32_t)rescale(frame_count, voice->device_rate, voice->sample_rate) + 1 +
                  (before == 1 ? voice->sample_rate * START_RESERVE_MS / 1000 : 0);
  if (stretch == NULL ||
      sluice_stretch_demand(stretch, sluice_supply_speed(voice), ahead) > sluice_ring_fill(&voice->ring)) {
    voice->live_speed = 1;
  }
}

int32_t sluice_live_playback_update(sluice_voice *voice, int32_t frame_count) {
  double rate = voice->sample_rate;
  double own_speed = atomic_load(&voice->wanted_speed);
  double duration = (double)frame_count / voice->device_rate;
  const sluice_voice *last = sluice_join_last(voice);
  uint64_t written = sluice_ring_written(&last->ring);
  uint64_t consumed = sluice_ring_consumed(&voice->ring);
  /* At a speed of the program's own, the look-ahead is needed all the time, and so comes on top. */
  int32_t held = own_speed == 1 ? (int32_t)distance(sluice_supply_position(voice), consumed) : 0;
  bool plays = atomic_load(&voice->playing) && !atomic_load(&last->ended);
  if (!plays) {
    sluice_live_delay_stop(&voice->live);
  }
  double backlog = sluice_live_delay_update(
      &voice->live,
      &(sluice_live_block){.is_sounding = plays && voice->sounding,
                           .duration = duration,
                           .queued = sluice_join_queued(voice) + held / rate,
                           .arrived =
                               (double)max_i64(0, distance(voice->live_written, written)) / last->sample_rate,
                           .due = own_speed * duration,
                           .stretched = voice->live_speed == 1 ? 0 : (voice->speed - own_speed) * duration});
  voice->live_written = written;
  voice->prebuffer.target = sluice_live_delay_prebuffer(&voice->live);
  sluice_resampler_set_trim(voice->resampler, voice->live.trim);
  choose_speed(voice, frame_count);
  return clamp_i32((int32_t)(backlog * rate) - held, 0, sluice_ring_fill(&voice->ring));
}
