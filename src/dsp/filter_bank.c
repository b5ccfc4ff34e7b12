#include "dsp/filter_bank.h"

#include <math.h>
#include <stdlib.h>

#include "base/arith.h"

#define PI 3.14159265358979323846

/* As fractions of the lower Nyquist frequency: tones up to the first edge must pass, and the second is where
 * their images begin, and what would alias onto them. */
#define PASS_EDGE 0.9
#define STOP_EDGE 1.1

/* The most coefficients that an exact bank may have: 160 KB, enough for 11,025 to 48,000 Hz at medium. */
#define MAX_EXACT_SIZE 40960

/* The figures hold for upsampling with no trim. Otherwise taps and phases scale with the band.
 * A cutoff below the middle of the transition spends the allowed droop on a deeper stop band. */
typedef struct design {
  int32_t taps;
  int32_t phases; /* Of an interpolated bank. */
  double beta;    /* Of the Kaiser window. */
  double cutoff;  /* From 0 at the pass edge to 1 at the stop edge. */
} design;

static const design DESIGNS[] = {
    [SLUICE_QUALITY_FASTEST] = {.taps = 8, .phases = 8, .beta = 5.0, .cutoff = 0.5},
    [SLUICE_QUALITY_LOW] = {.taps = 32, .phases = 8, .beta = 6.1, .cutoff = 0.41},
    [SLUICE_QUALITY_MEDIUM] = {.taps = 56, .phases = 32, .beta = 10.25, .cutoff = 0.41},
    [SLUICE_QUALITY_HIGH] = {.taps = 72, .phases = 64, .beta = 12.5, .cutoff = 0.45},
    [SLUICE_QUALITY_BEST] = {.taps = 88, .phases = 128, .beta = 15.4, .cutoff = 0.43},
};

typedef struct kernel {
  double cutoff;     /* As a fraction of the input's Nyquist frequency. */
  double half_width; /* In input frames. */
  double beta;
  double window_peak;
} kernel;

/* The Bessel function I0, less 1. Without the 1 the window ends at exactly zero, and far images die away. */
static double bessel_rise(double x) {
  double term = x * x / 4;
  double sum = term;
  for (int32_t k = 2; term > sum * 1e-12; k++) {
    term *= x * x / (4.0 * k * k);
    sum += term;
  }
  return sum;
}

/* The weight of tap number `tap` for an output that lies `fraction` of a frame after the middle tap. */
static double weight(const kernel *shape, int32_t tap, double fraction) {
  double time = tap + 1 - shape->half_width - fraction;
  double across = time / shape->half_width;
  double window = bessel_rise(shape->beta * sqrt(fmax(0, 1 - across * across))) / shape->window_peak;
  return window * (time == 0 ? shape->cutoff : sin(PI * shape->cutoff * time) / (PI * time));
}

static void fill_exact(sluice_filter_bank *bank, const kernel *shape) {
  float *next = bank->rows;
  for (int32_t phase = 0; phase < bank->phase_count; phase++) {
    for (int32_t tap = 0; tap < bank->tap_count; tap++) {
      *next++ = (float)weight(shape, tap, (double)phase / bank->phase_count);
    }
  }
}

/* Each parabola goes through the Chebyshev nodes of its phase, which keeps its worst error least. */
static void fill_interpolated(sluice_filter_bank *bank, const kernel *shape) {
  const double node = sqrt(3) / 4;
  float *a = bank->rows;
  for (int32_t phase = 0; phase < bank->phase_count; phase++) {
    float *b = a + bank->tap_count;
    float *c = b + bank->tap_count;
    for (int32_t tap = 0; tap < bank->tap_count; tap++) {
      double early = weight(shape, tap, (phase + 0.5 - node) / bank->phase_count);
      double middle = weight(shape, tap, (phase + 0.5) / bank->phase_count);
      double late = weight(shape, tap, (phase + 0.5 + node) / bank->phase_count);
      a[tap] = (float)middle;
      b[tap] = (float)((late - early) / (2 * node));
      c[tap] = (float)((late + early - 2 * middle) / (2 * node * node));
    }
    a = c + bank->tap_count;
  }
}

static int32_t greatest_common_divisor(int32_t a, int32_t b) {
  while (b != 0) {
    int32_t remainder = a % b;
    a = b;
    b = remainder;
  }
  return a;
}

sluice_filter_bank *sluice_filter_bank_create(const sluice_filter_spec *spec) {
  const design *plan = &DESIGNS[spec->quality];

  /* Bands are fractions of the input's Nyquist frequency, and cover both ends of the trim. */
  double ratio = (double)spec->to_rate / spec->from_rate;
  double widest = fmin(1, ratio / (1 - spec->max_trim));
  double narrowest = fmin(1, ratio / (1 + spec->max_trim));
  double transition = STOP_EDGE * narrowest - PASS_EDGE * widest;
  int32_t taps =
      round_up((int32_t)lround(plan->taps * (STOP_EDGE - PASS_EDGE) / transition), SLUICE_TAP_STEP);

  int32_t positions = spec->to_rate / greatest_common_divisor(spec->from_rate, spec->to_rate);
  bool interpolated = spec->max_trim > 0 || (int64_t)positions * taps > MAX_EXACT_SIZE;
  int32_t phases = interpolated ? (int32_t)ceil(plan->phases * widest) : positions;

  size_t size = (size_t)phases * (size_t)taps * (interpolated ? 3 : 1) * sizeof(float);
  sluice_filter_bank *bank = aligned_alloc(_Alignof(sluice_filter_bank), sizeof *bank + size);
  if (bank == NULL) {
    return NULL;
  }
  *bank = (sluice_filter_bank){*spec, taps, phases, interpolated};
  kernel shape = {.cutoff = PASS_EDGE * widest + plan->cutoff * transition,
                  .half_width = taps / 2.0,
                  .beta = plan->beta,
                  .window_peak = bessel_rise(plan->beta)};
  (interpolated ? fill_interpolated : fill_exact)(bank, &shape);
  return bank;
}
