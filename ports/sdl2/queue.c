#include "sdl2/queue.h"

#include <stdlib.h>
#include <string.h>

/* Some emulators queue a frame at a time, so small pieces share a packet. */
#define LEAST_PACKET_BYTES 8192

typedef struct sluice_sdl2_packet {
  struct sluice_sdl2_packet *next;
  uint32_t capacity;
  uint32_t written;
  uint32_t taken;
  uint8_t bytes[];
} packet;

static bool add_packet(sluice_sdl2_queue *queue, uint32_t byte_count) {
  uint32_t capacity = byte_count > LEAST_PACKET_BYTES ? byte_count : LEAST_PACKET_BYTES;
  packet *added = capacity <= SIZE_MAX - sizeof *added ? malloc(sizeof *added + capacity) : NULL;
  if (added == NULL) {
    return false;
  }
  *added = (packet){.capacity = capacity};
  *(queue->last != NULL ? &queue->last->next : &queue->first) = added;
  queue->last = added;
  return true;
}

static void drop_first_packet(sluice_sdl2_queue *queue) {
  packet *first = queue->first;
  queue->byte_count -= first->written - first->taken;
  queue->first = first->next;
  queue->last = first->next != NULL ? queue->last : NULL;
  free(first);
}

bool sluice_sdl2_queue_put(sluice_sdl2_queue *queue, const void *bytes, uint32_t byte_count) {
  bool fits = queue->last != NULL && byte_count <= queue->last->capacity - queue->last->written;
  if (!fits && !add_packet(queue, byte_count)) {
    return false;
  }
  memcpy(queue->last->bytes + queue->last->written, bytes, byte_count);
  queue->last->written += byte_count;
  queue->byte_count += byte_count;
  return true;
}

uint32_t sluice_sdl2_queue_take(sluice_sdl2_queue *queue, void *bytes, uint32_t byte_count) {
  uint32_t done = 0;
  while (done < byte_count && queue->first != NULL) {
    packet *first = queue->first;
    uint32_t left = first->written - first->taken;
    uint32_t count = left < byte_count - done ? left : byte_count - done;
    memcpy((uint8_t *)bytes + done, first->bytes + first->taken, count);
    first->taken += count;
    queue->byte_count -= count;
    done += count;
    if (count == left) {
      drop_first_packet(queue);
    }
  }
  return done;
}

void sluice_sdl2_queue_clear(sluice_sdl2_queue *queue) {
  while (queue->first != NULL) {
    drop_first_packet(queue);
  }
}
