#include "dsp/channel_map.h"

#include "base/arith.h"
#include "dsp/simd.h"

#define MINUS_3_DB 0.70710678F
#define MAX_FALLBACKS 3

typedef enum speaker { NONE, MONO, FL, FR, FC, LFE, BL, BR, BC, SL, SR, SPEAKER_COUNT } speaker;

/* The usual layout for each channel count, in the order of WAV and FLAC files. */
static const uint8_t LAYOUTS[SLUICE_MAX_SPEAKER_CHANNELS + 1][SLUICE_MAX_SPEAKER_CHANNELS] = {
    [1] = {MONO},
    [2] = {FL, FR},
    [3] = {FL, FR, FC},
    [4] = {FL, FR, BL, BR},
    [5] = {FL, FR, FC, BL, BR},
    [6] = {FL, FR, FC, LFE, BL, BR},
    [7] = {FL, FR, FC, LFE, BC, SL, SR},
    [8] = {FL, FR, FC, LFE, BL, BR, SL, SR},
};

typedef struct fallback {
  float gain;
  uint8_t speakers[2];
} fallback;

/* The down-mix and up-mix rules. If the output lacks a speaker, its sound goes to the first of these
 * fallbacks that the output has. Stereo takes the centre and the surrounds at -3 dB, mono is the mean of that
 * stereo, and LFE is dropped. */
static const fallback FALLBACKS[SPEAKER_COUNT][MAX_FALLBACKS] = {
    [MONO] = {{1, {FC}}, {1, {FL, FR}}},
    [FL] = {{0.5F, {MONO}}},
    [FR] = {{0.5F, {MONO}}},
    [FC] = {{MINUS_3_DB, {FL, FR}}, {MINUS_3_DB, {MONO}}},
    [BL] = {{1, {SL}}, {MINUS_3_DB, {FL}}, {MINUS_3_DB / 2, {MONO}}},
    [BR] = {{1, {SR}}, {MINUS_3_DB, {FR}}, {MINUS_3_DB / 2, {MONO}}},
    [SL] = {{1, {BL}}, {MINUS_3_DB, {FL}}, {MINUS_3_DB / 2, {MONO}}},
    [SR] = {{1, {BR}}, {MINUS_3_DB, {FR}}, {MINUS_3_DB / 2, {MONO}}},
    [BC] = {{MINUS_3_DB, {BL, BR}}, {0.5F, {FL, FR}}, {0.5F, {MONO}}},
};

uint32_t sluice_speaker_mask(int32_t channel_count) {
  static const uint16_t BITS[SPEAKER_COUNT] = {
      [FL] = 0x1,  [FR] = 0x2,  [FC] = 0x4,   [MONO] = 0x4, [LFE] = 0x8,
      [BL] = 0x10, [BR] = 0x20, [BC] = 0x100, [SL] = 0x200, [SR] = 0x400};
  uint32_t mask = 0;
  for (int32_t channel = 0; channel < channel_count && channel_count <= SLUICE_MAX_SPEAKER_CHANNELS;
       channel++) {
    mask |= BITS[LAYOUTS[channel_count][channel]];
  }
  return mask;
}

static void add_route(sluice_channel_map *map, int32_t from, int32_t to, float gain) {
  map->routes[map->route_count++] = (sluice_route){(uint8_t)from, (uint8_t)to, gain};
}

/* Routes a channel to the speakers of `target`. Returns false if the output has none of them. */
static bool route_to(sluice_channel_map *map, int32_t from, fallback target, int32_t to_count) {
  int32_t before = map->route_count;
  for (int32_t to = 0; to < to_count; to++) {
    if (LAYOUTS[to_count][to] == target.speakers[0] || LAYOUTS[to_count][to] == target.speakers[1]) {
      add_route(map, from, to, target.gain);
    }
  }
  return map->route_count > before;
}

void sluice_channel_map_init(sluice_channel_map *map, int32_t from_count, int32_t to_count, bool discrete) {
  map->route_count = 0;
  if (discrete || max_i32(from_count, to_count) > SLUICE_MAX_SPEAKER_CHANNELS) {
    for (int32_t channel = 0; channel < min_i32(from_count, to_count); channel++) {
      add_route(map, channel, channel, 1);
    }
    if (!discrete && from_count == 1) {
      add_route(map, 0, 1, 1); /* The first two outputs of a large interface are its stereo pair. */
    }
    return;
  }
  for (int32_t from = 0; from < from_count; from++) {
    uint8_t own = LAYOUTS[from_count][from];
    bool routed = route_to(map, from, (fallback){1, {own}}, to_count);
    for (int32_t choice = 0; !routed && choice < MAX_FALLBACKS; choice++) {
      routed = route_to(map, from, FALLBACKS[own][choice], to_count);
    }
  }
}

void sluice_channel_map_mix(const sluice_channel_map *map, sluice_planes from, sluice_planes to,
                            int32_t frame_count) {
  for (int32_t index = 0; index < map->route_count; index++) {
    sluice_route route = map->routes[index];
    const float *source = plane(from, route.from);
    float *sum = plane(to, route.to);
    int32_t frame = 0;
    for (; frame + LANES <= frame_count; frame += LANES) {
      store4(sum + frame, load4(sum + frame) + load4(source + frame) * route.gain);
    }
    for (; frame < frame_count; frame++) {
      sum[frame] += source[frame] * route.gain;
    }
  }
}
