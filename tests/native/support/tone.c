#include "support/tone.h"

#include <math.h>
#include <stddef.h>

static double angle(double frequency, double frame) {
  double cycles = frequency * frame;
  return 2 * M_PI * (cycles - floor(cycles));
}

double tone_at(double frequency, double frame) {
  return sin(angle(frequency, frame));
}

tone_fit tone_measure(const float *samples, int32_t stride, int32_t first, int32_t end, double frequency) {
  double ss = 0;
  double cc = 0;
  double sc = 0;
  double xs = 0;
  double xc = 0;
  for (int32_t frame = first; frame < end; frame++) {
    double s = sin(angle(frequency, frame));
    double c = cos(angle(frequency, frame));
    ss += s * s;
    cc += c * c;
    sc += s * c;
    xs += samples[(ptrdiff_t)frame * stride] * s;
    xc += samples[(ptrdiff_t)frame * stride] * c;
  }
  double a = (xs * cc - xc * sc) / (ss * cc - sc * sc);
  double b = (xc * ss - xs * sc) / (ss * cc - sc * sc);

  double energy = 0;
  for (int32_t frame = first; frame < end; frame++) {
    double fitted = a * sin(angle(frequency, frame)) + b * cos(angle(frequency, frame));
    energy += pow(samples[(ptrdiff_t)frame * stride] - fitted, 2);
  }
  return (tone_fit){hypot(a, b), atan2(b, a), sqrt(2 * energy / (end - first))};
}

double decibels(double ratio) {
  return 20 * log10(ratio);
}
