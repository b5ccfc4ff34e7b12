/* Makes tones, and measures what became of them. Frequencies are in cycles per frame. */
#ifndef TESTS_TONE_H
#define TESTS_TONE_H

#include <stdint.h>

typedef struct tone_fit {
  double amplitude;
  double phase;    /* In radians, against tone_at(). */
  double residual; /* All that is not the tone, as the amplitude of a sine of the same power. */
} tone_fit;

/* A sine of amplitude 1. */
double tone_at(double frequency, double frame);

/* Fits a sine by least squares to frames `first` to `end` of `samples`, which lie `stride` floats apart. */
tone_fit tone_measure(const float *samples, int32_t stride, int32_t first, int32_t end, double frequency);

double decibels(double ratio);

#endif
