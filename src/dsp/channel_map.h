/* A sparse mixing matrix for up-mixes and down-mixes. It maps channels by speaker where both sides have a
 * layout, and otherwise by number. */
#ifndef SLUICE_DSP_CHANNEL_MAP_H
#define SLUICE_DSP_CHANNEL_MAP_H

#include <stdbool.h>

#include "dsp/planes.h"
#include "sluice/format.h"

typedef struct sluice_route {
  uint8_t from;
  uint8_t to;
  float gain;
} sluice_route;

typedef struct sluice_channel_map {
  int32_t route_count;
  sluice_route routes[SLUICE_MAX_CHANNELS]; /* A speaker feeds at most two others, so this is enough. */
} sluice_channel_map;

/* Channels are discrete if `discrete` says so or either side has more than 8. Those that the output lacks
 * are then dropped. A channel that has its own speaker in the output arrives there unchanged. */
void sluice_channel_map_init(sluice_channel_map *map, int32_t from_count, int32_t to_count, bool discrete);

/* Returns: the speakers of that many channels, as the bits of a WAV file's mask; 0 if they have no layout. */
uint32_t sluice_speaker_mask(int32_t channel_count);

/* Adds `from` to what `to` already holds. */
void sluice_channel_map_mix(const sluice_channel_map *map, sluice_planes from, sluice_planes to,
                            int32_t frame_count);

#endif
