#include "core/join.h"

#include <math.h>

#include "base/arith.h"
#include "core/supply.h"
#include "dsp/extrapolate.h"

sluice_voice *sluice_join_last(sluice_voice *voice) {
  while (voice->next != NULL) {
    voice = voice->next;
  }
  return voice;
}

double sluice_join_queued(const sluice_voice *voice) {
  double seconds = 0;
  for (; voice != NULL; voice = voice->next) {
    seconds += (double)sluice_ring_fill(&voice->ring) / voice->sample_rate;
  }
  return seconds;
}

/* Returns: the frame `offset` frames after the last one written, or before it if that is negative. */
static float *frame_near_end(const sluice_ring *ring, int32_t offset) {
  int32_t index = (ring->write_index - 1 + offset + ring->capacity) % ring->capacity;
  return (float *)ring->pcm.buffers[0] + (ptrdiff_t)index * ring->pcm.channel_count;
}

bool sluice_join_extrapolate(sluice_voice *voice) {
  sluice_ring *ring = &voice->ring;
  int32_t known = (int32_t)min_i64(voice->run_frames, min_i32(ring->capacity, SLUICE_PREDICTOR_HISTORY));
  int32_t length = fade_frames(voice->sample_rate) + 1;
  if (known < SLUICE_PREDICTOR_ORDER || length > ring->capacity) {
    return false;
  }
  for (int32_t channel = 0; channel < ring->pcm.channel_count; channel++) {
    if (frame_near_end(ring, 0)[channel] != voice->last_frame[channel]) {
      return false;
    }
  }
  /* It falls as fast as the new section's fade-in rises, so that the two gains add up to 1. */
  int32_t next_rate = voice->next->sample_rate;
  double slope = (double)next_rate / fade_frames(next_rate) / voice->sample_rate;
  for (int32_t channel = 0; channel < ring->pcm.channel_count; channel++) {
    double samples[SLUICE_PREDICTOR_HISTORY];
    for (int32_t frame = 0; frame < known; frame++) {
      samples[frame] = frame_near_end(ring, frame + 1 - known)[channel];
    }
    sluice_predictor predictor;
    sluice_predictor_fit(&predictor, samples, known);
    for (int32_t frame = 0; frame < length; frame++) {
      double gain = 1 - slope * frame;
      float sample = (float)(sluice_predictor_next(&predictor) * (gain > 0 ? gain : 0));
      frame_near_end(ring, frame + 1)[channel] = sample;
      voice->overlap_frames = sample != 0 ? length : voice->overlap_frames;
    }
  }
  voice->has_limit = true;
  voice->limit = sluice_ring_written(ring);
  sluice_ring_commit(ring, voice->overlap_frames);
  return true;
}

/* Gives `to` the fields that belong to a section. Those of a section that has yet to play are enough. */
static void take_section(sluice_voice *to, const sluice_voice *from) {
  memcpy(&to->ring, &from->ring, sizeof to->ring);
  to->sample_rate = from->sample_rate;
  to->speaker_mask = from->speaker_mask;
  to->can_trim = from->can_trim;
  to->bank = from->bank;
  to->resampler = from->resampler;
  to->map = from->map;
  atomic_store(&to->stretch, atomic_load(&from->stretch));
  atomic_store(&to->ended, atomic_load(&from->ended));
  atomic_store(&to->played, sluice_ring_consumed(&from->ring));
  to->next = from->next;
  to->speed = to->live_speed = 1;
  to->has_limit = false;
  to->tail.frames_left = to->decay_frames = to->overlap_frames = to->waited_frames = 0;
  to->run_frames = 0;
}

/* The new section starts at the device's frame that is nearest to the old one's end. The rest is carried to
 * the next join, so that the error never adds up. A trimmed rate has no such exact length. */
static void set_start(sluice_voice *voice) {
  if (voice->run_frames == 0) {
    return;
  }
  double length = (double)voice->run_frames * voice->device_rate / voice->sample_rate + voice->join_error;
  double rounded = floor(length + 0.5);
  voice->join_error = length - rounded;
  voice->start = voice->can_trim ? voice->run_end : voice->run_start + (uint64_t)(int64_t)rounded;
  voice->has_start = true;
}

bool sluice_join_advance(sluice_voice *voice) {
  sluice_voice *section = voice->next;
  if (section == NULL || voice->sounding || sluice_supply_has_frames(voice)) {
    return false;
  }
  sluice_voice old;
  memcpy(&old, voice, sizeof old);
  old.next = NULL;
  /* The playback policy stays with the voice. */
  old.prebuffer.target = 0;
  memset(&old.schedule, 0, sizeof old.schedule);
  set_start(voice);
  take_section(voice, section);
  memcpy(section, &old, sizeof old);
  voice->previous = section;
  return true;
}
