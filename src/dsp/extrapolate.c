#include "dsp/extrapolate.h"

#include <string.h>

/* A stage that has less than this share of the signal's energy left to explain would only fit rounding
 * errors. */
#define NOISE_FLOOR 1e-10

/* Burg's method: each stage of a lattice filter minimises its forward and backward errors together. No
 * reflection coefficient can then pass 1, so the predictor is stable. The errors are weighted by a window,
 * without which the pitch of a low tone would depend on its phase. */
void sluice_predictor_fit(sluice_predictor *predictor, double *samples, int32_t count) {
  *predictor = (sluice_predictor){0};
  double *forward = samples;
  double backward[SLUICE_PREDICTOR_HISTORY];
  double least_energy = 0;
  for (int32_t index = 0; index < count; index++) {
    backward[index] = samples[index];
    least_energy += NOISE_FLOOR * samples[index] * samples[index];
    if (index < SLUICE_PREDICTOR_ORDER) {
      predictor->latest[index] = samples[count - 1 - index];
    }
  }
  for (int32_t order = 0; order < SLUICE_PREDICTOR_ORDER && 2 * order < count; order++) {
    forward++;
    int32_t length = count - 1 - order;
    double correlation = 0;
    double energy = 0;
    for (int32_t index = 0; index < length; index++) {
      double parabola = 4.0 * (index + 1) * (length - index) / (length * length);
      double taper = parabola * parabola;
      correlation += taper * taper * 2 * forward[index] * backward[index];
      energy += taper * taper * (forward[index] * forward[index] + backward[index] * backward[index]);
    }
    if (energy <= least_energy) {
      return;
    }
    double reflection = correlation / energy;
    for (int32_t index = 0; index < length; index++) {
      double error = forward[index];
      forward[index] -= reflection * backward[index];
      backward[index] -= reflection * error;
    }
    sluice_predictor before = *predictor;
    for (int32_t index = 0; index < order; index++) {
      predictor->weights[index] -= reflection * before.weights[order - 1 - index];
    }
    predictor->weights[order] = reflection;
  }
}

double sluice_predictor_next(sluice_predictor *predictor) {
  double next = 0;
  for (int32_t index = 0; index < SLUICE_PREDICTOR_ORDER; index++) {
    next += predictor->weights[index] * predictor->latest[index];
  }
  memmove(predictor->latest + 1, predictor->latest, sizeof predictor->latest - sizeof next);
  return predictor->latest[0] = next;
}
