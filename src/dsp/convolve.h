/* The FIR inner loops of the polyphase filter. A channel's output is the same, bit for bit, whatever other
 * channels and frames are computed with it. */
#ifndef SLUICE_DSP_CONVOLVE_H
#define SLUICE_DSP_CONVOLVE_H

#include "dsp/planes.h"
#include "dsp/polyphase_taps.h"

/* Computes whole groups of outputs from an exact table, starting at output `first`. That counts from the
 * start of a period, and `from` begins at the input frame under that period's first tap. The views are passed
 * by address: WebAssembly would copy a struct that was just written, which stalls the processor's store
 * forwarding. */
void sluice_convolve_groups(const sluice_polyphase_taps *table, int32_t first, int32_t group_count,
                            const sluice_planes *from, const sluice_planes *to);

/* A distance in the input, as whole frames, whole phases of an interpolated table, and the remaining ticks.
 */
typedef struct sluice_span {
  int32_t frames;
  int32_t phases;
  int64_t ticks;
} sluice_span;

/* Computes frames from an interpolated table, `step` apart. The first output's first tap is at `start`. */
void sluice_convolve_frames(const sluice_polyphase_taps *table, sluice_span start, sluice_span step,
                            int32_t frame_count, sluice_planes from, sluice_planes to);

#endif
