/* TPDF dither: white noise with a triangular distribution, two steps of the integer format from peak to peak.
 * Added before rounding, it makes the mean and the power of the rounding error independent of the signal. */
#ifndef SLUICE_DSP_DITHER_H
#define SLUICE_DSP_DITHER_H

#include "dsp/planes.h"
#include "sluice/format.h"

/* All zeros adds no noise. */
typedef struct sluice_dither_noise {
  float step;       /* The size of the format's least significant bit. */
  uint32_t counter; /* Where the next frame lies in the random sequence. */
} sluice_dither_noise;

/* Returns: the noise for samples on their way to `format`. There is none for more than 16 bits. */
sluice_dither_noise sluice_dither_make(sluice_dither dither, uint32_t seed, sluice_sample_format format);

/* Each channel gets noise of its own, which does not depend on how the frames are divided between calls. */
void sluice_dither_add(sluice_dither_noise *noise, sluice_planes planes, int32_t frame_count);

#endif
