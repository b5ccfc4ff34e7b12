/* A phase vocoder with identity phase locking. It makes grains: pieces of the input, two hops long, that are
 * filtered so that each partial is in phase with the same partial of the grain before. Grains from anywhere
 * in the input can then be cross-faded, a hop apart, with no cancellation.
 *
 * The spectrum is cut into a region for each peak. Each region is rotated by one angle, which is the same in
 * all channels, so a partial keeps its shape and its place in the stereo image. The angle is that of the
 * region's cross-spectrum with the grain before, so no frequency is estimated and no phase is unwrapped. */
#ifndef SLUICE_DSP_VOCODER_H
#define SLUICE_DSP_VOCODER_H

#include <stdbool.h>

#include "dsp/planes.h"

/* The longest analysis window reaches this many hops to either side of a grain's middle. */
#define SLUICE_VOCODER_SIDE_HOPS 6

typedef struct sluice_vocoder sluice_vocoder;

/* What to make a grain from. */
typedef struct sluice_grain_spec {
  /* The analysis window may reach this far to either side of the grain's middle. Each is a multiple of four,
   * and longer than a hop. */
  int32_t before;
  int32_t after;
  bool is_first;  /* There is no grain before it, so it keeps its own phases. */
  bool has_onset; /* The partials that have grown keep their own phases, so that the attack stays sharp. */
} sluice_grain_spec;

/* Returns: the bytes of memory that sluice_vocoder_init() needs, a multiple of four. */
size_t sluice_vocoder_bytes(int32_t hop, int32_t channel_count);

/* `memory` is aligned for a double, and `hop` is a multiple of four. Returns: `memory`. */
sluice_vocoder *sluice_vocoder_init(void *memory, int32_t hop, int32_t channel_count);

/* Begins a grain. The work is left to sluice_vocoder_work(), so that it can be spread over a hop. */
void sluice_vocoder_begin(sluice_vocoder *vocoder, sluice_grain_spec spec);

/* Works on the grain until its share for `frame_count` frames of a hop is done. After a whole hop, `grain`
 * is complete. `input` starts where the grain does, and is read as far to either side as the window reaches.
 */
void sluice_vocoder_work(sluice_vocoder *vocoder, sluice_planes input, sluice_planes grain,
                         int32_t frame_count);

/* For a complete grain.
 * Returns: how far to move it, from `least` to `most` frames, for the unfiltered input there to correlate
 * best with the grain before. */
int32_t sluice_vocoder_best_lag(sluice_vocoder *vocoder, int32_t least, int32_t most);

#endif
