#include "dsp/filter_bank.h"

#include <math.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "base/arith.h"

#define PI 3.14159265358979323846

/* The edges of the pass band and the stop band, as fractions of the lower Nyquist frequency. The stop band
 * begins at the image of the pass band's edge, so nothing images from the pass band or aliases into it. */
#define PASS_EDGE 0.9
#define STOP_EDGE 1.1

/* The most coefficients that an exact bank may have: 160 KB, enough for 11,025 to 48,000 Hz at medium. */
#define MAX_EXACT_SIZE 40960

/* A period with fewer outputs than this is repeated until it fills whole groups. */
#define SHORT_PERIOD 32

/* The filter design of each quality, for upsampling with no trim. Otherwise the taps and the phases scale
 * with the bandwidth. A cutoff below the middle of the transition band trades the allowed pass-band droop for
 * more stop-band attenuation. */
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

/* The coefficient of tap number `tap` for an output that lies `fraction` of a frame after the middle tap. */
static double coefficient(const kernel *shape, int32_t tap, double fraction) {
  double time = tap + 1 - shape->half_width - fraction;
  double across = time / shape->half_width;
  double window = bessel_i0_minus_1(shape->beta * sqrt(fmax(0, 1 - across * across))) / shape->window_peak;
  return window * (time == 0 ? shape->cutoff : sin(PI * shape->cutoff * time) / (PI * time));
}

/* The rest of each group stays zero. An output that falls on a frame needs no row for its last tap, where the
 * window is zero. */
static void fill_exact(sluice_filter_bank *bank, const kernel *shape) {
  for (int32_t output = 0; output < bank->phase_count; output++) {
    int32_t lane = output % SLUICE_GROUP;
    int32_t first_row = first_tap_of(bank, output) - first_tap_of(bank, output - lane);
    float *column = bank->rows + (ptrdiff_t)(output - lane) * bank->group_rows + lane;
    double fraction = (double)(output * bank->period_frames % bank->phase_count) / bank->phase_count;
    for (int32_t tap = 0; tap < bank->tap_count - (fraction == 0); tap++) {
      column[(ptrdiff_t)(first_row + tap) * SLUICE_GROUP] = (float)coefficient(shape, tap, fraction);
    }
  }
}

/* Each tap's quadratic interpolates the sinc at the Chebyshev nodes of its phase, which keeps its worst error
 * small. */
static void fill_interpolated(sluice_filter_bank *bank, const kernel *shape) {
  const double node = sqrt(3) / 4;
  for (int32_t phase = 0; phase < bank->phase_count; phase++) {
    for (int32_t tap = 0; tap < bank->tap_count; tap++) {
      double early = coefficient(shape, tap, (phase + 0.5 - node) / bank->phase_count);
      double middle = coefficient(shape, tap, (phase + 0.5) / bank->phase_count);
      double late = coefficient(shape, tap, (phase + 0.5 + node) / bank->phase_count);
      int32_t lane = tap % SLUICE_TAP_STEP;
      float *terms = bank->rows + (ptrdiff_t)(phase * bank->tap_count + tap - lane) * SLUICE_TERMS + lane;
      terms[0] = (float)middle;
      terms[SLUICE_TAP_STEP] = (float)((late - early) / (2 * node));
      terms[(ptrdiff_t)2 * SLUICE_TAP_STEP] = (float)((late + early - 2 * middle) / (2 * node * node));
    }
  }
}

/* `b` must not be 0. */
static int32_t greatest_common_divisor(int32_t a, int32_t b) {
  do {
    int32_t remainder = a % b;
    a = b;
    b = remainder;
  } while (b != 0);
  return a;
}

static sluice_filter_bank exact_layout(const sluice_filter_spec *spec, int32_t taps) {
  int32_t divisor = greatest_common_divisor(spec->from_rate, spec->to_rate);
  int32_t outputs = spec->to_rate / divisor;
  int32_t frames = spec->from_rate / divisor;
  int32_t repeats =
      outputs < SHORT_PERIOD ? SLUICE_GROUP / greatest_common_divisor(outputs, SLUICE_GROUP) : 1;
  /* How far a group's taps reach beyond those of its first output. See fill_exact() for the last of them. */
  int32_t stagger = ((SLUICE_GROUP - 1) * frames + outputs - 2) / outputs;
  return (sluice_filter_bank){*spec,
                              taps,
                              .phase_count = outputs * repeats,
                              .period_frames = frames * repeats,
                              .group_rows = round_up(taps + stagger, SLUICE_ROW_STEP),
                              .frames_per_output = (((int64_t)frames << 32) + outputs - 1) / outputs};
}

static int64_t coefficient_count(const sluice_filter_bank *bank) {
  return bank->interpolated ? (int64_t)bank->phase_count * bank->tap_count * SLUICE_TERMS
                            : (int64_t)round_up(bank->phase_count, SLUICE_GROUP) * bank->group_rows;
}

size_t sluice_filter_bank_size(const sluice_filter_bank *bank) {
  return sizeof *bank + (size_t)coefficient_count(bank) * sizeof(float);
}

sluice_filter_bank *sluice_filter_bank_create(const sluice_filter_spec *spec) {
  const design *plan = &DESIGNS[spec->quality];

  /* Bandwidths are fractions of the input's Nyquist frequency, and allow for the trim in both directions. */
  double ratio = (double)spec->to_rate / spec->from_rate;
  double widest = fmin(1, ratio / (1 - spec->max_trim));
  double narrowest = fmin(1, ratio / (1 + spec->max_trim));
  double transition = STOP_EDGE * narrowest - PASS_EDGE * widest;
  int32_t taps =
      round_up((int32_t)lround(plan->taps * (STOP_EDGE - PASS_EDGE) / transition), SLUICE_TAP_STEP);

  sluice_filter_bank layout = exact_layout(spec, taps);
  if (spec->max_trim > 0 || coefficient_count(&layout) > MAX_EXACT_SIZE) {
    layout = (sluice_filter_bank){*spec, taps, .interpolated = true,
                                  .phase_count = (int32_t)ceil(plan->phases * widest)};
  }

  size_t size = sluice_filter_bank_size(&layout);
  sluice_filter_bank *bank = aligned_alloc(_Alignof(sluice_filter_bank), size);
  if (bank == NULL) {
    return NULL;
  }
  *bank = layout;
  memset(bank->rows, 0, size - sizeof *bank);
  kernel shape = {.cutoff = PASS_EDGE * widest + plan->cutoff * transition,
                  .half_width = taps / 2.0,
                  .beta = plan->beta,
                  .window_peak = bessel_i0_minus_1(plan->beta)};
  (bank->interpolated ? fill_interpolated : fill_exact)(bank, &shape);
  return bank;
}
