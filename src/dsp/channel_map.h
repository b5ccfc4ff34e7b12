/* A sparse mixing matrix for up-mixes and down-mixes. It maps channels by speaker where both sides have a
 * layout, and otherwise by number. */
#ifndef SLUICE_DSP_CHANNEL_MAP_H
#define SLUICE_DSP_CHANNEL_MAP_H

#include <stdbool.h>

#include "dsp/planes.h"
#include "sluice/format.h"

/* Of the 26 speakers, the top centre feeds at most four outputs, nine others two, and the rest one. */
#define SLUICE_MAX_ROUTES 38

typedef struct sluice_layout {
  int32_t channel_count;
  uint32_t speaker_mask; /* A bit for each channel, or 0 for the usual layout of that many. */
} sluice_layout;

typedef struct sluice_route {
  uint8_t from;
  uint8_t to;
  float gain;
} sluice_route;

typedef struct sluice_channel_map {
  bool is_identity; /* The output is the input, so there is no need to mix. */
  int32_t route_count;
  sluice_route routes[SLUICE_MAX_ROUTES];
} sluice_channel_map;

/* A channel that has its own speaker in the output arrives there unchanged. Channels go by number if
 * `discrete` says so or a side has no layout, and those that the output lacks are then dropped.
 * Returns: false if a speaker other than an LFE has nowhere to go. That cannot happen if the output has both
 * front speakers, or the front centre. */
bool sluice_channel_map_init(sluice_channel_map *map, sluice_layout from, sluice_layout to, bool discrete);

/* Returns: the usual speakers of that many channels; 0 for more than 8, which have no usual layout. */
uint32_t sluice_speaker_mask(int32_t channel_count);

/* Returns: the layout's own mask, or else the usual one. */
static inline uint32_t speakers_of(sluice_layout layout) {
  return layout.speaker_mask != 0 ? layout.speaker_mask : sluice_speaker_mask(layout.channel_count);
}

/* Adds `from` to what `to` already holds. */
void sluice_channel_map_mix(const sluice_channel_map *map, sluice_planes from, sluice_planes to,
                            int32_t frame_count);

#endif
