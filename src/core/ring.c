#include "core/ring.h"

#include "base/arith.h"

void sluice_ring_init(sluice_ring *ring, const sluice_pcm *pcm, int32_t capacity, uint64_t position) {
  *ring = (sluice_ring){.pcm = *pcm, .capacity = capacity, .written = position, .read = position};
}

void sluice_ring_reset(sluice_ring *ring, uint64_t position) {
  ring->read_index = ring->write_index;
  atomic_store(&ring->written, position);
  atomic_store(&ring->read, position);
}

void sluice_ring_restart(sluice_ring *ring, int32_t index) {
  ring->write_index = index;
  ring->read_index = index;
  atomic_store_explicit(&ring->written, sluice_ring_consumed(ring), memory_order_release);
}

void sluice_ring_retract(sluice_ring *ring, int32_t frame_count) {
  ring->write_index = sluice_ring_index_after(ring, ring->write_index, ring->capacity - frame_count);
  atomic_fetch_sub(&ring->written, (uint64_t)frame_count);
}

uint64_t sluice_ring_written(const sluice_ring *ring) {
  return atomic_load_explicit(&ring->written, memory_order_acquire);
}

uint64_t sluice_ring_consumed(const sluice_ring *ring) {
  return atomic_load_explicit(&ring->read, memory_order_acquire);
}

int32_t sluice_ring_fill(const sluice_ring *ring) {
  return (int32_t)distance(sluice_ring_consumed(ring), sluice_ring_written(ring));
}

int32_t sluice_ring_index_after(const sluice_ring *ring, int32_t index, int32_t frame_count) {
  int32_t until_end = ring->capacity - index;
  return frame_count < until_end ? index + frame_count : frame_count - until_end;
}

void sluice_ring_commit(sluice_ring *ring, int32_t frame_count) {
  ring->write_index = sluice_ring_index_after(ring, ring->write_index, frame_count);
  atomic_store_explicit(&ring->written, sluice_ring_written(ring) + (uint64_t)frame_count,
                        memory_order_release);
}

void sluice_ring_read(sluice_ring *ring, sluice_planes to, int32_t frame_count) {
  int32_t before_end = min_i32(frame_count, ring->capacity - ring->read_index);
  sluice_pcm_read(&ring->pcm, ring->read_index, to, before_end);
  if (before_end < frame_count) {
    sluice_pcm_read(&ring->pcm, 0, planes_from(to, before_end), frame_count - before_end);
  }
  sluice_ring_skip(ring, frame_count);
}

void sluice_ring_write(sluice_ring *ring, sluice_planes from, int32_t frame_count) {
  int32_t before_end = min_i32(frame_count, ring->capacity - ring->write_index);
  sluice_pcm_write(&ring->pcm, ring->write_index, from, before_end);
  sluice_pcm_write(&ring->pcm, 0, planes_from(from, before_end), frame_count - before_end);
  sluice_ring_commit(ring, frame_count);
}

static size_t bytes_in(const sluice_ring *ring, int32_t frame_count) {
  return (size_t)frame_count * (size_t)ring->pcm.channel_count * sluice_sample_size(ring->pcm.format);
}

void sluice_ring_peek(const sluice_ring *ring, void *to, int32_t frame_count) {
  const char *memory = ring->pcm.buffers[0];
  size_t before_end = bytes_in(ring, min_i32(frame_count, ring->capacity - ring->read_index));
  memcpy(to, memory + bytes_in(ring, ring->read_index), before_end);
  memcpy((char *)to + before_end, memory, bytes_in(ring, frame_count) - before_end);
}

void sluice_ring_take(sluice_ring *ring, void *to, int32_t frame_count) {
  sluice_ring_peek(ring, to, frame_count);
  sluice_ring_skip(ring, frame_count);
}

void sluice_ring_put(sluice_ring *ring, const void *from, int32_t frame_count) {
  char *memory = ring->pcm.buffers[0];
  size_t before_end = bytes_in(ring, min_i32(frame_count, ring->capacity - ring->write_index));
  memcpy(memory + bytes_in(ring, ring->write_index), from, before_end);
  memcpy(memory, (const char *)from + before_end, bytes_in(ring, frame_count) - before_end);
  sluice_ring_commit(ring, frame_count);
}

void sluice_ring_skip(sluice_ring *ring, int32_t frame_count) {
  ring->read_index = sluice_ring_index_after(ring, ring->read_index, frame_count);
  atomic_store_explicit(&ring->read, sluice_ring_consumed(ring) + (uint64_t)frame_count,
                        memory_order_release);
}
