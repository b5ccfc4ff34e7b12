#include "core/voice.h"

#include <stdlib.h>

#include "base/arith.h"
#include "core/filter_cache.h"
#include "core/supply.h"

void sluice_voice_init(sluice_voice *voice, const sluice_voice_config *config) {
  *voice = (sluice_voice){.sample_rate = config->sample_rate,
                          .quality = config->quality,
                          .max_trim = config->max_trim,
                          .discrete_channels = config->discrete_channels,
                          .spreads_look_ahead = config->spreads_look_ahead,
                          .direction = config->direction,
                          .input_port = config->input_port,
                          .hooks = config->hooks,
                          .volume = config->volume,
                          .wanted_speed = 1,
                          .speed = 1};
  sluice_ring_init(&voice->ring, &config->pcm, config->capacity, 0);
}

void sluice_voice_release(sluice_voice *voice) {
  free(voice->resampler);
  sluice_filter_cache_release(voice->bank);
}

/* Ends whatever was sounding. The mixer fades the cut, as it does for any voice that leaves it. */
static void fall_silent(sluice_voice *voice) {
  voice->was_interrupted = voice->was_interrupted || voice->sounding;
  voice->sounding = false;
  voice->ringing_frames = 0;
  voice->tail = (sluice_tail){0};
  atomic_store(&voice->active, false);
  atomic_store(&voice->resampler_delay, 0);
  sluice_timeline_init(&voice->timeline, voice->sample_rate, voice->device_rate);
}

bool sluice_voice_set_device_format(sluice_voice *voice, int32_t device_rate, int32_t device_channels) {
  int32_t channel_count = voice->ring.pcm.channel_count;
  const sluice_filter_bank *bank = NULL;
  sluice_resampler *resampler = NULL;
  if (device_rate != voice->sample_rate || voice->max_trim > 0) {
    bool plays = voice->direction == SLUICE_OUTPUT;
    bank = sluice_filter_cache_acquire(&(sluice_filter_spec){plays ? voice->sample_rate : device_rate,
                                                             plays ? device_rate : voice->sample_rate,
                                                             voice->quality, voice->max_trim});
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
  sluice_channel_map_init(&voice->map, channel_count, device_channels, voice->discrete_channels);
  fall_silent(voice);
  return true;
}

void sluice_voice_skip_to(sluice_voice *voice, uint64_t position) {
  sluice_ring_skip(&voice->ring, (int32_t)distance(sluice_ring_consumed(&voice->ring), position));
  atomic_store(&voice->played, position);
  if (atomic_load(&voice->stretch) != NULL) {
    sluice_stretch_reset(atomic_load(&voice->stretch));
  }
  if (voice->resampler != NULL) {
    sluice_resampler_reset(voice->resampler);
  }
  fall_silent(voice);
}

void sluice_voice_flush(sluice_voice *voice, int32_t index) {
  sluice_ring_restart(&voice->ring, index);
  sluice_voice_skip_to(voice, sluice_ring_consumed(&voice->ring));
}

int32_t sluice_voice_demand(const sluice_voice *voice, int32_t frame_count) {
  if (voice->spreads_look_ahead && (voice->speed != 1 || atomic_load(&voice->wanted_speed) != 1)) {
    frame_count = min_i32(frame_count, SLUICE_SLICE_FRAMES); /* The mixer asks again before each slice. */
  }
  bool resamples = voice->direction == SLUICE_OUTPUT && voice->resampler != NULL;
  return sluice_supply_demand(voice, resamples ? sluice_resampler_demand(voice->resampler, frame_count)
                                               : frame_count);
}

uint64_t sluice_voice_sound_end(const sluice_voice *voice) {
  int64_t frames =
      voice->run_frames + (!voice->sounding && voice->was_interrupted ? fade_frames(voice->sample_rate) : 0);
  return voice->run_start +
         (uint64_t)(frames == 0 ? 0 : (frames * voice->device_rate - 1) / voice->sample_rate + 1);
}

/* An atomic store costs far more than a load, and this seldom changes. */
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

static void begin_run(sluice_voice *voice, float volume, uint64_t device_position) {
  sluice_gain_set(&voice->gain, voice->was_interrupted ? 0 : volume);
  sluice_gain_glide(&voice->gain, volume, fade_frames(voice->sample_rate));
  voice->run_start = device_position;
  voice->run_frames = 0;
  voice->sounding = true;
}

static void end_run(sluice_voice *voice, bool playing, bool at_the_end) {
  voice->sounding = false;
  voice->was_interrupted = !at_the_end || voice->fades_at_end;
  if (voice->was_interrupted) {
    sluice_tail_start(&voice->tail, voice->last_frame, voice->ring.pcm.channel_count,
                      fade_frames(voice->sample_rate));
  }
  if (playing && !at_the_end) {
    sluice_voice_count_xrun(voice);
  }
  voice->ringing_frames = voice->tail.frames_left + (voice->bank == NULL ? 0 : voice->bank->tap_count);
}

/* Applies the gain to frames of a run, and adds what is left of the last cut. Mostly there is neither. */
static void shape(sluice_voice *voice, sluice_planes frames, int32_t frame_count) {
  if (voice->gain.target != 1 || voice->gain.frames_left > 0) {
    sluice_gain_apply(&voice->gain, frames, frame_count);
  }
  planes_get_frame(frames, frame_count - 1, voice->last_frame);
  if (voice->tail.frames_left > 0) {
    sluice_tail_mix(&voice->tail, frames, frame_count);
  }
}

/* Produces the next frames at the stream's own rate: the ring's while it plays and has any, then silence.
 * The first of them will be heard at `device_position`. */
static void produce(sluice_voice *voice, sluice_planes to, int32_t frame_count, uint64_t device_position) {
  bool playing = atomic_load(&voice->playing);
  bool ended = atomic_load(&voice->ended);
  float volume = atomic_load(&voice->volume);
  int32_t wanted = playing ? frame_count : 0;
  if (voice->sounding) {
    /* A pause plays on until its fade is over, so no frame is skipped or repeated. */
    sluice_gain_glide(&voice->gain, playing ? volume : 0, fade_frames(voice->sample_rate));
    wanted = playing ? frame_count : min_i32(frame_count, voice->gain.frames_left);
  }

  bool has_new_speed = wanted > 0 && sluice_supply_prepare(voice, wanted, ended);
  uint64_t position = sluice_supply_position(voice);
  int32_t taken = wanted > 0 ? sluice_supply_take(voice, to, wanted, ended) : 0;
  if (taken > 0) {
    if (!voice->sounding || has_new_speed) {
      sluice_timeline_mark(&voice->timeline, device_position, position, voice->speed);
    }
    if (!voice->sounding) {
      begin_run(voice, volume, device_position);
    }
    voice->run_frames += taken;
    shape(voice, to, taken);
  }
  atomic_store(&voice->played, sluice_supply_position(voice));
  if (taken < frame_count) {
    if (voice->sounding && voice->speed != 1) {
      /* A stretcher that runs dry may jump to the end of its input. */
      uint64_t end = device_position + (uint64_t)rescale(taken, voice->sample_rate, voice->device_rate);
      sluice_timeline_mark(&voice->timeline, end, sluice_supply_position(voice), voice->speed);
    }
    if (voice->sounding) {
      end_run(voice, playing, ended && !sluice_supply_has_frames(voice));
    }
    planes_clear(planes_from(to, taken), frame_count - taken);
    sluice_tail_mix(&voice->tail, planes_from(to, taken), frame_count - taken);
    voice->ringing_frames = max_i32(0, voice->ringing_frames - (frame_count - taken));
  }
}

static void produce_resampled(sluice_voice *voice, sluice_planes source, sluice_planes to,
                              int32_t frame_count, uint64_t device_position) {
  sluice_resampler *resampler = voice->resampler;
  for (int32_t done = 0; done < frame_count;) {
    int32_t wanted = min_i32(sluice_resampler_demand(resampler, frame_count - done), SLUICE_SLICE_FRAMES);
    if (wanted > 0) {
      produce(voice, source, wanted,
              device_position + (uint64_t)(done + sluice_resampler_backlog(resampler)));
      sluice_resampler_push(resampler, source, wanted);
    }
    done += sluice_resampler_pull(resampler, planes_from(to, done), frame_count - done);
  }
  if (!voice->sounding) {
    atomic_store(&voice->resampler_delay, sluice_resampler_backlog(resampler));
  }
}

static bool is_idle(const sluice_voice *voice) {
  return !voice->sounding && voice->ringing_frames == 0 &&
         !(atomic_load(&voice->playing) && sluice_supply_has_frames(voice));
}

bool sluice_voice_render(sluice_voice *voice, sluice_scratch *scratch, const sluice_planes *to,
                         int32_t frame_count, uint64_t device_position) {
  sluice_voice_activate(voice);
  bool sounds = !is_idle(voice);
  if (sounds && voice->resampler == NULL) {
    produce(voice, *to, frame_count, device_position);
  } else if (sounds) {
    sluice_planes source = {scratch->source, SLUICE_SLICE_FRAMES, to->channel_count};
    produce_resampled(voice, source, *to, frame_count, device_position);
  }
  set_active(voice, voice->sounding || voice->ringing_frames > 0);
  return sounds;
}
