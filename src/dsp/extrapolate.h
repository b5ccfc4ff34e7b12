/* Continues a signal beyond its end by linear prediction. A filter or a cross-fade that reaches past the end
 * then meets what the signal would probably have been, and not a step to silence. */
#ifndef SLUICE_DSP_EXTRAPOLATE_H
#define SLUICE_DSP_EXTRAPOLATE_H

#include <stdint.h>

#define SLUICE_PREDICTOR_ORDER 16
#define SLUICE_PREDICTOR_HISTORY 512

typedef struct sluice_predictor {
  double weights[SLUICE_PREDICTOR_ORDER];
  double latest[SLUICE_PREDICTOR_ORDER]; /* The newest sample comes first. */
} sluice_predictor;

/* Fits a predictor to a signal's last `count` samples, at most SLUICE_PREDICTOR_HISTORY. It overwrites them.
 */
void sluice_predictor_fit(sluice_predictor *predictor, double *samples, int32_t count);

/* Returns: the next sample. */
double sluice_predictor_next(sluice_predictor *predictor);

#endif
