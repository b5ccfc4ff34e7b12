#include "dsp/lowpass.h"

#include <math.h>

#include "base/arith.h"
#include "dsp/sine.h"

#define PASS_EDGE 0.9 /* As a fraction of the lower Nyquist frequency. */
#define COSINE_COUNT 3

/* The design of each quality, for upsampling with no trim. Otherwise the taps and the phases scale with the
 * bandwidth. The cutoff and the corner are given by how far they lie below the middle of the transition band,
 * times the count of taps. The cosines' amplitudes minimise the worst error over both bands. */
typedef struct design {
  int16_t taps;
  int16_t phases;
  float stop_edge; /* As a fraction of the lower Nyquist frequency. */
  float beta;
  float cutoff;
  float corner;
  float cosines[COSINE_COUNT];
} design;

static const design DESIGNS[] = {
    [SLUICE_QUALITY_FASTEST] = {8, 8, 1.1F, 5, 0, 0, {0}},
    [SLUICE_QUALITY_LOW] = {32, 8, 1.1F, 6.1F, 0.576F, 0, {0}},
    [SLUICE_QUALITY_MEDIUM] = {96, 32, 1, 12.21F, 2.74F, 3.47F, {1.9867F, -0.8739F, 0.2313F}},
    [SLUICE_QUALITY_HIGH] = {128, 64, 1, 13.53F, 2.11F, 2.97F, {0.9945F, -0.2657F, 0.0475F}},
    [SLUICE_QUALITY_BEST] = {144, 128, 1, 16.63F, 3.39F, 3.62F, {1.9751F, -0.5079F, 0.0892F}},
};

/* The modified Bessel function I0, minus 1. Subtracting the 1 makes the Kaiser window end at exactly zero, so
 * that its far side lobes fall off faster. */
static double bessel_i0_minus_1(double x) {
  double term = x * x / 4;
  double sum = term;
  for (int32_t k = 2; term > sum * 1e-12; k++) {
    term *= x * x / (4.0 * k * k);
    sum += term;
  }
  return sum;
}

static double cos_pi(double x) {
  return sluice_sin_pi(x + 0.5);
}

sluice_lowpass sluice_lowpass_design(sluice_quality quality, double ratio, double max_trim) {
  const design *plan = &DESIGNS[quality];
  double widest = fmin(1, ratio / (1 - max_trim));
  double pass_edge = PASS_EDGE * widest;
  double stop_edge = plan->stop_edge * fmin(1, ratio / (1 + max_trim));
  double least_taps = plan->taps * (plan->stop_edge - PASS_EDGE) / (stop_edge - pass_edge);
  int32_t taps = round_up((int32_t)(least_taps + 0.99), SLUICE_TAP_STEP);
  double middle = (pass_edge + stop_edge) / 2;
  return (sluice_lowpass){.tap_count = taps,
                          .phase_count = (int32_t)ceil(plan->phases * widest),
                          .cutoff = middle - (double)plan->cutoff / taps,
                          .stop_edge = stop_edge,
                          .beta = plan->beta,
                          .window_peak = bessel_i0_minus_1(plan->beta),
                          .corner = middle - (double)plan->corner / taps,
                          .cosines = plan->cosines};
}

/* With so low a cutoff the filter is little more than its window, a bell curve like a B-spline. */
sluice_lowpass sluice_lowpass_design_short(sluice_quality quality) {
  const double beta = 18.5;
  return (sluice_lowpass){.tap_count = SLUICE_SHORT_TAPS,
                          .phase_count = DESIGNS[quality].phases,
                          .cutoff = 0.064,
                          .stop_edge = 1.5,
                          .beta = beta,
                          .window_peak = bessel_i0_minus_1(beta),
                          .cosines = DESIGNS[SLUICE_QUALITY_FASTEST].cosines};
}

double sluice_lowpass_at(const sluice_lowpass *lowpass, double time) {
  double taps = lowpass->tap_count;
  double sum = time == 0 ? lowpass->cutoff : sluice_sin_pi(lowpass->cutoff * time) / (PI * time);
  for (int32_t index = 0; index < COSINE_COUNT; index++) {
    sum += lowpass->cosines[index] / taps * cos_pi((lowpass->corner - 2 * index / taps) * time);
  }
  double across = 2 * time / taps;
  return sum * bessel_i0_minus_1(lowpass->beta * sqrt(fmax(0, 1 - across * across))) / lowpass->window_peak;
}

/* The Fourier integral, as a sum over points that are close enough for nothing to alias below the stop band.
 * Clenshaw's recurrence adds up the cosines. */
void sluice_lowpass_respond(const sluice_lowpass *lowpass, double spacing, int32_t count, float *gains) {
  enum { POINTS = 160 };
  double interval = lowpass->tap_count / (double)(2 * POINTS);
  double response[POINTS];
  for (int32_t point = 0; point < POINTS; point++) {
    response[point] = sluice_lowpass_at(lowpass, point * interval);
  }
  for (int32_t index = 0; index < count; index++) {
    double factor = 2 * cos_pi(index * spacing * interval);
    double last = 0;
    double before = 0;
    for (int32_t point = POINTS - 1; point > 0; point--) {
      double next = response[point] + factor * last - before;
      before = last;
      last = next;
    }
    double gain = interval * (response[0] + factor * last - 2 * before);
    gains[index] = index * spacing < lowpass->stop_edge ? (float)gain : 0;
  }
}
