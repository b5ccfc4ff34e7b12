/* The audio that Sluice accepts, and how well it converts between rates. */
#ifndef SLUICE_FORMAT_H
#define SLUICE_FORMAT_H

#include <stdint.h>

#include "sluice/result.h"
#include "sluice/speakers.h"

#ifdef __cplusplus
extern "C" {
#endif

#define SLUICE_MIN_SAMPLE_RATE 3000
#define SLUICE_MAX_SAMPLE_RATE 768000
#define SLUICE_MAX_SPEAKER_CHANNELS 8 /* Up to this many channels have a usual speaker layout. */
#define SLUICE_MAX_CHANNELS 32        /* More than 8 need a speaker mask, or else go by number. */
#define SLUICE_MAX_STREAMS 128        /* Open at once. */

#define SLUICE_MIN_SPEED 0.25
#define SLUICE_MAX_SPEED 4.0
#define SLUICE_MAX_GAIN 16.0 /* 24 dB. */

/* Leaves a choice to Sluice. */
#define SLUICE_UNSPECIFIED 0

/* All are little-endian, and may lie at any address. The numbers up to 4 are Oboe's. */
typedef enum sluice_sample_format {
  SLUICE_SAMPLE_UNSPECIFIED = 0,
  SLUICE_SAMPLE_S16 = 1,
  SLUICE_SAMPLE_F32 = 2,
  SLUICE_SAMPLE_S24 = 3, /* Packed in three bytes. */
  SLUICE_SAMPLE_S32 = 4,
  SLUICE_SAMPLE_U8 = 256,    /* Silence is 128. */
  SLUICE_SAMPLE_MULAW = 257, /* G.711, in one byte. Silence is 0xFF. */
  SLUICE_SAMPLE_ALAW = 258   /* G.711, in one byte. It has no zero, so silence is its lowest level, 0xD5. */
} sluice_sample_format;

/* How far the resampler keeps noise, images and aliases below a tone. The numbers are Oboe's. */
typedef enum sluice_quality {
  SLUICE_QUALITY_FASTEST = 1, /* No promise. */
  SLUICE_QUALITY_LOW = 2,     /* 50 dB */
  SLUICE_QUALITY_MEDIUM = 3,  /* 96 dB, the default. */
  SLUICE_QUALITY_HIGH = 4,    /* 110 dB */
  SLUICE_QUALITY_BEST = 5     /* 130 dB */
} sluice_quality;

/* Noise that is added before samples are rounded to s16 or u8. It has no effect on other formats. */
typedef enum sluice_dither {
  SLUICE_DITHER_NONE = 0,
  SLUICE_DITHER_TPDF =
      1 /* Triangular and white. It replaces the distortion of rounding with a steady hiss. */
} sluice_dither;

/* The samples that lay beyond full scale, and so were clipped when they were converted to integers. */
typedef struct sluice_clipping {
  int64_t sample_count;
  double peak; /* The largest magnitude among them, where full scale is 1; or 0 if there were none. */
} sluice_clipping;

/* Returns: the bytes in one sample, or 0 if `format` is not one of the above. */
int32_t sluice_bytes_per_sample(sluice_sample_format format);

/* Converts a run of samples into other memory. Integers are rounded to the nearest, and clipped.
 *
 * Threads: any, the audio thread included.
 * Returns: SLUICE_OK, SLUICE_ERROR_NULL, SLUICE_ERROR_INVALID_FORMAT or SLUICE_ERROR_OUT_OF_RANGE. */
sluice_result sluice_convert_samples(sluice_sample_format from_format, const void *from,
                                     sluice_sample_format to_format, void *to, int32_t sample_count);

#ifdef __cplusplus
}
#endif

#endif
