#include "device/recording.h"

#include <stdlib.h>

#include "base/arith.h"

sluice_recording *sluice_recording_create(int32_t channel_count, int32_t capacity) {
  uint64_t size = sizeof(sluice_recording) + (uint64_t)channel_count * (uint64_t)capacity * sizeof(float);
  sluice_recording *recording = size == (size_t)size ? calloc(1, (size_t)size) : NULL;
  if (recording != NULL) {
    recording->channel_count = channel_count;
    recording->capacity = capacity;
  }
  return recording;
}

static float *frame_at(sluice_recording *recording, int64_t position) {
  return recording->samples + position % recording->capacity * recording->channel_count;
}

int32_t sluice_recording_add(sluice_recording *recording, const float *from, sluice_spacing spacing,
                             int32_t frame_count) {
  int64_t added = atomic_load_explicit(&recording->added, memory_order_relaxed);
  int64_t held = added - atomic_load_explicit(&recording->taken, memory_order_acquire);
  int32_t count = (int32_t)min_i64(frame_count, recording->capacity - held);
  for (int32_t frame = 0; frame < count; frame++) {
    float *to = frame_at(recording, added + frame);
    for (int32_t channel = 0; channel < recording->channel_count; channel++) {
      to[channel] = from[frame * spacing.frames + channel * spacing.channels];
    }
  }
  atomic_store_explicit(&recording->added, added + count, memory_order_release);
  return count;
}

int32_t sluice_recording_take(sluice_recording *recording, float *to, sluice_spacing spacing,
                              int32_t frame_count) {
  int64_t taken = atomic_load_explicit(&recording->taken, memory_order_relaxed);
  int64_t held = atomic_load_explicit(&recording->added, memory_order_acquire) - taken;
  int32_t count = (int32_t)min_i64(frame_count, held);
  for (int32_t frame = 0; frame < count; frame++) {
    const float *from = frame_at(recording, taken + frame);
    for (int32_t channel = 0; channel < recording->channel_count; channel++) {
      to[frame * spacing.frames + channel * spacing.channels] = from[channel];
    }
  }
  atomic_store_explicit(&recording->taken, taken + count, memory_order_release);
  return count;
}
