#include "dsp/sine.h"

#include <math.h>

/* The highest power of the Taylor series that matters within a quarter turn. */
#define DEGREE 19

double sluice_sin_pi(double x) {
  double half_turns = rint(x);
  double angle = PI * (x - half_turns);
  double sum = 1;
  for (int power = DEGREE; power > 1; power -= 2) {
    sum = 1 - sum * angle * angle * (1.0 / (power * (power - 1)));
  }
  return half_turns == 2 * rint(half_turns / 2) ? angle * sum : -angle * sum;
}
