#include "dsp/channel_map.h"

#include "dsp/simd.h"

#define MINUS_3_DB 0.70710678F
#define BIT(speaker) (1U << (speaker))

/* The bit numbers of sluice/speakers.h. Mono has one of its own here, because it is not mixed as a centre. */
/* clang-format off */
typedef enum speaker {
  FL, FR, FC, LFE, BL, BR, FLC, FRC, BC, SL, SR, TC, TFL, TFC, TFR, TBL, TBC, TBR,
  TSL, TSR, BFL, BFC, BFR, LFE2, FWL, FWR, MONO
} speaker;
/* clang-format on */

/* A speaker's sound goes to a pair of speakers, or to one, which is then named twice. */
typedef struct fallback {
  uint8_t from;
  uint8_t to[2];
  uint8_t attenuation; /* In steps of 3 dB. */
} fallback;

/* The down-mix and up-mix rules. If the output lacks a speaker, its sound goes to the first of its fallbacks
 * that the output has. If it has none, the sound goes to the last, and on by that speaker's own rules.
 *
 * So stereo takes the centre and the surrounds at -3 dB, mono is the mean of that stereo, and a speaker above
 * or below the listener joins the one at ear level. */
/* clang-format off */
static const fallback FALLBACKS[] = {
    {MONO, {FC, FC}, 0},     {MONO, {FL, FR}, 0},
    {FL, {MONO, MONO}, 2},   {FL, {FC, FC}, 1},
    {FR, {MONO, MONO}, 2},   {FR, {FC, FC}, 1},
    {FC, {MONO, MONO}, 1},   {FC, {FL, FR}, 1},

    {BL, {SL, SL}, 0},       {BL, {BC, BC}, 1},       {BL, {FL, FL}, 1},
    {BR, {SR, SR}, 0},       {BR, {BC, BC}, 1},       {BR, {FR, FR}, 1},
    {SL, {BL, BL}, 0},       {SL, {BC, BC}, 1},       {SL, {FL, FL}, 1},
    {SR, {BR, BR}, 0},       {SR, {BC, BC}, 1},       {SR, {FR, FR}, 1},
    {BC, {BL, BR}, 1},       {BC, {SL, SR}, 1},       {BC, {FL, FR}, 2},
    {FLC, {FL, FL}, 0},
    {FRC, {FR, FR}, 0},
    {FWL, {FL, SL}, 1},      {FWL, {FL, FL}, 0},
    {FWR, {FR, SR}, 1},      {FWR, {FR, FR}, 0},

    {TFL, {TSL, TSL}, 0},    {TFL, {FL, FL}, 0},
    {TFR, {TSR, TSR}, 0},    {TFR, {FR, FR}, 0},
    {TBL, {TSL, TSL}, 0},    {TBL, {BL, BL}, 0},
    {TBR, {TSR, TSR}, 0},    {TBR, {BR, BR}, 0},
    {TSL, {TFL, TBL}, 1},    {TSL, {SL, SL}, 0},
    {TSR, {TFR, TBR}, 1},    {TSR, {SR, SR}, 0},
    {TFC, {TFL, TFR}, 1},    {TFC, {FC, FC}, 0},
    {TBC, {TBL, TBR}, 1},    {TBC, {BC, BC}, 0},
    {TC, {TSL, TSR}, 1},

    {BFL, {FL, FL}, 0},
    {BFC, {FC, FC}, 0},
    {BFR, {FR, FR}, 0},
    {LFE, {LFE2, LFE2}, 0},
    {LFE2, {LFE, LFE}, 0},
};
/* clang-format on */

#define LFE_PAIR (BIT(LFE) | BIT(LFE2))
/* These speakers fall back on each other, so their last fallback is not followed any further. */
#define NOT_FOLLOWED (BIT(MONO) | BIT(FL) | BIT(FR) | BIT(FC) | LFE_PAIR)

uint32_t sluice_speaker_mask(int32_t channel_count) {
  /* The order of WAV and FLAC files. */
  static const uint16_t USUAL[] = {0,
                                   SLUICE_LAYOUT_MONO,
                                   SLUICE_LAYOUT_STEREO,
                                   SLUICE_LAYOUT_3_0,
                                   SLUICE_LAYOUT_QUAD,
                                   SLUICE_LAYOUT_5_0,
                                   SLUICE_LAYOUT_5_1,
                                   SLUICE_LAYOUT_6_1,
                                   SLUICE_LAYOUT_7_1};
  return channel_count <= SLUICE_MAX_SPEAKER_CHANNELS ? USUAL[channel_count] : 0;
}

/* Adds the sound of `from` to `gains`, which has an entry for each channel of the speakers in `output`.
 * Returns: false if it has nowhere to go. */
static bool distribute(float *gains, uint32_t output, int32_t from, float gain) {
  static const float GAINS[] = {1, MINUS_3_DB, 0.5F};
  if ((output & BIT(from)) != 0) {
    gains[__builtin_popcount(output & (BIT(from) - 1))] += gain;
    return true;
  }
  const fallback *chosen = NULL;
  bool is_present = false;
  for (size_t index = 0; !is_present && index < sizeof FALLBACKS / sizeof *FALLBACKS; index++) {
    if (FALLBACKS[index].from == from) {
      chosen = &FALLBACKS[index];
      is_present = ((BIT(chosen->to[0]) | BIT(chosen->to[1])) & ~output) == 0;
    }
  }
  if (chosen == NULL || (!is_present && (BIT(from) & NOT_FOLLOWED) != 0)) {
    return (BIT(from) & LFE_PAIR) != 0; /* A down-mix leaves the LFE out. */
  }
  gain *= GAINS[chosen->attenuation];
  return distribute(gains, output, chosen->to[0], gain) &&
         (chosen->to[1] == chosen->to[0] || distribute(gains, output, chosen->to[1], gain));
}

static uint32_t with_mono(uint32_t speakers) {
  return speakers == SLUICE_LAYOUT_MONO ? BIT(MONO) : speakers;
}

/* Returns: the speakers to mix `from` into, or 0 to go by number. An output of more than 8 channels has no
 * usual layout, but begins as 7.1 does. That is used for an input with a mask, unless the input too has more
 * than 8 channels and they all fit. */
static uint32_t output_speakers(sluice_layout from, sluice_layout to) {
  uint32_t speakers = with_mono(speakers_of(to));
  bool fills_it = from.channel_count > SLUICE_MAX_SPEAKER_CHANNELS && from.channel_count <= to.channel_count;
  if (speakers != 0 || fills_it) {
    return speakers;
  }
  /* The first two outputs of a large interface are its stereo pair. */
  return speakers_of(from) == SLUICE_LAYOUT_MONO ? SLUICE_LAYOUT_STEREO
         : from.speaker_mask != 0                ? SLUICE_LAYOUT_7_1
                                                 : 0;
}

bool sluice_channel_map_init(sluice_channel_map *map, sluice_layout from, sluice_layout to, bool discrete) {
  uint32_t input = with_mono(speakers_of(from));
  uint32_t output = discrete || input == 0 ? 0 : output_speakers(from, to);
  /* A sound that is all LFE would vanish without one, so it is then played as a centre. */
  bool is_lone_lfe = (input & ~LFE_PAIR) == 0 && (output & LFE_PAIR) == 0;
  bool is_complete = true;
  map->route_count = 0;
  map->is_identity = from.channel_count == to.channel_count;
  for (int32_t channel = 0; channel < from.channel_count; channel++, input &= input - 1) {
    float gains[SLUICE_MAX_CHANNELS] = {0};
    if (output == 0) {
      gains[channel] = 1;
    } else {
      is_complete &= distribute(gains, output, is_lone_lfe ? FC : __builtin_ctz(input), 1);
    }
    for (int32_t target = 0; target < to.channel_count; target++) {
      map->is_identity &= gains[target] == (float)(target == channel);
      if (gains[target] != 0) {
        map->routes[map->route_count++] = (sluice_route){(uint8_t)channel, (uint8_t)target, gains[target]};
      }
    }
  }
  return is_complete;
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
