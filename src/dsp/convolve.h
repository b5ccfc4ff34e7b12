/* The resampler's inner loops. A channel comes out the same whatever other channels and frames are made with
 * it. */
#ifndef SLUICE_DSP_CONVOLVE_H
#define SLUICE_DSP_CONVOLVE_H

#include "dsp/filter_bank.h"
#include "dsp/planes.h"

/* Makes whole groups from an exact bank, the first of which starts at output `first`. That counts from the
 * start of a period, and `from` begins under the first tap of that period.
 * The views go by address: WebAssembly would copy one that was just written, and the processor stalls on
 * that. */
void sluice_convolve_groups(const sluice_filter_bank *bank, int32_t first, int32_t group_count,
                            const sluice_planes *from, const sluice_planes *to);

/* A length of input, in the units of an interpolated bank. */
typedef struct sluice_span {
  int32_t frames;
  int32_t phases;
  int64_t ticks;
} sluice_span;

/* Makes frames from an interpolated bank, `step` apart. The first has its taps from `start` on. */
void sluice_convolve_frames(const sluice_filter_bank *bank, sluice_span start, sluice_span step,
                            int32_t frame_count, sluice_planes from, sluice_planes to);

#endif
