/* The audio that Sluice accepts, and how well it converts between rates. */
#ifndef SLUICE_FORMAT_H
#define SLUICE_FORMAT_H

#define SLUICE_MIN_SAMPLE_RATE 3000
#define SLUICE_MAX_SAMPLE_RATE 768000
#define SLUICE_MAX_SPEAKER_CHANNELS 8 /* Channels that have a speaker layout. */
#define SLUICE_MAX_CHANNELS 32        /* Discrete channels. */
#define SLUICE_MAX_STREAMS 128        /* Open at once. */

/* How far the resampler keeps noise, images and aliases below a tone. The numbers are Oboe's. */
typedef enum sluice_quality {
  SLUICE_QUALITY_FASTEST = 1, /* No promise. */
  SLUICE_QUALITY_LOW = 2,     /* 50 dB */
  SLUICE_QUALITY_MEDIUM = 3,  /* 96 dB, the default. */
  SLUICE_QUALITY_HIGH = 4,    /* 110 dB */
  SLUICE_QUALITY_BEST = 5     /* 130 dB */
} sluice_quality;

#endif
