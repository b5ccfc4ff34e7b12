/* The queue of a device that has no callback. SDL's has no limit, so this is a list of packets. One that is
 * all zeros is empty. */
#ifndef SLUICE_SDL2_QUEUE_H
#define SLUICE_SDL2_QUEUE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct sluice_sdl2_queue {
  struct sluice_sdl2_packet *first;
  struct sluice_sdl2_packet *last;
  uint32_t byte_count;
} sluice_sdl2_queue;

/* Returns: false, with nothing added, if there is no memory. */
bool sluice_sdl2_queue_put(sluice_sdl2_queue *queue, const void *bytes, uint32_t byte_count);

/* Returns: the bytes taken, which are fewer than `byte_count` if it runs out. */
uint32_t sluice_sdl2_queue_take(sluice_sdl2_queue *queue, void *bytes, uint32_t byte_count);

void sluice_sdl2_queue_clear(sluice_sdl2_queue *queue);

#endif
