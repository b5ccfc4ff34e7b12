/* Drives libsoxr at its HQ quality, on planar floats. */
#include "../resampler.h"

#include <soxr.h>
#include <stdlib.h>

enum { MAX_CHANNELS = 8 };

static float *samples;
static int32_t channels;
static int32_t plane_length;
static soxr_t resampler;
static double step; /* Input frames for each output frame. */
static double owed; /* The fraction of a frame that is left over from the input's share of a block. */

float *allocate(int32_t channel_count, int32_t stride) {
  channels = channel_count;
  plane_length = stride;
  samples = calloc(2 * (size_t)channel_count * (size_t)stride, sizeof(float));
  return samples;
}

void open_resampler(int32_t from_rate, int32_t to_rate, int32_t quality, bool low_latency, double max_trim,
                    double trim) {
  soxr_io_spec_t planar = soxr_io_spec(SOXR_FLOAT32_S, SOXR_FLOAT32_S);
  soxr_quality_spec_t spec = soxr_quality_spec(SOXR_HQ, 0);
  resampler = soxr_create(from_rate, to_rate, (unsigned)channels, NULL, &planar, &spec, NULL);
  step = (double)from_rate / to_rate;
}

EXPORT(engine) const char *engine(void) {
  return soxr_engine(resampler);
}

void reset(void) {
  soxr_clear(resampler);
}

static int32_t process(int32_t taken, int32_t count, int32_t made, int32_t room) {
  const float *sources[MAX_CHANNELS];
  float *targets[MAX_CHANNELS];
  for (int32_t channel = 0; channel < channels; channel++) {
    sources[channel] = samples + channel * plane_length + taken;
    targets[channel] = samples + (channels + channel) * plane_length + made;
  }
  size_t done = 0;
  soxr_process(resampler, sources, (size_t)count, NULL, targets, (size_t)room, &done);
  return (int32_t)done;
}

/* Each call brings a block's share of the input. Once soxr holds enough, one call makes each block. */
int32_t resample(int32_t taken, int32_t made, int32_t frame_count) {
  int32_t pushed = 0;
  for (int32_t pulled = 0; pulled < frame_count;) {
    owed += frame_count * step;
    int32_t count = (int32_t)owed;
    owed -= count;
    pulled += process(taken + pushed, count, made + pulled, frame_count - pulled);
    pushed += count;
  }
  return pushed;
}

int32_t drip(void) {
  return process(0, 1, 0, plane_length);
}
