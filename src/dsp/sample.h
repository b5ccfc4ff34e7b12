/* Converts runs of samples between their stored formats and floats.
 *
 * Integers scale by a power of two, so those of up to 24 bits come back unchanged. Floats keep values
 * beyond 1. NaN, infinities and floats so large that a sum could overflow become 0, both ways. */
#ifndef SLUICE_DSP_SAMPLE_H
#define SLUICE_DSP_SAMPLE_H

#include <stddef.h>
#include <stdint.h>

#include "sluice/format.h"

/* Floats of this magnitude or more become 0. */
#define SLUICE_GARBAGE_LEVEL 0x1p96F

/* Returns: the bytes in one sample, or 0 for an invalid format. */
static inline size_t sluice_sample_size(sluice_sample_format format) {
  switch (format) {
  case SLUICE_SAMPLE_U8:
  case SLUICE_SAMPLE_MULAW:
  case SLUICE_SAMPLE_ALAW:
    return 1;
  case SLUICE_SAMPLE_S16:
    return 2;
  case SLUICE_SAMPLE_S24:
    return 3;
  case SLUICE_SAMPLE_S32:
  case SLUICE_SAMPLE_F32:
    return 4;
  default:
    return 0;
  }
}

void sluice_samples_silence(sluice_sample_format format, void *samples, size_t count);

/* Floats may be decoded in place. */
void sluice_samples_decode(sluice_sample_format format, const void *from, float *to, size_t count);

/* A fast path that de-interleaves 16-bit or float stereo into two planes.
 * Returns: the frames done, from the first on. The rest are left to the caller. */
int32_t sluice_samples_decode_stereo(sluice_sample_format format, const void *from, float *left, float *right,
                                     int32_t frame_count);

/* Integers are rounded to the nearest, and clipped. */
void sluice_samples_encode(sluice_sample_format format, const float *from, void *to, size_t count);

#endif
