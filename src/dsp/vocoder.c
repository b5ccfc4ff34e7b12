#include "dsp/vocoder.h"

#include <math.h>

#include "base/arith.h"
#include "dsp/fft.h"
#include "dsp/simd.h"

/* Samples outside this range count as silence. Their squares would be denormal, which is slow, or infinite.
 */
#define QUIETEST 1e-15F
#define LOUDEST 1e12F

/* At an onset, a region belongs to the new sound if its power has grown this many times. */
#define ONSET_GROWTH 2

/* A short window follows a voice as its pitch moves, and a long one tells low notes apart. Each grain tries
 * them all, and takes the one that has lately suited the sound best. */
#define WINDOW_COUNT 3
#define COMPARED_BINS 384 /* Up to about 3 kHz, where the partials of voices and notes are. */
#define SMOOTHING 0.2     /* The weight of the latest grain. */

/* Noise suits all windows equally, so a longer one must be better by its handicap. */
static const struct {
  float side_hops;
  float handicap;
} WINDOWS[WINDOW_COUNT] = {{1.75F, 1}, {3.25F, 1.03F}, {SLUICE_VOCODER_SIDE_HOPS, 1.06F}};

/* A peak's skirt starts at this share of its power, and loses this share for each side lobe. */
#define SKIRT_LEVEL 0.013F
#define SKIRT_SLOPE 0.42F

/* The arrays of `sums`, each of which has a value for every bin, summed over the channels. */
enum { CROSS_REAL, CROSS_IMAGINARY, POWER, OLD_POWER, SUM_COUNT };

/* The biweight window, a polynomial that is close to Hann's. Its two sides may differ in length. */
typedef struct window {
  int32_t before;
  int32_t after;
  float rise;   /* 1 / before */
  float fall;   /* 1 / after */
  float height; /* It gives all windows the same energy, so that their spectra can be compared. */
} window;

/* A spectrum is two planes: its real parts and its imaginary parts. */
struct sluice_vocoder {
  int32_t size; /* Of the transform. */
  int32_t hop;
  sluice_grain_spec spec;
  int32_t steps_done;
  window window;
  double norms[WINDOW_COUNT]; /* What spectral_norm() gave for this grain. */
  double costs[WINDOW_COUNT]; /* Each window's share of those, with its handicap, over the latest grains. */
  /* Where the middle of the grain is in `samples`, which is circular. It moves on by a hop for each grain, so
   * that all spectra measure phase from the same instant of the output. */
  int32_t offset;
  sluice_planes spectra; /* Each channel's latest. */
  sluice_planes sums;
  sluice_planes scratch; /* A new spectrum during the analysis, and then each bin's rotation. */
  float *samples;
  float *work;
  const sluice_fft *fft;
  float memory[];
};

static int32_t transform_size(int32_t hop) {
  int32_t window_frames = 2 * SLUICE_VOCODER_SIDE_HOPS * hop;
  int32_t size = 128;
  while (size < window_frames) {
    size *= 2;
  }
  return size / 4 * 3 >= window_frames ? size / 4 * 3 : size;
}

size_t sluice_vocoder_bytes(int32_t hop, int32_t channel_count) {
  int32_t size = transform_size(hop);
  int32_t floats = (2 * channel_count + SUM_COUNT + 2) * SLUICE_FFT_BINS(size) + size + SLUICE_FFT_WORK(size);
  return sizeof(sluice_vocoder) + (size_t)floats * sizeof(float) + sluice_fft_bytes(size);
}

sluice_vocoder *sluice_vocoder_init(void *memory, int32_t hop, int32_t channel_count) {
  sluice_vocoder *vocoder = memory;
  int32_t size = transform_size(hop);
  int32_t bins = SLUICE_FFT_BINS(size);
  vocoder->size = size;
  vocoder->hop = hop;
  vocoder->spectra = (sluice_planes){vocoder->memory, bins, 2 * channel_count};
  vocoder->sums = (sluice_planes){plane(vocoder->spectra, 2 * channel_count), bins, SUM_COUNT};
  vocoder->scratch = (sluice_planes){plane(vocoder->sums, SUM_COUNT), bins, 2};
  vocoder->samples = plane(vocoder->scratch, 2);
  vocoder->work = vocoder->samples + size;
  vocoder->fft = sluice_fft_init(vocoder->work + SLUICE_FFT_WORK(size), size);
  return vocoder;
}

void sluice_vocoder_begin(sluice_vocoder *vocoder, sluice_grain_spec spec) {
  if (spec.is_first) {
    planes_clear(vocoder->spectra, vocoder->spectra.stride);
    planes_clear(vocoder->scratch, vocoder->scratch.stride);
    vocoder->offset = 0;
    memset(vocoder->costs, 0, sizeof vocoder->costs);
  }
  planes_clear(vocoder->sums, vocoder->sums.stride);
  vocoder->spec = spec;
  vocoder->steps_done = 0;
  vocoder->offset = (vocoder->offset + vocoder->hop) % vocoder->size;
}

static void set_window(sluice_vocoder *vocoder, int index) {
  int32_t most = round_up((int32_t)(WINDOWS[index].side_hops * (float)vocoder->hop), LANES);
  int32_t before = min_i32(vocoder->spec.before, most);
  int32_t after = min_i32(vocoder->spec.after, most);
  vocoder->window =
      (window){before, after, 1 / (float)before, 1 / (float)after, (float)(1 / sqrt(before + after))};
}

/* Returns: the window at four frames, the first of which is `frame` from the grain's middle. */
static inline f32x4 window_at(window shape, int32_t frame) {
  f32x4 across = (countdown4(-frame) - 0.5F) * (frame < 0 ? shape.rise : shape.fall);
  f32x4 parabola = 1 - across * across;
  return parabola * parabola * shape.height;
}

/* Returns: the place in `samples` of a frame that is counted from the grain's middle. */
static inline float *sample_at(const sluice_vocoder *vocoder, int32_t frame) {
  int32_t index = vocoder->offset + frame;
  index += index < 0 ? vocoder->size : 0;
  return vocoder->samples + (index < vocoder->size ? index : index - vocoder->size);
}

static inline void add4(float *to, f32x4 value) {
  store4(to, load4(to) + value);
}

/* Puts the spectrum of a mix of `input`'s channels in `scratch`. */
static void transform(const sluice_vocoder *shared, sluice_planes input) {
  const sluice_vocoder vocoder = *shared; /* No store can alias a copy, so it stays in registers. */
  memset(vocoder.samples, 0, (size_t)vocoder.size * sizeof(float));
  for (int32_t channel = 0; channel < input.channel_count; channel++) {
    const float *middle = plane(input, channel) + vocoder.hop;
    f32x4 gain = splat4(channel % 2 == 0 ? 1 : 0.5F); /* So that a pair in opposite phase does not cancel. */
    for (int32_t frame = -vocoder.window.before; frame < vocoder.window.after; frame += LANES) {
      f32x4 value = load4(middle + frame);
      i32x4 is_sound = (abs4(value) > QUIETEST) & (abs4(value) < LOUDEST);
      add4(sample_at(&vocoder, frame),
           select4(is_sound, value * gain, splat4(0)) * window_at(vocoder.window, frame));
    }
  }
  sluice_fft_forward(vocoder.fft, vocoder.samples, plane(vocoder.scratch, 0), plane(vocoder.scratch, 1),
                     vocoder.work);
}

/* Returns: the sum of the spectrum's magnitudes. The better a window suits a sound, the fewer bins hold its
 * energy, and the lower this is. */
static double spectral_norm(sluice_vocoder *vocoder, sluice_planes input, int index) {
  set_window(vocoder, index);
  transform(vocoder, input);
  double sum = QUIETEST;
  for (int32_t bin = 0; bin < min_i32(COMPARED_BINS, vocoder->size / 2); bin++) {
    double real = plane(vocoder->scratch, 0)[bin];
    double imaginary = plane(vocoder->scratch, 1)[bin];
    sum += sqrt(real * real + imaginary * imaginary);
  }
  return sum;
}

static void choose_window(sluice_vocoder *vocoder) {
  double total = 0;
  for (int index = 0; index < WINDOW_COUNT; index++) {
    total += vocoder->norms[index];
  }
  int best = 0;
  for (int index = 0; index < WINDOW_COUNT; index++) {
    double cost = WINDOWS[index].handicap * vocoder->norms[index] / total;
    vocoder->costs[index] += (cost - vocoder->costs[index]) * SMOOTHING;
    best = vocoder->costs[index] < vocoder->costs[best] ? index : best;
  }
  set_window(vocoder, best);
}

/* Replaces a channel's spectrum, and adds to the sums how the new one compares with the old. */
static void analyse(const sluice_vocoder *shared, sluice_planes input, int32_t channel) {
  transform(shared, (sluice_planes){plane(input, channel), 0, 1});
  const sluice_vocoder vocoder = *shared;
  sluice_planes spectrum = planes_after(vocoder.spectra, 2 * channel);
  for (int32_t bin = 0; bin < spectrum.stride; bin += LANES) {
    f32x4 old_real = load4(plane(spectrum, 0) + bin);
    f32x4 old_imaginary = load4(plane(spectrum, 1) + bin);
    f32x4 real = load4(plane(vocoder.scratch, 0) + bin);
    f32x4 imaginary = load4(plane(vocoder.scratch, 1) + bin);
    store4(plane(spectrum, 0) + bin, real);
    store4(plane(spectrum, 1) + bin, imaginary);
    add4(plane(vocoder.sums, CROSS_REAL) + bin, old_real * real + old_imaginary * imaginary);
    add4(plane(vocoder.sums, CROSS_IMAGINARY) + bin, old_imaginary * real - old_real * imaginary);
    add4(plane(vocoder.sums, POWER) + bin, real * real + imaginary * imaginary);
    add4(plane(vocoder.sums, OLD_POWER) + bin, old_real * old_real + old_imaginary * old_imaginary);
  }
}

static inline f32x4 larger4(f32x4 a, f32x4 b) {
  return select4(a > b, a, b);
}

/* Returns: the power spectrum, raised to a skirt on either side of each peak that covers the window's side
 * lobes. They then stay in their peak's region, and a pure tone stays pure. */
static const float *cover_side_lobes(const sluice_vocoder *vocoder) {
  const float *power = plane(vocoder->sums, POWER);
  float *covered = vocoder->samples;
  float *from_above = vocoder->work;
  int32_t last = vocoder->sums.stride - 1;
  float decay = 1 - SKIRT_SLOPE * (float)min_i32(vocoder->window.before, vocoder->window.after) * 2 /
                        (float)vocoder->size;
  /* One lane goes up the spectrum and another comes down. In vectors, the comparisons need no branches. */
  f32x4 skirts = splat4(0);
  for (int32_t bin = 0; bin <= last; bin++) {
    skirts = larger4(skirts * decay, (f32x4){power[bin], power[last - bin]});
    covered[bin] = skirts[0];
    from_above[last - bin] = skirts[1];
  }
  for (int32_t bin = 0; bin <= last; bin += LANES) {
    f32x4 skirt = larger4(load4(covered + bin), load4(from_above + bin)) * SKIRT_LEVEL;
    store4(covered + bin, larger4(load4(power + bin), skirt));
  }
  return covered;
}

/* Finds each bin's rotation. A region runs from one trough of the power spectrum to the next. */
static void lock_phases(const sluice_vocoder *shared) {
  const sluice_vocoder vocoder = *shared;
  const float *power = cover_side_lobes(shared);
  int32_t last = vocoder.size / 2;
  int32_t first = 0;
  f32x4 sum = splat4(0);
  for (int32_t bin = 0; bin <= last; bin++) {
    sum += (f32x4){plane(vocoder.sums, CROSS_REAL)[bin], plane(vocoder.sums, CROSS_IMAGINARY)[bin],
                   plane(vocoder.sums, POWER)[bin], plane(vocoder.sums, OLD_POWER)[bin]};
    if (bin < last && !(power[bin + 1] < power[bin] && power[bin + 1] <= power[bin + 2])) {
      continue;
    }
    double length =
        sqrt((double)sum[CROSS_REAL] * sum[CROSS_REAL] + (double)sum[CROSS_IMAGINARY] * sum[CROSS_IMAGINARY]);
    bool is_dc = first == 0 && power[0] > power[1]; /* Rotating it would make a slow wave of it. */
    bool keeps_phase =
        length == 0 || is_dc || (vocoder.spec.has_onset && sum[POWER] > ONSET_GROWTH * sum[OLD_POWER]);
    float real = keeps_phase ? 1 : (float)(sum[CROSS_REAL] / length);
    float imaginary = keeps_phase ? 0 : (float)(sum[CROSS_IMAGINARY] / length);
    for (; first <= bin; first++) {
      plane(vocoder.scratch, 0)[first] = real;
      plane(vocoder.scratch, 1)[first] = imaginary;
    }
    sum = splat4(0);
  }
}

static void transform_back(const sluice_vocoder *vocoder, sluice_planes spectrum) {
  plane(spectrum, 1)[0] = plane(spectrum, 1)[vocoder->size / 2] = 0;
  sluice_fft_inverse(vocoder->fft, plane(spectrum, 0), plane(spectrum, 1), vocoder->samples, vocoder->work);
}

/* Rotates a channel's spectrum, and takes the grain from the middle of the result with the window divided
 * out. */
static void synthesise(const sluice_vocoder *shared, int32_t channel, float *middle) {
  const sluice_vocoder vocoder = *shared;
  sluice_planes spectrum = planes_after(vocoder.spectra, 2 * channel);
  for (int32_t bin = 0; bin < spectrum.stride; bin += LANES) {
    f32x4 real = load4(plane(spectrum, 0) + bin);
    f32x4 imaginary = load4(plane(spectrum, 1) + bin);
    f32x4 cosine = load4(plane(vocoder.scratch, 0) + bin);
    f32x4 sine = load4(plane(vocoder.scratch, 1) + bin);
    store4(plane(spectrum, 0) + bin, real * cosine - imaginary * sine);
    store4(plane(spectrum, 1) + bin, real * sine + imaginary * cosine);
  }
  transform_back(shared, spectrum);
  for (int32_t frame = -vocoder.hop; frame < vocoder.hop; frame += LANES) {
    store4(middle + frame,
           load4(sample_at(&vocoder, frame)) / (window_at(vocoder.window, frame) * (float)vocoder.size));
  }
}

/* The steps are a trial of each window, each channel's analysis, the phase locking, and each channel's
 * synthesis. */
void sluice_vocoder_work(sluice_vocoder *vocoder, sluice_planes input, sluice_planes grain,
                         int32_t frame_count) {
  int32_t channel_count = input.channel_count;
  int32_t step_count = WINDOW_COUNT + 2 * channel_count + 1;
  for (; vocoder->steps_done < step_count * frame_count / vocoder->hop; vocoder->steps_done++) {
    int32_t step = vocoder->steps_done - WINDOW_COUNT;
    if (step < 0) {
      vocoder->norms[vocoder->steps_done] = spectral_norm(vocoder, input, vocoder->steps_done);
      if (step == -1) {
        choose_window(vocoder);
      }
    } else if (step < channel_count) {
      analyse(vocoder, input, step);
    } else if (step == channel_count) {
      lock_phases(vocoder);
    } else {
      int32_t channel = step - channel_count - 1;
      synthesise(vocoder, channel, plane(grain, channel) + vocoder->hop);
    }
  }
}

/* The inverse transform of the cross-spectrum is the cross-correlation. */
int32_t sluice_vocoder_best_lag(sluice_vocoder *vocoder, int32_t least, int32_t most) {
  transform_back(vocoder, vocoder->sums);
  int32_t best = 0;
  float highest = 0;
  for (int32_t lag = least; lag <= most; lag++) {
    float correlation = vocoder->samples[lag > 0 ? vocoder->size - lag : -lag];
    if (correlation > highest) {
      highest = correlation;
      best = lag;
    }
  }
  return best;
}
