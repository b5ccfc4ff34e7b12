/* The even and the odd samples are taken as the real and imaginary parts of a complex signal of half the
 * length. That goes through a Stockham FFT, whose passes alternate between two buffers and so need no bit
 * reversal. A last step untangles the two spectra. The inverse takes those steps in the opposite order, and
 * uses the same passes with the real and imaginary parts exchanged. */
#include "dsp/fft.h"

#include <stdbool.h>

#include "dsp/simd.h"
#include "dsp/sine.h"

/* Four neighbouring complex numbers. Between passes they are stored like this, in ROW floats. */
typedef struct complex4 {
  f32x4 re;
  f32x4 im;
} complex4;

#define ROW ((ptrdiff_t)2 * LANES)

/* With w = exp(-2 pi i / size), the table has a row of -i w^k for every four k below size / 4. Then come
 * three rows for every four k that a pass needs: w^2k, w^4k and w^6k. */
struct sluice_fft {
  int32_t size;
  int32_t padding[LANES - 1];
  float table[];
};

ALWAYS_INLINE complex4 load_row(const float *from) {
  return (complex4){load4(from), load4(from + LANES)};
}

ALWAYS_INLINE void store_row(float *to, complex4 value) {
  store4(to, value.re);
  store4(to + LANES, value.im);
}

ALWAYS_INLINE complex4 add(complex4 a, complex4 b) {
  return (complex4){a.re + b.re, a.im + b.im};
}

ALWAYS_INLINE complex4 subtract(complex4 a, complex4 b) {
  return (complex4){a.re - b.re, a.im - b.im};
}

ALWAYS_INLINE complex4 multiply(complex4 a, complex4 b) {
  return (complex4){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* Multiplies every lane by the first number of a row. */
ALWAYS_INLINE complex4 rotate(complex4 a, const float *row) {
  return multiply(a, (complex4){splat4(row[0]), splat4(row[LANES])});
}

typedef struct quartet {
  complex4 a, b, c, d;
} quartet;

/* The DFT of four points. */
ALWAYS_INLINE quartet butterfly(complex4 a, complex4 b, complex4 c, complex4 d) {
  complex4 even_sum = add(a, c);
  complex4 even = subtract(a, c);
  complex4 odd_sum = add(b, d);
  complex4 odd = subtract(b, d);
  return (quartet){add(even_sum, odd_sum),
                   {even.re + odd.im, even.im - odd.re},
                   subtract(even_sum, odd_sum),
                   {even.re - odd.im, even.im + odd.re}};
}

/* Stores the first lanes of four vectors in the first row, their second lanes in the next, and so on. */
ALWAYS_INLINE void store_transposed(float *to, f32x4 a, f32x4 b, f32x4 c, f32x4 d) {
  f32x4 low_ab = SHUFFLE(a, b, 0, 4, 1, 5);
  f32x4 low_cd = SHUFFLE(c, d, 0, 4, 1, 5);
  f32x4 high_ab = SHUFFLE(a, b, 2, 6, 3, 7);
  f32x4 high_cd = SHUFFLE(c, d, 2, 6, 3, 7);
  store4(to, SHUFFLE(low_ab, low_cd, 0, 1, 4, 5));
  store4(to + ROW, SHUFFLE(low_ab, low_cd, 2, 3, 6, 7));
  store4(to + 2 * ROW, SHUFFLE(high_ab, high_cd, 0, 1, 4, 5));
  store4(to + 3 * ROW, SHUFFLE(high_ab, high_cd, 2, 3, 6, 7));
}

/* Reads eight samples, or for the inverse a row with its parts exchanged. */
ALWAYS_INLINE complex4 load_input(bool inverse, const float *re, const float *im, ptrdiff_t at) {
  if (inverse) {
    return (complex4){load4(im + at), load4(re + at)};
  }
  complex4 row = load_row(re + 2 * at);
  return (complex4){SHUFFLE(row.re, row.im, 0, 2, 4, 6), SHUFFLE(row.re, row.im, 1, 3, 5, 7)};
}

ALWAYS_INLINE void store_output(bool inverse, float *re, float *im, ptrdiff_t at, complex4 value) {
  if (inverse) {
    store_row(re + 2 * at,
              (complex4){SHUFFLE(value.im, value.re, 0, 4, 1, 5), SHUFFLE(value.im, value.re, 2, 6, 3, 7)});
  } else {
    store4(re + at, value.re);
    store4(im + at, value.im);
  }
}

/* Leaves four transforms of a quarter of the length, one in each lane. */
ALWAYS_INLINE void first_pass(bool inverse, ptrdiff_t size, const float *twiddles, const float *re,
                              const float *im, float *to) {
  const ptrdiff_t quarter = size / 8;
  for (ptrdiff_t at = 0; at < quarter; at += LANES, twiddles += 3 * ROW, to += 4 * ROW) {
    quartet out = butterfly(load_input(inverse, re, im, at), load_input(inverse, re, im, at + quarter),
                            load_input(inverse, re, im, at + 2 * quarter),
                            load_input(inverse, re, im, at + 3 * quarter));
    complex4 b = multiply(out.b, load_row(twiddles));
    complex4 c = multiply(out.c, load_row(twiddles + ROW));
    complex4 d = multiply(out.d, load_row(twiddles + 2 * ROW));
    store_transposed(to, out.a.re, b.re, c.re, d.re);
    store_transposed(to + LANES, out.a.im, b.im, c.im, d.im);
  }
}

/* In this pass and the next, the points of one transform lie `stride` floats apart. */
static void radix4_pass(ptrdiff_t size, ptrdiff_t stride, const float *twiddles, const float *from,
                        float *to) {
  const ptrdiff_t quarter = size / 4;
  for (ptrdiff_t at = 0; at < quarter; at += ROW) {
    const ptrdiff_t skipped = 3 * (at & -stride);
    const float *in = from + at;
    const float *factors = twiddles + skipped;
    float *out = to + at + skipped;
    quartet sums = butterfly(load_row(in), load_row(in + quarter), load_row(in + 2 * quarter),
                             load_row(in + 3 * quarter));
    store_row(out, sums.a);
    store_row(out + stride, rotate(sums.b, factors));
    store_row(out + 2 * stride, rotate(sums.c, factors + ROW));
    store_row(out + 3 * stride, rotate(sums.d, factors + 2 * ROW));
  }
}

static void radix3_pass(ptrdiff_t size, ptrdiff_t stride, const float *twiddles, const float *from,
                        float *to) {
  const float sine = 0.8660254F; /* Of a third of a turn. */
  const ptrdiff_t third = size / 3;
  for (ptrdiff_t at = 0; at < third; at += ROW) {
    const ptrdiff_t group = at & -stride;
    const float *factors = twiddles + 3 * group;
    float *out = to + at + 2 * group;
    complex4 a = load_row(from + at);
    complex4 b = load_row(from + at + third);
    complex4 c = load_row(from + at + 2 * third);
    complex4 sum = add(b, c);
    complex4 middle = {a.re - 0.5F * sum.re, a.im - 0.5F * sum.im};
    complex4 side = {sine * (b.im - c.im), sine * (c.re - b.re)};
    store_row(out, add(a, sum));
    store_row(out + stride, rotate(add(middle, side), factors));
    store_row(out + 2 * stride, rotate(subtract(middle, side), factors + ROW));
  }
}

/* The last pass needs no twiddle factors. Its radix is 2 or 4. */
ALWAYS_INLINE void last_pass(bool inverse, ptrdiff_t size, ptrdiff_t stride, const float *from, float *re,
                             float *im) {
  const ptrdiff_t part = stride / 2;
  for (ptrdiff_t at = 0; at < part; at += LANES, from += ROW) {
    complex4 a = load_row(from);
    complex4 b = load_row(from + stride);
    if (2 * stride == size) {
      store_output(inverse, re, im, at, add(a, b));
      store_output(inverse, re, im, at + part, subtract(a, b));
    } else {
      quartet out = butterfly(a, b, load_row(from + 2 * stride), load_row(from + 3 * stride));
      store_output(inverse, re, im, at, out.a);
      store_output(inverse, re, im, at + part, out.b);
      store_output(inverse, re, im, at + 2 * part, out.c);
      store_output(inverse, re, im, at + 3 * part, out.d);
    }
  }
}

/* The complex FFT. The samples, which are its input or for the inverse its output, have no `im` array. */
ALWAYS_INLINE void transform(bool inverse, const sluice_fft *fft, const float *from_re, const float *from_im,
                             float *to_re, float *to_im, float *work) {
  const ptrdiff_t size = fft->size;
  const float *twiddles = fft->table + size / 2;
  float *spare = work + size;
  first_pass(inverse, size, twiddles, from_re, from_im, work);
  ptrdiff_t stride = ROW;
  while (4 * stride < size) {
    bool by_three = size == 6 * stride || size == 12 * stride;
    (by_three ? radix3_pass : radix4_pass)(size, stride, twiddles, work, spare);
    stride *= by_three ? 3 : 4;
    float *result = spare;
    spare = work;
    work = result;
  }
  last_pass(inverse, size, stride, work, to_re, to_im);
}

ALWAYS_INLINE f32x4 reverse(f32x4 value) {
  return SHUFFLE(value, value, 3, 2, 1, 0);
}

/* Turns the complex signal's spectrum into that of the samples, or back. Each bin depends on itself and on
 * its mirror image, so this can work in place. */
ALWAYS_INLINE void untangle(bool inverse, const sluice_fft *fft, const float *from_re, const float *from_im,
                            float *to_re, float *to_im) {
  const ptrdiff_t middle = fft->size / 4;
  const float scale = inverse ? 1 : 0.5F;
  for (ptrdiff_t low = 0, high = 2 * middle - 3; low < middle; low += LANES, high -= LANES) {
    complex4 bins = {load4(from_re + low), load4(from_im + low)};
    complex4 mirror = {reverse(load4(from_re + high)), reverse(load4(from_im + high))};
    complex4 even = {bins.re + mirror.re, bins.im - mirror.im};
    complex4 odd = {bins.re - mirror.re, bins.im + mirror.im};
    complex4 factor = load_row(fft->table + 2 * low);
    odd = multiply(odd, (complex4){factor.re, inverse ? -factor.im : factor.im});
    store4(to_re + low, scale * (even.re + odd.re));
    store4(to_im + low, scale * (even.im + odd.im));
    store4(to_re + high, reverse(scale * (even.re - odd.re)));
    store4(to_im + high, reverse(scale * (odd.im - even.im)));
  }
  to_re[middle] = 2 * scale * from_re[middle];
  to_im[middle] = -2 * scale * from_im[middle];
}

void sluice_fft_forward(const sluice_fft *fft, const float *samples, float *real, float *imaginary,
                        float *work) {
  transform(false, fft, samples, NULL, real, imaginary, work);
  real[fft->size / 2] = real[0];
  imaginary[fft->size / 2] = imaginary[0];
  untangle(false, fft, real, imaginary, real, imaginary);
}

void sluice_fft_inverse(const sluice_fft *fft, const float *real, const float *imaginary, float *samples,
                        float *work) {
  float *re = work + fft->size;
  float *im = re + SLUICE_FFT_BINS(fft->size);
  untangle(true, fft, real, imaginary, re, im);
  transform(true, fft, re, im, samples, NULL, work);
}

/* The floats in the table. Its second part reaches a third of the way round for the radix-3 pass. */
static int32_t table_length(int32_t size) {
  return size / 2 + (size % 3 == 0 ? size : size / 4 * 3);
}

size_t sluice_fft_bytes(int32_t size) {
  return sizeof(sluice_fft) + (size_t)table_length(size) * sizeof(float);
}

sluice_fft *sluice_fft_init(void *memory, int32_t size) {
  sluice_fft *fft = memory;
  fft->size = size;
  for (int32_t index = 0; index < table_length(size); index++) {
    int32_t lane = index % LANES;
    int32_t row = index / (2 * LANES);
    int32_t pass_row = row - size / 16;
    int32_t power =
        pass_row < 0 ? size / 4 + row * LANES + lane : 2 * (pass_row % 3 + 1) * (pass_row / 3 * LANES + lane);
    /* The real part is the sine of a quarter of a turn more. */
    int32_t lead = index / LANES % 2 == 0 ? size / 4 : 0;
    fft->table[index] = (float)sluice_sin_pi(2.0 * (lead - power) / size);
  }
  return fft;
}
