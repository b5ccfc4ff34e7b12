/* Moves frames between stored PCM, interleaved or planar, and float planes. */
#ifndef SLUICE_DSP_PCM_H
#define SLUICE_DSP_PCM_H

#include <stdbool.h>

#include "dsp/planes.h"
#include "dsp/sample.h"
#include "sluice/format.h"

/* Describes memory that someone else owns. */
typedef struct sluice_pcm {
  sluice_sample_format format;
  int32_t channel_count;
  bool planar;
  void *buffers[SLUICE_MAX_CHANNELS]; /* One for each channel if planar, otherwise one in all. */
} sluice_pcm;

/* Both work on `frame_count` frames from `first_frame` of `pcm`. The planes have the same channels. */
void sluice_pcm_read(const sluice_pcm *pcm, int32_t first_frame, sluice_planes to, int32_t frame_count);
void sluice_pcm_write(const sluice_pcm *pcm, int32_t first_frame, sluice_planes from, int32_t frame_count);

#endif
