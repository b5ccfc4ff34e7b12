#include "core/voice.h"

#include <stdlib.h>

#include "base/arith.h"
#include "core/filter_cache.h"

void sluice_voice_init(sluice_voice *voice, const sluice_voice_config *config) {
  *voice = (sluice_voice){
      .sample_rate = config->sample_rate, .quality = config->quality, .volume = config->volume};
  sluice_ring_init(&voice->ring, &config->pcm, config->capacity, 0);
}

void sluice_voice_release(sluice_voice *voice) {
  free(voice->resampler);
  sluice_filter_cache_release(voice->bank);
}

/* Ends whatever was sounding. The mixer fades the cut, as it does for any voice that leaves it. */
static void fall_silent(sluice_voice *voice) {
  voice->was_cut = voice->was_cut || voice->flowing;
  voice->flowing = false;
  voice->ringing_frames = 0;
  voice->tail = (sluice_tail){0};
  sluice_timeline_init(&voice->timeline, voice->sample_rate, voice->device_rate);
}

bool sluice_voice_fit(sluice_voice *voice, int32_t device_rate, int32_t device_channels) {
  int32_t channel_count = voice->ring.pcm.channel_count;
  const sluice_filter_bank *bank = NULL;
  sluice_resampler *resampler = NULL;
  if (device_rate != voice->sample_rate) {
    bank = sluice_filter_cache_acquire(
        &(sluice_filter_spec){voice->sample_rate, device_rate, voice->quality, 0});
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
  sluice_channel_map_init(&voice->map, channel_count, device_channels, false);
  fall_silent(voice);
  return true;
}

void sluice_voice_flush(sluice_voice *voice, int32_t index) {
  sluice_ring_restart(&voice->ring, index);
  if (voice->resampler != NULL) {
    sluice_resampler_reset(voice->resampler);
  }
  fall_silent(voice);
}

static void begin_run(sluice_voice *voice, float volume, uint64_t device_position) {
  sluice_timeline_mark(&voice->timeline, device_position, sluice_ring_consumed(&voice->ring));
  sluice_gain_set(&voice->gain, voice->was_cut ? 0 : volume);
  voice->flowing = true;
}

static void end_run(sluice_voice *voice, bool playing, bool at_the_end) {
  voice->flowing = false;
  voice->was_cut = !at_the_end;
  if (voice->was_cut) {
    sluice_tail_start(&voice->tail, voice->last_frame, voice->ring.pcm.channel_count,
                      fade_frames(voice->sample_rate));
  }
  if (voice->was_cut && playing && atomic_load(&voice->underrun_count) < INT32_MAX) {
    atomic_fetch_add(&voice->underrun_count, 1);
  }
  voice->ringing_frames = voice->tail.frames_left + (voice->bank == NULL ? 0 : voice->bank->tap_count);
}

/* Produces the next frames at the stream's own rate: the ring's while it plays and has any, then silence.
 * The first of them will be heard at `device_position`. */
static void produce(sluice_voice *voice, sluice_planes to, int32_t frame_count, uint64_t device_position) {
  bool playing = atomic_load(&voice->playing);
  bool ended = atomic_load(&voice->ended);
  float volume = atomic_load(&voice->volume);
  int32_t queued = sluice_ring_fill(&voice->ring);
  if (!voice->flowing && playing && queued > 0) {
    begin_run(voice, volume, device_position);
  }

  int32_t taken = 0;
  if (voice->flowing) {
    /* A pause plays on until its fade is over, so no frame is skipped or repeated. */
    sluice_gain_glide(&voice->gain, playing ? volume : 0, fade_frames(voice->sample_rate));
    taken = min_i32(frame_count, playing ? queued : min_i32(queued, voice->gain.frames_left));
  }
  if (taken > 0) {
    sluice_ring_read(&voice->ring, to, taken);
    sluice_gain_apply(&voice->gain, to, taken);
    planes_get_frame(to, taken - 1, voice->last_frame);
    sluice_tail_mix(&voice->tail, to, taken);
  }
  if (taken < frame_count) {
    if (voice->flowing) {
      end_run(voice, playing, ended && taken == queued);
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
}

static bool is_idle(const sluice_voice *voice) {
  return !voice->flowing && voice->ringing_frames == 0 &&
         !(atomic_load(&voice->playing) && sluice_ring_fill(&voice->ring) > 0);
}

void sluice_voice_render(sluice_voice *voice, sluice_scratch *scratch, sluice_planes mix, int32_t frame_count,
                         uint64_t device_position) {
  if (is_idle(voice)) {
    return;
  }
  sluice_planes source = {scratch->source, SLUICE_SLICE_FRAMES, voice->ring.pcm.channel_count};
  if (voice->resampler == NULL) {
    produce(voice, source, frame_count, device_position);
    sluice_channel_map_mix(&voice->map, source, mix, frame_count);
  } else {
    sluice_planes resampled = {scratch->resampled, SLUICE_SLICE_FRAMES, source.channel_count};
    produce_resampled(voice, source, resampled, frame_count, device_position);
    sluice_channel_map_mix(&voice->map, resampled, mix, frame_count);
  }
}
