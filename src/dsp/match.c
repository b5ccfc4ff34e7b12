#include "dsp/match.h"

#include <math.h>
#include <stdbool.h>

#include "base/arith.h"
#include "dsp/simd.h"

#define DECIMATED_RATE 11025

/* Subtracted from the correlation at the edges of the search, and less towards its middle. */
#define EDGE_PENALTY 0.02

size_t sluice_matcher_init(sluice_matcher *matcher, int32_t sample_rate, int32_t channel_count,
                           int32_t length, int32_t span) {
  int32_t step = max_i32(1, sample_rate / DECIMATED_RATE);
  length = round_up(length, step * LANES);
  /* Each channel holds the reference segment, followed by the whole range that is searched. */
  *matcher = (sluice_matcher){length, step, {NULL, (2 * length + span) / step + 1, channel_count}};
  return (size_t)matcher->decimated.stride * (size_t)channel_count;
}

/* The normalised cross-correlation of two segments over all channels, from -1 to 1. The channels are not
 * mixed to mono first, since they might cancel. */
static double cross_correlation(sluice_planes signal, int32_t reference, int32_t lag, int32_t length) {
  f32x4 product = {0};
  f32x4 reference_energy = {0};
  f32x4 candidate_energy = {0};
  for (int32_t channel = 0; channel < signal.channel_count; channel++) {
    const float *row = plane(signal, channel);
    for (int32_t frame = 0; frame < length; frame += LANES) {
      f32x4 a = load4(row + reference + frame);
      f32x4 b = load4(row + lag + frame);
      product += a * b;
      reference_energy += a * a;
      candidate_energy += b * b;
    }
  }
  double energies = (double)sum4(reference_energy) * sum4(candidate_energy);
  return energies > 0 && isfinite(energies) ? sum4(product) / sqrt(energies) : 0;
}

/* Decimates with a boxcar filter. The scale does not matter to a normalised correlation. */
static void decimate(sluice_planes from, sluice_planes to, int32_t count, int32_t step) {
  for (int32_t channel = 0; channel < from.channel_count; channel++) {
    const float *sample = plane(from, channel);
    for (int32_t index = 0; index < count; index++) {
      float sum = 0;
      for (int32_t part = 0; part < step; part++) {
        sum += *sample++;
      }
      plane(to, channel)[index] = sum;
    }
  }
}

/* The coarse search. Each peak's height is estimated by parabolic interpolation, or else the decimation would
 * favour whichever peak happens to fall on a sample. */
static int32_t search_coarsely(const sluice_matcher *matcher, int32_t lag_count) {
  int32_t length = matcher->length / matcher->step;
  double middle = (lag_count - 1) / 2.0;
  int32_t best = 0;
  double best_score = -INFINITY;
  double here = cross_correlation(matcher->decimated, 0, length, length);
  double before = here;
  for (int32_t lag = 0; lag < lag_count; lag++) {
    double after =
        lag + 1 < lag_count ? cross_correlation(matcher->decimated, 0, length + lag + 1, length) : here;
    double curvature = 2 * here - before - after;
    bool is_peak = here > before && here > after;
    double off_centre = (lag - middle) / (middle + 1);
    double score = here + (is_peak ? (after - before) * (after - before) / (8 * curvature) : 0) -
                   EDGE_PENALTY * off_centre * off_centre;
    if (score > best_score) {
      best_score = score;
      best = lag;
    }
    before = here;
    here = after;
  }
  return best;
}

int32_t sluice_matcher_find(const sluice_matcher *matcher, sluice_planes signal, int32_t reference,
                            int32_t first, int32_t last) {
  int32_t step = matcher->step;
  int32_t decimated_length = matcher->length / step;
  int32_t lag_count = (last - first) / step + 1;
  decimate(planes_from(signal, reference), matcher->decimated, decimated_length, step);
  decimate(planes_from(signal, first), planes_from(matcher->decimated, decimated_length),
           lag_count - 1 + decimated_length, step);
  int32_t best = first + step * search_coarsely(matcher, lag_count);

  double best_correlation = cross_correlation(signal, reference, best, matcher->length);
  for (int32_t radius = step; radius > 1;) {
    int32_t stride = (radius + 3) / 4;
    int32_t end = min_i32(last, best + radius);
    for (int32_t lag = max_i32(first, best - radius); lag <= end; lag += stride) {
      double found = cross_correlation(signal, reference, lag, matcher->length);
      if (found > best_correlation) {
        best_correlation = found;
        best = lag;
      }
    }
    radius = stride;
  }
  return best;
}
