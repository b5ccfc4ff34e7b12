#include "dsp/fft.h"
#include "dsp/sine.h"

#include "support/random.h"
#include "support/test.h"
#include "support/tone.h"

static const int32_t SIZES[] = {32, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 4096, 8192};

/* Each array has an allocation of its own, so that the address sanitizer sees any access beyond it. */
typedef struct transform {
  sluice_fft *fft;
  float *samples;
  float *real;
  float *imaginary;
  float *work;
} transform;

static float *floats(int32_t count) {
  return malloc((size_t)count * sizeof(float));
}

/* The tables are used from a copy, since they must hold no pointers. */
static transform transform_noise(int32_t size) {
  size_t bytes = sluice_fft_bytes(size);
  sluice_fft *original = sluice_fft_init(malloc(bytes), size);
  transform made = {memcpy(malloc(bytes), original, bytes), floats(size), floats(size / 2 + 1),
                    floats(size / 2 + 1), floats(SLUICE_FFT_WORK(size))};
  free(original);
  rng random = rng_create(size);
  rng_noise(&random, made.samples, size);
  sluice_fft_forward(made.fft, made.samples, made.real, made.imaginary, made.work);
  return made;
}

static void release(transform *made) {
  free(made->fft);
  free(made->samples);
  free(made->real);
  free(made->imaginary);
  free(made->work);
}

TEST(the_spectrum_is_that_of_the_definition) {
  for (int index = 0; index < COUNT_OF(SIZES); index++) {
    int32_t size = SIZES[index];
    transform made = transform_noise(size);
    static double sines[8192];
    for (int32_t frame = 0; frame < size; frame++) {
      sines[frame] = sin(2 * M_PI * frame / size);
    }
    for (int32_t bin = size / 2; bin >= 0; bin -= size > 1024 ? 13 : 1) {
      double real = 0;
      double imaginary = 0;
      for (int32_t frame = 0; frame < size; frame++) {
        real += made.samples[frame] * sines[(bin * frame + size / 4) % size];
        imaginary -= made.samples[frame] * sines[bin * frame % size];
      }
      assert_near(made.real[bin], real, 5e-7 * sqrt(size));
      assert_near(made.imaginary[bin], imaginary, 5e-7 * sqrt(size));
    }
    release(&made);
  }
}

TEST(the_inverse_gives_the_samples_back_with_noise_134_db_down) {
  for (int index = 0; index < COUNT_OF(SIZES); index++) {
    int32_t size = SIZES[index];
    transform made = transform_noise(size);
    float *back = floats(size);
    sluice_fft_inverse(made.fft, made.real, made.imaginary, back, made.work);
    double power = 0;
    double noise = 0;
    for (int32_t frame = 0; frame < size; frame++) {
      power += pow(made.samples[frame], 2);
      noise += pow((double)back[frame] / size - made.samples[frame], 2);
    }
    double level = decibels(sqrt(noise / power));
    assert_that(level < -134, "the noise is at %.1f dB for size %d", level, size);
    free(back);
    release(&made);
  }
}

TEST(the_sine_is_that_of_the_c_library) {
  for (int step = -4000; step <= 4000; step++) {
    double x = step / 2000.0;
    assert_near(sluice_sin_pi(x), sin(PI * x), 2e-15);
    assert_near(sluice_sin_pi(step / 8.0 + 1e6), sin(PI * fmod(step / 8.0, 2)), 2e-15);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_spectrum_is_that_of_the_definition),
      cmocka_unit_test(the_inverse_gives_the_samples_back_with_noise_134_db_down),
      cmocka_unit_test(the_sine_is_that_of_the_c_library),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
