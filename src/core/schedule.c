#include "core/schedule.h"

#include <math.h>

#include "base/arith.h"
#include "core/supply.h"

#define STEPS_PER_SECOND 4

/* These gains damp the loop critically, and an error dies away in a few seconds. */
#define PROPORTIONAL_GAIN 0.5
#define INTEGRAL_GAIN (PROPORTIONAL_GAIN * PROPORTIONAL_GAIN / 4)

/* An error above this, at this many steps in a row, is not trimmed away but skipped or waited out. */
#define FAR_OFF_SECONDS 0.02
#define FAR_OFF_STEPS 3

/* Voices commit to their first frames at different moments, since their resamplers look ahead by different
 * amounts. So for this long before a start they ignore new readings of the origin. */
#define FREEZE_SECONDS 0.05

static void set_trim(sluice_voice *voice, double trim) {
  voice->live.trim = trim;
  if (voice->can_trim) {
    sluice_resampler_set_trim(voice->resampler, trim);
  }
}

/* Returns: whether there is a schedule to follow. */
static bool follow_request(sluice_voice *voice) {
  sluice_schedule *schedule = &voice->schedule;
  if (schedule->elapsed > 0 && atomic_load(&voice->ended) && !voice->sounding && voice->next == NULL &&
      !sluice_supply_has_frames(voice)) {
    double finished = schedule->time;
    atomic_compare_exchange_strong(&schedule->start_time, &finished, 0);
  }
  double time = atomic_load(&voice->playing) ? atomic_load(&schedule->start_time) : 0;
  if (time != schedule->time) {
    schedule->time = time;
    schedule->origin = schedule->elapsed = schedule->lateness = schedule->integral = 0;
    schedule->is_held = schedule->wants_origin = time != 0;
    schedule->far_off_steps = 0;
    set_trim(voice, 0);
    if (time != 0 && voice->sounding) {
      sluice_voice_skip(voice, 0);
    }
  }
  return time != 0;
}

static double clamp_trim(double trim) {
  return fmax(-SLUICE_LIVE_MAX_TRIM, fmin(trim, SLUICE_LIVE_MAX_TRIM));
}

static void step_controller(sluice_voice *voice) {
  sluice_schedule *schedule = &voice->schedule;
  /* The resampler's backlog is rounded up to a frame, so an error of less than that cannot be measured. */
  double frames = schedule->lateness * voice->device_rate - 0.5;
  double error = fabs(frames) <= 1 ? 0 : frames / voice->device_rate;
  bool is_far_off = fabs(error) > FAR_OFF_SECONDS;
  schedule->far_off_steps = is_far_off ? schedule->far_off_steps + 1 : 0;
  if (schedule->far_off_steps == FAR_OFF_STEPS) {
    schedule->far_off_steps = 0;
    sluice_voice_skip(voice, 0);
  } else if (!is_far_off) {
    double trim = schedule->integral + PROPORTIONAL_GAIN * error;
    voice->live.trim = clamp_trim(trim);
    /* The integral stands still while the trim is at its limit, which prevents wind-up. */
    schedule->integral += trim == voice->live.trim ? INTEGRAL_GAIN * error / STEPS_PER_SECOND : 0;
  }
}

/* Drops the frames that are overdue, or as many of them as there are. `seconds` is the length of one. */
static void skip_overdue(sluice_voice *voice, double seconds) {
  sluice_schedule *schedule = &voice->schedule;
  sluice_voice_skip(voice, 0);
  uint64_t position = sluice_ring_consumed(&voice->ring);
  double dropped = (double)distance(atomic_load(&voice->played), position); /* The stretcher's look-ahead. */
  double count = fmax(0, fmin(ceil(schedule->lateness / seconds - dropped), sluice_supply_playable(voice)));
  sluice_ring_skip(&voice->ring, (int32_t)count);
  atomic_store(&voice->played, position + (uint64_t)count);
  schedule->elapsed += (dropped + count) * seconds;
  schedule->lateness -= (dropped + count) * seconds;
  voice->was_interrupted = voice->was_interrupted || count > 0;
}

/* Lets a silent voice start in this slice if its next frame is due in it. */
static void prepare_start(sluice_voice *voice, int32_t frame_count, uint64_t device_position) {
  sluice_schedule *schedule = &voice->schedule;
  double frame_seconds = 1.0 / voice->sample_rate / sluice_supply_speed(voice);
  if (schedule->lateness * voice->device_rate > 0.5) {
    skip_overdue(voice, frame_seconds);
    /* A start with less than a slice left would be an underrun at once. So it aims at the next slice. */
    if (!atomic_load(&voice->ended) && voice->can_trim &&
        sluice_supply_playable(voice) < sluice_resampler_demand(voice->resampler, frame_count)) {
      schedule->lateness += (double)frame_count / voice->device_rate;
      skip_overdue(voice, frame_seconds);
      schedule->is_held = true;
      return;
    }
  }
  double wait = floor(0.5 - schedule->lateness * voice->device_rate);
  if (voice->decay_frames > 0) {
    /* The end of the previous run is still being rendered, and the new one can only follow it directly. */
    schedule->is_held = wait < 0 || -schedule->lateness > frame_seconds;
    return;
  }
  schedule->is_held = wait < 0 || wait >= frame_count;
  voice->has_start = !schedule->is_held;
  voice->start = device_position + (uint64_t)(voice->has_start ? wait : 0);
}

void sluice_schedule_update(sluice_voice *voice, int32_t frame_count, uint64_t device_position) {
  sluice_schedule *schedule = &voice->schedule;
  if (!follow_request(voice)) {
    return;
  }
  voice->prebuffer.is_waiting = false;
  uint64_t step = device_position / (uint64_t)(voice->device_rate / STEPS_PER_SECOND);
  bool is_step = step != schedule->step;
  schedule->step = step;
  schedule->wants_origin = schedule->wants_origin || is_step || schedule->mixer_origin == 0;
  if (voice->sounding || schedule->lateness >= 0 || schedule->lateness < -FREEZE_SECONDS) {
    schedule->origin = schedule->mixer_origin;
  }
  set_trim(voice, voice->live.trim);
  bool is_joining = voice->has_start && !schedule->is_held && distance(device_position, voice->start) >= 0;
  if (schedule->origin == 0 || is_joining) {
    schedule->is_held = !voice->sounding && !is_joining;
    return;
  }
  if (!voice->sounding && voice->decay_frames == 0 && voice->resampler != NULL) {
    sluice_resampler_reset(voice->resampler); /* It holds only silence, which would delay the start. */
  }
  int32_t backlog = voice->resampler == NULL ? 0 : sluice_resampler_backlog(voice->resampler);
  schedule->lateness = schedule->origin - schedule->time - schedule->elapsed +
                       (double)(device_position + (uint64_t)backlog) / voice->device_rate;
  if (voice->sounding && is_step) {
    step_controller(voice);
  }
  if (!voice->sounding) {
    prepare_start(voice, frame_count, device_position);
  }
}
