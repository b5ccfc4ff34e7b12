/* The resampler's low-pass filters, as functions of continuous time. Times are in input frames, and
 * frequencies are fractions of the input's Nyquist frequency. */
#ifndef SLUICE_DSP_LOWPASS_H
#define SLUICE_DSP_LOWPASS_H

#include <stdint.h>

#include "sluice/format.h"

#define SLUICE_TAP_STEP 8 /* Every filter's length is a multiple of this. */
#define SLUICE_SHORT_TAPS 8

/* A sinc under a Kaiser window. Its response falls off gradually, so three cosines near the cutoff are added
 * under the same window to square the corner of the pass band. That saves a seventh of the taps. */
typedef struct sluice_lowpass {
  int32_t tap_count;
  int32_t phase_count; /* Into how many parts a frame is divided for quadratics to follow the filter. */
  double cutoff;
  double stop_edge;
  double beta;
  double window_peak;
  double corner;        /* The frequency of the highest cosine. */
  const float *cosines; /* Their amplitudes, times the count of taps. */
} sluice_lowpass;

/* The filter that gives a quality at `ratio` outputs for each input, even if that ratio is trimmed by
 * `max_trim` either way. */
sluice_lowpass sluice_lowpass_design(sluice_quality quality, double ratio, double max_trim);

/* A filter of SLUICE_SHORT_TAPS taps, for input that has nothing above half of its Nyquist frequency. It
 * keeps the images of such input 145 dB down. Its pass band droops, which the stage before it must make up
 * for. */
sluice_lowpass sluice_lowpass_design_short(sluice_quality quality);

/* Returns: the impulse response at `time` from its middle, which is at most half of the taps. */
double sluice_lowpass_at(const sluice_lowpass *lowpass, double time);

/* Gives the frequency response at `count` frequencies that lie `spacing` apart, from 0 up. The stop band
 * counts as zero. */
void sluice_lowpass_respond(const sluice_lowpass *lowpass, double spacing, int32_t count, float *gains);

#endif
