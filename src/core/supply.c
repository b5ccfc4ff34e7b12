#include "core/supply.h"

#include <math.h>

#include "base/arith.h"

/* A slowed sound starts without its look-ahead if nothing more has been written for this long. */
#define LOOK_AHEAD_TIMEOUT_MS 100

int32_t sluice_supply_playable(const sluice_voice *voice) {
  int32_t fill = sluice_ring_fill(&voice->ring);
  int64_t allowed = voice->has_limit ? distance(sluice_ring_consumed(&voice->ring), voice->limit) : fill;
  return (int32_t)max_i64(0, min_i64(fill, allowed));
}

static int32_t look_ahead_frames(const sluice_voice *voice) {
  const sluice_stretch *stretch = atomic_load(&voice->stretch);
  return stretch == NULL ? 0 : (int32_t)ceil(sluice_stretch_held(stretch));
}

bool sluice_supply_has_frames(const sluice_voice *voice) {
  return sluice_supply_playable(voice) > 0 || look_ahead_frames(voice) > 0;
}

uint64_t sluice_supply_position(const sluice_voice *voice) {
  return sluice_ring_consumed(&voice->ring) - (uint64_t)look_ahead_frames(voice);
}

double sluice_supply_speed(const sluice_voice *voice) {
  return fmax(SLUICE_MIN_SPEED,
              fmin(atomic_load(&voice->wanted_speed) * voice->live_speed, SLUICE_MAX_SPEED));
}

int32_t sluice_supply_demand(const sluice_voice *voice, int32_t frame_count) {
  const sluice_stretch *stretch = atomic_load(&voice->stretch);
  if (stretch == NULL) {
    return frame_count;
  }
  double wanted_speed = sluice_supply_speed(voice);
  int32_t demand = max_i32(sluice_stretch_demand(stretch, voice->speed, frame_count),
                           sluice_stretch_demand(stretch, wanted_speed, frame_count));
  if (!voice->spreads_look_ahead) {
    return demand;
  }
  /* Ask for the frames that this block plays, and for one block more to build up the look-ahead. */
  double fastest = fmax(1, fmax(voice->speed, wanted_speed));
  return min_i32(demand, (int32_t)ceil(frame_count * (fastest + 1)));
}

/* Moves what the stretcher needs for `frame_count` frames out of the ring. Returns: whether it moved any. */
static bool feed_stretcher(sluice_voice *voice, sluice_stretch *stretch, int32_t frame_count) {
  int32_t count = min_i32(sluice_supply_demand(voice, frame_count), sluice_supply_playable(voice));
  sluice_planes room = sluice_stretch_begin_push(stretch, &count);
  sluice_ring_read(&voice->ring, room, count);
  sluice_stretch_end_push(stretch, count);
  voice->waited_frames = count > 0 ? 0 : voice->waited_frames;
  return count > 0;
}

static bool can_look_ahead(const sluice_stretch *stretch, double speed) {
  return sluice_stretch_demand(stretch, speed, 0) == 0;
}

/* The look-ahead may take many blocks to build up. A sound that is under way keeps its old speed until then.
 */
void sluice_supply_prepare(sluice_voice *voice, int32_t frame_count, bool ended) {
  sluice_stretch *stretch = atomic_load(&voice->stretch);
  double speed = sluice_supply_speed(voice);
  if (stretch == NULL) {
    return;
  }
  feed_stretcher(voice, stretch, frame_count);
  if (speed != voice->speed && (!voice->sounding || ended || can_look_ahead(stretch, speed))) {
    voice->speed = speed;
    sluice_stretch_set_speed(stretch, speed);
  }
}

/* The stretcher plays its input at speed 1 until it has enough of it to stretch. If the writer supplies
 * frames only as fast as a lower speed needs them, that would cause an underrun. So a slowed sound does not
 * start until it has its look-ahead, or until the writer has stopped. */
static bool waits_to_start(sluice_voice *voice, const sluice_stretch *stretch, int32_t frame_count) {
  if (voice->sounding || voice->speed >= 1 || voice->spreads_look_ahead ||
      can_look_ahead(stretch, voice->speed) ||
      voice->waited_frames >= voice->sample_rate * LOOK_AHEAD_TIMEOUT_MS / 1000) {
    return false;
  }
  voice->waited_frames += frame_count;
  return true;
}

int32_t sluice_supply_take(sluice_voice *voice, sluice_planes to, int32_t frame_count, bool ended) {
  sluice_stretch *stretch = atomic_load(&voice->stretch);
  if (stretch == NULL) {
    int32_t count = min_i32(frame_count, sluice_supply_playable(voice));
    sluice_ring_read(&voice->ring, to, count);
    return count;
  }
  if (!ended && waits_to_start(voice, stretch, frame_count)) {
    return 0;
  }
  int32_t made = 0;
  do {
    made += sluice_stretch_pull(stretch, planes_from(to, made), frame_count - made,
                                ended && sluice_supply_playable(voice) == 0);
  } while (made < frame_count && feed_stretcher(voice, stretch, frame_count - made));
  if (made < frame_count) {
    made += sluice_stretch_play_out(stretch, planes_from(to, made), frame_count - made);
  }
  return made;
}
