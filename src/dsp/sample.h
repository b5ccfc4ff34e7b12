/* Converts runs of samples between their stored formats and floats.
 *
 * Integers scale by a power of two, so those of up to 24 bits come back unchanged. Floats keep values
 * beyond 1. NaN, infinities and floats so large that a sum could overflow become 0, both ways. */
#ifndef SLUICE_DSP_SAMPLE_H
#define SLUICE_DSP_SAMPLE_H

#include <stddef.h>

/* All are little-endian, and may lie at any address. */
typedef enum sluice_sample_format {
  SLUICE_SAMPLE_U8, /* Silence is 128. */
  SLUICE_SAMPLE_S16,
  SLUICE_SAMPLE_S24, /* Packed in three bytes. */
  SLUICE_SAMPLE_S32,
  SLUICE_SAMPLE_F32
} sluice_sample_format;

size_t sluice_sample_size(sluice_sample_format format);

void sluice_samples_decode(sluice_sample_format format, const void *from, float *to, size_t count);

/* Integers are rounded to the nearest, and clipped. */
void sluice_samples_encode(sluice_sample_format format, const float *from, void *to, size_t count);

#endif
