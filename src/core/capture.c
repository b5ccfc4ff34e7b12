#include "core/capture.h"

#include "base/arith.h"

/* The resampler is emptied this many frames at a time, through a buffer on the stack. */
#define FLUSH_FRAMES 16

static int32_t room_in(const sluice_ring *ring) {
  return ring->capacity - sluice_ring_fill(ring);
}

/* `was_interrupted` stays set until a frame is stored again, so that a long overrun is counted once. */
static void count_overrun(sluice_voice *voice, int32_t frame_count) {
  atomic_fetch_add(&voice->lost_frames, frame_count);
  if (!voice->was_interrupted) {
    sluice_voice_count_xrun(voice);
  }
  voice->was_interrupted = true;
  voice->sounding = false;
}

static void store(sluice_voice *voice, sluice_planes from, int32_t frame_count) {
  int32_t stored = min_i32(frame_count, room_in(&voice->ring));
  sluice_dither_add(&voice->dither, from, stored);
  sluice_ring_write(&voice->ring, from, stored);
  voice->was_interrupted = voice->was_interrupted && stored == 0;
  if (stored < frame_count) {
    count_overrun(voice, frame_count - stored);
  }
}

static void begin_run(sluice_voice *voice, uint64_t device_position) {
  sluice_timeline_mark(&voice->timeline, device_position, sluice_ring_written(&voice->ring), 1);
  if (voice->resampler != NULL) {
    sluice_resampler_reset(voice->resampler);
  }
  voice->sounding = true;
}

static void convert(sluice_voice *voice, sluice_scratch *scratch, sluice_planes input, int32_t frame_count,
                    uint64_t device_position) {
  sluice_planes mapped = {scratch->source, SLUICE_SLICE_FRAMES, voice->ring.pcm.channel_count};
  if (input.channel_count != voice->input_channels) {
    voice->input_channels = input.channel_count;
    sluice_channel_map_init(&voice->map, (sluice_layout){input.channel_count, voice->device_speaker_mask},
                            (sluice_layout){mapped.channel_count, voice->speaker_mask},
                            voice->discrete_channels);
  }
  planes_clear(mapped, frame_count);
  sluice_channel_map_mix(&voice->map, input, mapped, frame_count);
  if (voice->hooks.monitor != NULL) {
    voice->hooks.monitor(voice->hooks.context, mapped, frame_count, device_position);
  }
  if (voice->resampler == NULL) {
    store(voice, mapped, frame_count);
    return;
  }
  sluice_planes resampled = {scratch->resampled, SLUICE_SLICE_FRAMES, mapped.channel_count};
  /* Decoding in place turns NaN and infinite samples, which would spoil the resampler's state, into silence.
   */
  for (int32_t channel = 0; channel < mapped.channel_count; channel++) {
    float *samples = plane(mapped, channel);
    sluice_samples_decode(SLUICE_SAMPLE_F32, samples, samples, (size_t)frame_count);
  }
  sluice_resampler_push(voice->resampler, mapped, frame_count);
  for (int32_t made = SLUICE_SLICE_FRAMES; voice->sounding && made == SLUICE_SLICE_FRAMES;) {
    made = sluice_resampler_pull(voice->resampler, resampled, SLUICE_SLICE_FRAMES);
    store(voice, resampled, made);
  }
}

void sluice_voice_end_capture(sluice_voice *voice) {
  float samples[SLUICE_MAX_CHANNELS * FLUSH_FRAMES];
  sluice_planes frames = {samples, FLUSH_FRAMES, voice->ring.pcm.channel_count};
  int32_t left = voice->sounding && voice->resampler != NULL ? sluice_resampler_backlog(voice->resampler) : 0;
  while (left > 0) {
    int32_t made = sluice_resampler_pull(voice->resampler, frames, min_i32(left, FLUSH_FRAMES));
    store(voice, frames, made);
    left -= made;
    if (made == 0) {
      /* Silence takes the place of the input that the filter would have looked ahead to. */
      planes_clear(frames, FLUSH_FRAMES);
      sluice_resampler_push(voice->resampler, frames, FLUSH_FRAMES);
    }
  }
  voice->sounding = false;
}

void sluice_voice_capture(sluice_voice *voice, sluice_scratch *scratch, sluice_planes input,
                          int32_t frame_count, uint64_t device_position) {
  sluice_voice_activate(voice);
  if (!atomic_load(&voice->playing)) {
    sluice_voice_end_capture(voice);
  } else if (!voice->sounding && room_in(&voice->ring) == 0) {
    count_overrun(voice, (int32_t)rescale(frame_count, voice->device_rate, voice->sample_rate));
  } else {
    if (!voice->sounding) {
      begin_run(voice, device_position);
    }
    convert(voice, scratch, input, frame_count, device_position);
  }
  atomic_store(&voice->active, false);
  if (voice->hooks.after_slice != NULL) {
    voice->hooks.after_slice(voice->hooks.context);
  }
}
