/* A wait-free, single-producer, single-consumer ring buffer of frames. The caller owns its memory, which may
 * have any length.
 *
 * Each side has a 64-bit position, which counts frames and may wrap around. It also has a separate index into
 * the memory, because position % capacity would jump when the position wraps. */
#ifndef SLUICE_CORE_RING_H
#define SLUICE_CORE_RING_H

#include <stdatomic.h>

#include "dsp/pcm.h"

typedef struct sluice_ring {
  sluice_pcm pcm;
  int32_t capacity;
  int32_t write_index;      /* Only the producer uses this. */
  int32_t read_index;       /* Only the consumer uses this. */
  _Atomic uint64_t written; /* Written by the producer. Its release pairs with sluice_ring_written(). */
  _Atomic uint64_t read;    /* Written by the consumer. Its release pairs with sluice_ring_consumed(). */
} sluice_ring;

/* Makes an empty ring whose positions start at `position`. */
void sluice_ring_init(sluice_ring *ring, const sluice_pcm *pcm, int32_t capacity, uint64_t position);

/* Empties the ring, and moves both positions to `position`. Neither side may be using it. */
void sluice_ring_reset(sluice_ring *ring, uint64_t position);

/* Takes back the unread frames, and puts the next frame at `index`. The consumer must not be running. */
void sluice_ring_restart(sluice_ring *ring, int32_t index);

/* Takes back the last `frame_count` frames, which must be unread. The consumer must not be running. */
void sluice_ring_retract(sluice_ring *ring, int32_t frame_count);

/* Any thread. Each returns the position of one side. */
uint64_t sluice_ring_written(const sluice_ring *ring);
uint64_t sluice_ring_consumed(const sluice_ring *ring);

/* Either side: the frames written and not yet read. */
int32_t sluice_ring_fill(const sluice_ring *ring);

/* Producer: publishes frames that it has stored from `write_index` on. They must fit. */
void sluice_ring_commit(sluice_ring *ring, int32_t frame_count);

/* Consumer: decodes frames straight from the ring's memory. The ring must hold that many. */
void sluice_ring_read(sluice_ring *ring, sluice_planes to, int32_t frame_count);

/* Producer: encodes frames into the ring's memory, and publishes them. They must fit. */
void sluice_ring_write(sluice_ring *ring, sluice_planes from, int32_t frame_count);

/* These read and write with no conversion. The ring must be interleaved, and the frames in its format. */
void sluice_ring_take(sluice_ring *ring, void *to, int32_t frame_count);
void sluice_ring_put(sluice_ring *ring, const void *from, int32_t frame_count);

/* Consumer: copies frames as sluice_ring_take() does, and leaves them in the ring. */
void sluice_ring_peek(const sluice_ring *ring, void *to, int32_t frame_count);

/* Consumer: drops frames. The ring must hold that many. */
void sluice_ring_skip(sluice_ring *ring, int32_t frame_count);

/* Returns: the index that lies `frame_count` frames after `index`. */
int32_t sluice_ring_index_after(const sluice_ring *ring, int32_t index, int32_t frame_count);

#endif
