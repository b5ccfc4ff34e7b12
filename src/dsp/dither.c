#include "dsp/dither.h"

/* A counter-based generator: the sequence is a hash of 0, 1, 2 and so on. This hash is the finaliser of
 * MurmurHash3, in which each bit of the input affects every bit of the output. */
static uint32_t hash(uint32_t value) {
  value = (value ^ value >> 16) * 0x85EBCA6BU;
  value = (value ^ value >> 13) * 0xC2B2AE35U;
  return value ^ value >> 16;
}

sluice_dither_noise sluice_dither_make(sluice_dither dither, uint32_t seed, sluice_sample_format format) {
  float step = format == SLUICE_SAMPLE_S16 ? 0x1p-15F : format == SLUICE_SAMPLE_U8 ? 0x1p-7F : 0;
  return (sluice_dither_noise){dither == SLUICE_DITHER_TPDF ? step : 0, hash(seed)};
}

void sluice_dither_add(sluice_dither_noise *noise, sluice_planes planes, int32_t frame_count) {
  float scale = noise->step * 0x1p-16F;
  for (int32_t frame = 0; scale != 0 && frame < frame_count; frame++) {
    for (int32_t channel = 0; channel < planes.channel_count; channel++) {
      /* The difference of two uniform numbers is triangular. */
      uint32_t bits = hash(noise->counter++);
      plane(planes, channel)[frame] += (float)((int32_t)(bits >> 16) - (int32_t)(bits & 0xFFFF)) * scale;
    }
  }
}
