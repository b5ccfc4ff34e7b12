/* A sine for designing filters. The C library's would add 2 KB to a download, most of it to reduce huge
 * arguments, which an angle in half turns does not need. */
#ifndef SLUICE_DSP_SINE_H
#define SLUICE_DSP_SINE_H

#define PI 3.14159265358979323846

/* Returns: the sine of pi times `x`, to within 1e-15. */
double sluice_sin_pi(double x);

#endif
