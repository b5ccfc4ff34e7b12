/* The fast Fourier transform of real samples.
 *
 * A size is a power of two from 32 up, or three times one. The spectrum of `size` samples has the bins 0 to
 * size / 2 in natural order, with their real and imaginary parts in separate arrays. No array needs any
 * alignment, and none may overlap another. Nothing allocates. */
#ifndef SLUICE_DSP_FFT_H
#define SLUICE_DSP_FFT_H

#include <stddef.h>
#include <stdint.h>

/* The floats in each array of a spectrum: its bins, and three more that fill the last vector. The transforms
 * leave those three alone. */
#define SLUICE_FFT_BINS(size) ((size) / 2 + 4)

/* The floats of scratch memory that a transform needs. They hold nothing between calls. */
#define SLUICE_FFT_WORK(size) (2 * (size) + 8)

/* The twiddle factors for one size. They never change once made and hold no pointers, so they can be shared
 * between threads and copied. */
typedef struct sluice_fft sluice_fft;

/* Returns: the bytes that the tables take: about 6 for each sample, and a multiple of 16. */
size_t sluice_fft_bytes(int32_t size);

/* Makes the tables in `memory`, which is aligned for a float at least. Returns: `memory`. */
sluice_fft *sluice_fft_init(void *memory, int32_t size);

/* Bin k becomes the sum of samples[n] * exp(-2 pi i k n / size). */
void sluice_fft_forward(const sluice_fft *fft, const float *samples, float *real, float *imaginary,
                        float *work);

/* Undoes the forward transform, but leaves the samples `size` times as large. The imaginary parts of the
 * first and the last bin must be zero. */
void sluice_fft_inverse(const sluice_fft *fft, const float *real, const float *imaginary, float *samples,
                        float *work);

#endif
