/* What the examples weigh without Sluice: a program that is linked for threads, and computes a sine. */
#include <math.h>

int main(void) {
  static volatile double angle;
  return (int)sin(angle);
}
