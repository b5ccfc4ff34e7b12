/* Drives the resampler as a voice does. */
#include "resampler.h"

#include <stdlib.h>

#include "dsp/resampler.h"

static sluice_planes input;
static sluice_planes output;
static sluice_resampler *resampler;

float *allocate(int32_t channel_count, int32_t stride) {
  float *samples = calloc(2 * (size_t)channel_count * (size_t)stride, sizeof(float));
  input = (sluice_planes){samples, stride, channel_count};
  output = (sluice_planes){plane(input, channel_count), stride, channel_count};
  return samples;
}

void open_resampler(int32_t from_rate, int32_t to_rate, int32_t quality, bool low_latency, double max_trim,
                    double trim) {
  sluice_filter_spec spec = {from_rate, to_rate, (sluice_quality)quality, low_latency, max_trim};
  resampler = sluice_resampler_create(sluice_filter_bank_create(&spec), input.channel_count);
  sluice_resampler_set_trim(resampler, trim);
}

void reset(void) {
  sluice_resampler_reset(resampler);
}

int32_t resample(int32_t taken, int32_t made, int32_t frame_count) {
  int32_t pushed = 0;
  for (int32_t pulled = 0; pulled < frame_count;) {
    pushed += sluice_resampler_push(resampler, planes_from(input, taken + pushed),
                                    sluice_resampler_demand(resampler, frame_count - pulled));
    pulled += sluice_resampler_pull(resampler, planes_from(output, made + pulled), frame_count - pulled);
  }
  return pushed;
}

int32_t drip(void) {
  sluice_resampler_push(resampler, input, 1);
  return sluice_resampler_pull(resampler, output, output.stride);
}
