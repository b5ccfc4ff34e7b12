#include "dsp/match.h"

#include <math.h>
#include <stdbool.h>

#include "base/arith.h"
#include "dsp/simd.h"

#define ROUGH_RATE 11025

/* How much likeness a place at the edge of the search gives up, out of 1. */
#define EDGE_PENALTY 0.02

size_t sluice_matcher_init(sluice_matcher *matcher, int32_t sample_rate, int32_t channel_count,
                           int32_t length, int32_t span) {
  int32_t step = max_i32(1, sample_rate / ROUGH_RATE);
  length = round_up(length, step * LANES);
  /* Each row holds the model, and then all that is searched. */
  *matcher = (sluice_matcher){length, step, {NULL, (2 * length + span) / step + 1, channel_count}};
  return (size_t)matcher->rough.stride * (size_t)channel_count;
}

/* The correlation of two pieces over all channels, from -1 to 1. Channels are not summed first, since they
 * might cancel. */
static double likeness(sluice_planes signal, int32_t model, int32_t place, int32_t length) {
  f32x4 product = {0};
  f32x4 model_power = {0};
  f32x4 place_power = {0};
  for (int32_t channel = 0; channel < signal.channel_count; channel++) {
    const float *row = plane(signal, channel);
    for (int32_t frame = 0; frame < length; frame += LANES) {
      f32x4 a = load4(row + model + frame);
      f32x4 b = load4(row + place + frame);
      product += a * b;
      model_power += a * a;
      place_power += b * b;
    }
  }
  double powers = (double)sum4(model_power) * sum4(place_power);
  return powers > 0 && isfinite(powers) ? sum4(product) / sqrt(powers) : 0;
}

static void roughen(sluice_planes from, sluice_planes to, int32_t count, int32_t step) {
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

/* Each peak is judged by the parabola through it, or the rough rate would decide between peaks by luck. */
static int32_t find_roughly(const sluice_matcher *matcher, int32_t places) {
  int32_t length = matcher->length / matcher->step;
  double middle = (places - 1) / 2.0;
  int32_t best = 0;
  double best_score = -INFINITY;
  double here = likeness(matcher->rough, 0, length, length);
  double before = here;
  for (int32_t place = 0; place < places; place++) {
    double after = place + 1 < places ? likeness(matcher->rough, 0, length + place + 1, length) : here;
    double bend = 2 * here - before - after;
    bool is_peak = here > before && here > after;
    double off_centre = (place - middle) / (middle + 1);
    double score = here + (is_peak ? (after - before) * (after - before) / (8 * bend) : 0) -
                   EDGE_PENALTY * off_centre * off_centre;
    if (score > best_score) {
      best_score = score;
      best = place;
    }
    before = here;
    here = after;
  }
  return best;
}

int32_t sluice_matcher_find(const sluice_matcher *matcher, sluice_planes signal, int32_t model, int32_t first,
                            int32_t last) {
  int32_t step = matcher->step;
  int32_t rough_length = matcher->length / step;
  int32_t places = (last - first) / step + 1;
  roughen(planes_from(signal, model), matcher->rough, rough_length, step);
  roughen(planes_from(signal, first), planes_from(matcher->rough, rough_length), places - 1 + rough_length,
          step);
  int32_t best = first + step * find_roughly(matcher, places);

  double best_likeness = likeness(signal, model, best, matcher->length);
  for (int32_t reach = step; reach > 1;) {
    int32_t stride = (reach + 3) / 4;
    int32_t end = min_i32(last, best + reach);
    for (int32_t place = max_i32(first, best - reach); place <= end; place += stride) {
      double found = likeness(signal, model, place, matcher->length);
      if (found > best_likeness) {
        best_likeness = found;
        best = place;
      }
    }
    reach = stride;
  }
  return best;
}
