/* Lets lib/resamplers.js drive the resampler as a voice does. */
#include <stdlib.h>

#include "dsp/resampler.h"

#define EXPORT(name) __attribute__((export_name(#name), used))

static sluice_planes input;
static sluice_planes output;

EXPORT(allocate) float *allocate(int32_t channel_count, int32_t stride) {
  float *samples = calloc(2 * (size_t)channel_count * (size_t)stride, sizeof(float));
  input = (sluice_planes){samples, stride, channel_count};
  output = (sluice_planes){plane(input, channel_count), stride, channel_count};
  return samples;
}

EXPORT(open)
sluice_resampler *open_resampler(int32_t from_rate, int32_t to_rate, sluice_quality quality, double max_trim,
                                 double trim) {
  const sluice_filter_bank *bank =
      sluice_filter_bank_create(&(sluice_filter_spec){from_rate, to_rate, quality, max_trim});
  sluice_resampler *resampler = sluice_resampler_create(bank, input.channel_count);
  sluice_resampler_set_trim(resampler, trim);
  return resampler;
}

/* Makes `frame_count` frames from `made` on, out of the input from `taken` on. Returns: the frames taken. */
EXPORT(resample)
int32_t resample(sluice_resampler *resampler, int32_t taken, int32_t made, int32_t frame_count) {
  int32_t pushed = 0;
  for (int32_t pulled = 0; pulled < frame_count;) {
    pushed += sluice_resampler_push(resampler, planes_from(input, taken + pushed),
                                    sluice_resampler_demand(resampler, frame_count - pulled));
    pulled += sluice_resampler_pull(resampler, planes_from(output, made + pulled), frame_count - pulled);
  }
  return pushed;
}
