/* Renders a playing voice. voice.h shows the pipeline and defines the terms. To follow a block, start from
 * sluice_voice_render() at the end of this file. */
#include "core/voice.h"

#include <stdlib.h>

#include "base/arith.h"
#include "core/filter_cache.h"
#include "core/join.h"
#include "core/live_playback.h"
#include "core/supply.h"

#define CATCH_UP_FACTOR 4

void sluice_voice_init(sluice_voice *voice, const sluice_voice_config *config) {
  *voice = (sluice_voice){.sample_rate = config->sample_rate,
                          .quality = config->quality,
                          .discrete_channels = config->discrete_channels,
                          .speaker_mask = config->speaker_mask,
                          .dither = config->dither,
                          .low_latency = config->low_latency,
                          .spreads_look_ahead = config->spreads_look_ahead,
                          .direction = config->direction,
                          .input_port = config->input_port,
                          .hooks = config->hooks,
                          .volume.setting = config->volume,
                          .target_delay = (float)config->prebuffer_seconds,
                          .prebuffer = {.target = config->prebuffer_seconds,
                                        .least = config->is_live ? 0 : config->prebuffer_seconds,
                                        .max_wait = config->max_wait_seconds},
                          .can_trim = config->is_live,
                          .live_speed = 1,
                          .wanted_speed = 1,
                          .speed = 1};
  sluice_ring_init(&voice->ring, &config->pcm, config->capacity, 0);
  sluice_prebuffer_restart(&voice->prebuffer, false);
  if (config->is_live) {
    sluice_live_delay_init(&voice->live, config->prebuffer_seconds, config->max_live_seconds,
                           (double)config->capacity / config->sample_rate);
  }
}

void sluice_voice_release(sluice_voice *voice) {
  free(voice->resampler);
  sluice_filter_cache_release(voice->bank);
}

static bool is_live(const sluice_voice *voice) {
  return voice->live.target > 0;
}

/* Forgets what a detached voice was playing. It needs no fade-out here, because the mixer fades out any voice
 * that is detached. */
static void reset_output(sluice_voice *voice) {
  voice->was_interrupted = voice->was_interrupted || voice->sounding;
  voice->sounding = false;
  voice->decay_frames = 0;
  voice->has_start = false;
  voice->tail = (sluice_tail){0};
  atomic_store(&voice->active, false);
  atomic_store(&voice->resampler_delay, 0);
  sluice_timeline_init(&voice->timeline, voice->sample_rate, voice->device_rate);
}

/* Resampling in blocks costs less, but looks further ahead. That would only delay a recording, and it would
 * leave a small ring too little room for its writer. */
static sluice_filter_spec filter_spec(const sluice_voice *voice, int32_t device_rate) {
  bool plays = voice->direction == SLUICE_OUTPUT;
  sluice_filter_spec spec = {plays ? voice->sample_rate : device_rate,
                             plays ? device_rate : voice->sample_rate, voice->quality,
                             voice->low_latency || !plays, voice->can_trim ? SLUICE_LIVE_MAX_TRIM : 0};
  spec.low_latency = spec.low_latency || sluice_filter_bank_fft_look_ahead(&spec) > voice->ring.capacity / 4;
  return spec;
}

bool sluice_voice_set_device_format(sluice_voice *voice, int32_t device_rate, int32_t device_channels) {
  int32_t channel_count = voice->ring.pcm.channel_count;
  const sluice_filter_bank *bank = NULL;
  sluice_resampler *resampler = NULL;
  /* A live or scheduled voice needs a resampler even at the device's rate, to trim that rate. */
  if (device_rate != voice->sample_rate || voice->can_trim) {
    sluice_filter_spec spec = filter_spec(voice, device_rate);
    bank = sluice_filter_cache_acquire(&spec);
    resampler = bank == NULL ? NULL : sluice_resampler_create(bank, channel_count);
    if (resampler == NULL) {
      sluice_filter_cache_release(bank);
      return false;
    }
  }
  sluice_voice_release(voice);
  voice->bank = bank;
  voice->resampler = resampler;
  voice->device_rate = device_rate;
  voice->device_channels = device_channels;
  voice->input_channels = 0;
  sluice_channel_map_init(&voice->map, (sluice_layout){channel_count, voice->speaker_mask},
                          (sluice_layout){device_channels, voice->device_speaker_mask},
                          voice->discrete_channels);
  reset_output(voice);
  return true;
}

/* A run starts at full volume, so that a sound comes out bit for bit, unless it resumes an interrupted one.
 */
static void begin_run(sluice_voice *voice, uint64_t device_position) {
  sluice_gain_set(&voice->gain, voice->was_interrupted ? 0 : 1);
  sluice_gain_ramp(&voice->gain, 1, fade_frames(voice->sample_rate));
  if (voice->has_start && voice->gain.frames_left > 0) {
    voice->gain.frames_left++; /* A cross-fade between two rates must begin at exactly 0. */
  }
  voice->run_start = device_position;
  voice->run_frames = 0;
  voice->sounding = true;
}

/* An interrupted run would click, so its last frame is held and faded out. */
static void end_run(sluice_voice *voice, bool is_interrupted) {
  voice->sounding = false;
  voice->was_interrupted = is_interrupted;
  if (is_interrupted) {
    sluice_tail_start(&voice->tail, voice->last_frame, voice->ring.pcm.channel_count,
                      fade_frames(voice->sample_rate));
  }
  voice->decay_frames = voice->tail.frames_left + (voice->bank == NULL ? 0 : voice->bank->span);
}

void sluice_voice_skip(sluice_voice *voice, int32_t frame_count) {
  if (voice->sounding) {
    end_run(voice, true);
  }
  if (atomic_load(&voice->stretch) != NULL) {
    sluice_stretch_reset(atomic_load(&voice->stretch));
  }
  sluice_ring_skip(&voice->ring, frame_count);
}

void sluice_voice_skip_to(sluice_voice *voice, uint64_t position) {
  int32_t skipped = (int32_t)distance(sluice_ring_consumed(&voice->ring), position);
  sluice_voice_skip(voice, skipped);
  /* A live voice that drops its backlog goes on in mid-sound, even if it has yet to play. */
  voice->was_interrupted = voice->was_interrupted || (is_live(voice) && skipped > 0);
  atomic_store(&voice->played, position);
  if (voice->resampler != NULL) {
    sluice_resampler_reset(voice->resampler);
  }
  reset_output(voice);
  sluice_prebuffer_restart(&voice->prebuffer, false);
  sluice_live_delay_stop(&voice->live);
}

void sluice_voice_flush(sluice_voice *voice, int32_t index) {
  sluice_ring_restart(&voice->ring, index);
  sluice_voice_skip_to(voice, sluice_ring_consumed(&voice->ring));
}

void sluice_voice_truncate(sluice_voice *voice, uint64_t position) {
  sluice_ring *ring = &voice->ring;
  int32_t already_read = (int32_t)distance(position, sluice_ring_consumed(ring));
  if (already_read <= 0) {
    sluice_ring_retract(ring, (int32_t)distance(position, sluice_ring_written(ring)));
    return;
  }
  /* Frames that have left the ring can still be taken back if they are only in the stretcher's look-ahead. */
  sluice_stretch *stretch = atomic_load(&voice->stretch);
  if (stretch == NULL || !sluice_stretch_retract(stretch, already_read)) {
    sluice_voice_skip(voice, 0);
    atomic_store(&voice->played, position);
  }
  sluice_ring_reset(ring, position);
}

int32_t sluice_voice_demand(const sluice_voice *voice, int32_t frame_count) {
  if (voice->spreads_look_ahead && (voice->speed != 1 || atomic_load(&voice->wanted_speed) != 1)) {
    frame_count = min_i32(frame_count, SLUICE_SLICE_FRAMES); /* The mixer asks again before each slice. */
  }
  if (voice->schedule.is_held && voice->schedule.lateness > 0) {
    /* A data callback that is asked for no more than a block at a time would never catch up. */
    frame_count *= CATCH_UP_FACTOR;
  }
  bool resamples = voice->direction == SLUICE_OUTPUT && voice->resampler != NULL;
  return sluice_supply_demand(voice, resamples ? sluice_resampler_demand(voice->resampler, frame_count)
                                               : frame_count);
}

uint64_t sluice_voice_sound_end(const sluice_voice *voice) {
  int64_t frames =
      voice->run_frames + (!voice->sounding && voice->was_interrupted ? fade_frames(voice->sample_rate) : 0);
  /* The length is converted to the device's rate, and rounded up. */
  return voice->run_start +
         (uint64_t)(frames == 0 ? 0 : (frames * voice->device_rate - 1) / voice->sample_rate + 1);
}

/* The flag seldom changes, and an atomic store costs far more than the load that avoids it. */
static void set_active(sluice_voice *voice, bool active) {
  if (atomic_load(&voice->active) != active) {
    atomic_store(&voice->active, active);
  }
}

void sluice_voice_activate(sluice_voice *voice) {
  set_active(voice, true);
  if (voice->hooks.apply_state != NULL) {
    voice->hooks.apply_state(voice->hooks.context);
  }
}

void sluice_voice_count_xrun(sluice_voice *voice) {
  if (atomic_load(&voice->xrun_count) < INT32_MAX) {
    atomic_fetch_add(&voice->xrun_count, 1);
  }
}

/* Returns: whether the owner wants the voice to play, and the prebuffer and the schedule let it. */
static bool should_play(const sluice_voice *voice) {
  return atomic_load(&voice->playing) && !voice->prebuffer.is_waiting && !voice->schedule.is_held;
}

/* The playback policy: decides whether the next `frame_count` frames of the device wait for the prebuffer,
 * and keeps a live voice at its delay. */
static void apply_buffering(sluice_voice *voice, int32_t frame_count) {
  int32_t backlog = is_live(voice) ? sluice_live_playback_update(voice, frame_count) : 0;
  if (backlog > 0) {
    sluice_voice_skip(voice, backlog);
  }

  bool ended = atomic_load(&sluice_join_last(voice)->ended);
  int32_t fill = sluice_ring_fill(&voice->ring);
  double queued = sluice_join_queued(voice);
  double duration = (double)frame_count / voice->device_rate;
  if (!voice->sounding && !sluice_supply_has_frames(voice)) {
    sluice_prebuffer_update_empty(&voice->prebuffer, duration);
  } else if (voice->prebuffer.is_waiting) {
    sluice_prebuffer_update(&voice->prebuffer, queued, ended || fill == voice->ring.capacity, duration);
  }
  atomic_store_explicit(&voice->target_delay,
                        (float)(is_live(voice) ? voice->live.target : voice->prebuffer.target),
                        memory_order_relaxed);
}

/* Applies the gain to frames of a run, and adds what is left of the previous run's fade-out. */
static void apply_gain(sluice_voice *voice, sluice_planes frames, int32_t frame_count) {
  if (voice->gain.target != 1 || voice->gain.frames_left > 0) {
    sluice_gain_apply(&voice->gain, frames, frame_count);
  }
  planes_get_frame(frames, frame_count - 1, voice->last_frame);
  if (voice->tail.frames_left > 0) {
    sluice_tail_mix(&voice->tail, frames, frame_count);
  }
}

/* The timeline keeps the rate that it began with, so a section at another rate counts as another speed. */
static void mark_timeline(sluice_voice *voice, uint64_t device_position, uint64_t position, double speed) {
  sluice_timeline_mark(&voice->timeline, device_position, position,
                       speed * ((double)voice->sample_rate / voice->timeline.stream_rate));
}

/* Plays up to `frame_count` queued frames, beginning a run if none is under way. Returns: their count. */
static int32_t play_queued(sluice_voice *voice, sluice_planes to, int32_t frame_count, bool ended,
                           uint64_t device_position) {
  sluice_supply_prepare(voice, frame_count, ended);
  uint64_t position = sluice_supply_position(voice);
  int32_t taken = sluice_supply_take(voice, to, frame_count, ended);
  if (taken == 0) {
    return 0;
  }
  double speed = voice->speed * (1 + voice->live.trim);
  if (!voice->sounding || speed != voice->marked_speed) {
    mark_timeline(voice, device_position, position, speed);
    voice->marked_speed = speed;
  }
  if (!voice->sounding) {
    begin_run(voice, device_position);
  }
  if (voice->schedule.time != 0) {
    voice->schedule.elapsed +=
        (double)distance(position, sluice_supply_position(voice)) / voice->sample_rate / voice->speed;
  }
  voice->run_frames += taken;
  apply_gain(voice, to, taken);
  return taken;
}

/* Ends a run at a change of format. After silence there is nothing to cross-fade, so the next run is whole.
 */
static void end_section(sluice_voice *voice) {
  end_run(voice, !sluice_join_extrapolate(voice));
  voice->decay_frames += voice->overlap_frames;
  voice->was_interrupted = voice->was_interrupted || voice->overlap_frames > 0;
}

/* Ends a run that has no more frames to play, because of a pause, an underrun or the end of the sound. */
static void finish_run(sluice_voice *voice, bool playing, bool ended, uint64_t device_position) {
  if (voice->speed != 1) {
    /* The stretcher's position is only exact on average. When it has played out all its input, it is set to
     * the end of that input, and this mark makes the timeline agree. */
    mark_timeline(voice, device_position, sluice_supply_position(voice), voice->speed);
  }
  bool is_at_end = ended && !sluice_supply_has_frames(voice);
  voice->run_end = device_position;
  if (is_at_end && voice->next != NULL) {
    end_section(voice);
    return;
  }
  end_run(voice, !is_at_end || voice->fades_at_end);
  if (playing && !is_at_end) {
    sluice_voice_count_xrun(voice);
  }
  if (playing) {
    sluice_prebuffer_restart(&voice->prebuffer, !is_at_end);
  }
}

/* Renders exactly `frame_count` frames at the stream's own rate: queued frames while the voice plays and has
 * any, and then silence. The first of them will be heard at `device_position`. */
static void render_source(sluice_voice *voice, sluice_planes to, int32_t frame_count,
                          uint64_t device_position) {
  bool playing = should_play(voice);
  bool ended = atomic_load(&voice->ended);
  int32_t wanted = playing ? frame_count : 0;
  if (voice->sounding) {
    /* A pause plays on until its fade-out is over, so no frame is skipped or repeated. A ramp to the target
     * that the gain already has changes nothing. */
    sluice_gain_ramp(&voice->gain, playing ? 1 : 0, fade_frames(voice->sample_rate));
    wanted = playing ? frame_count : min_i32(frame_count, voice->gain.frames_left);
  }

  int32_t taken = wanted > 0 ? play_queued(voice, to, wanted, ended, device_position) : 0;
  atomic_store(&voice->played, sluice_supply_position(voice));
  if (taken < frame_count) {
    if (voice->sounding) {
      finish_run(voice, playing, ended,
                 device_position + (uint64_t)rescale(taken, voice->sample_rate, voice->device_rate));
    }
    planes_clear(planes_from(to, taken), frame_count - taken);
    if (voice->overlap_frames > 0) {
      int32_t count = min_i32(voice->overlap_frames, frame_count - taken);
      sluice_ring_read(&voice->ring, planes_from(to, taken), count);
      voice->overlap_frames -= count;
    }
    sluice_tail_mix(&voice->tail, planes_from(to, taken), frame_count - taken);
    voice->decay_frames = max_i32(0, voice->decay_frames - (frame_count - taken));
  }
}

/* An empty resampler takes its look-ahead from the ring at once, so a sound starts without delay. But a
 * writer that keeps little queued would then underrun, or lose the margin that its prebuffer is for. Its
 * sound is put behind a hop of silence instead. */
static void prime_resampler(sluice_voice *voice, sluice_planes scratch, int32_t frame_count) {
  int32_t enough =
      sluice_voice_demand(voice, frame_count) + (int32_t)(voice->prebuffer.target * voice->sample_rate);
  if (sluice_ring_fill(&voice->ring) >= enough || atomic_load(&voice->ended)) {
    return;
  }
  planes_clear(scratch, SLUICE_SLICE_FRAMES);
  for (int32_t left = hop_of(&voice->bank->blocks); left > 0; left -= SLUICE_SLICE_FRAMES) {
    sluice_resampler_push(voice->resampler, scratch, min_i32(left, SLUICE_SLICE_FRAMES));
  }
}

/* Renders `frame_count` frames at the device's rate. `source` is scratch space for the resampler's input. */
static void render_resampled(sluice_voice *voice, sluice_planes source, sluice_planes to, int32_t frame_count,
                             uint64_t device_position) {
  sluice_resampler *resampler = voice->resampler;
  if (!voice->sounding && !voice->has_start && sluice_resampler_backlog(resampler) == 0) {
    prime_resampler(voice, source, frame_count);
  }
  for (int32_t done = 0; done < frame_count;) {
    int32_t wanted = min_i32(sluice_resampler_demand(resampler, frame_count - done), SLUICE_SLICE_FRAMES);
    if (wanted > 0) {
      /* The new input is heard after the output that the resampler still has to make from earlier input. */
      render_source(voice, source, wanted,
                    device_position + (uint64_t)(done + sluice_resampler_backlog(resampler)));
      sluice_resampler_push(resampler, source, wanted);
    }
    done += sluice_resampler_pull(resampler, planes_from(to, done), frame_count - done);
  }
  if (!voice->sounding) {
    if (voice->decay_frames == 0 && has_fft_filter(voice->bank)) {
      sluice_resampler_reset(resampler); /* It holds only silence, which would delay the next run. */
    }
    atomic_store(&voice->resampler_delay, sluice_resampler_backlog(resampler));
  }
}

/* Renders `frame_count` frames at the device's rate, of which the first `delay` are silent. */
static void render_after(sluice_voice *voice, sluice_scratch *scratch, sluice_planes to, int32_t delay,
                         int32_t frame_count, uint64_t device_position) {
  if (delay > 0) {
    planes_clear(to, delay);
  }
  if (voice->resampler == NULL) {
    render_source(voice, planes_from(to, delay), frame_count - delay, device_position + (uint64_t)delay);
  } else {
    sluice_planes source = {scratch->source, SLUICE_SLICE_FRAMES, to.channel_count};
    render_resampled(voice, source, planes_from(to, delay), frame_count - delay,
                     device_position + (uint64_t)delay);
  }
}

bool sluice_voice_render(sluice_voice *voice, sluice_scratch *scratch, const sluice_planes *to,
                         int32_t frame_count, uint64_t device_position) {
  sluice_voice_activate(voice);
  if (voice->schedule.time != 0 || atomic_load(&voice->schedule.start_time) != 0) {
    sluice_schedule_update(voice, frame_count, device_position);
  }
  if (voice->prebuffer.target > 0 && voice->schedule.time == 0) {
    apply_buffering(voice, frame_count);
  }
  int32_t delay = voice->has_start
                      ? (int32_t)max_i64(0, min_i64(frame_count, distance(device_position, voice->start)))
                      : 0;
  bool has_output = delay < frame_count && (voice->sounding || voice->decay_frames > 0 ||
                                            (should_play(voice) && sluice_supply_has_frames(voice)));
  if (has_output) {
    render_after(voice, scratch, *to, delay, frame_count, device_position);
  }
  voice->has_start = delay == frame_count;
  set_active(voice, voice->sounding || voice->decay_frames > 0);
  if (voice->hooks.after_slice != NULL) {
    voice->hooks.after_slice(voice->hooks.context);
  }
  return has_output;
}
