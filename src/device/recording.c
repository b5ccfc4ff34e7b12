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

void sluice_recording_add(sluice_recording *recording, sluice_planes from, int32_t frame_count) {
  int64_t added = atomic_load_explicit(&recording->added, memory_order_relaxed);
  int64_t held = added - atomic_load_explicit(&recording->taken, memory_order_acquire);
  int32_t count = (int32_t)min_i64(frame_count, recording->capacity - held);
  for (int32_t frame = 0; frame < count; frame++) {
    planes_get_frame(from, frame, frame_at(recording, added + frame));
  }
  atomic_store_explicit(&recording->added, added + count, memory_order_release);
}

int32_t sluice_recording_take(sluice_recording *recording, float *to, int32_t frame_count) {
  int64_t taken = atomic_load_explicit(&recording->taken, memory_order_relaxed);
  int64_t held = atomic_load_explicit(&recording->added, memory_order_acquire) - taken;
  int32_t count = (int32_t)min_i64(frame_count, held);
  for (int32_t frame = 0; frame < count; frame++, to += recording->channel_count) {
    memcpy(to, frame_at(recording, taken + frame), (size_t)recording->channel_count * sizeof(float));
  }
  atomic_store_explicit(&recording->taken, taken + count, memory_order_release);
  return count;
}
