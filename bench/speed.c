/* Lets lib/speed-peers.js drive the stretcher as a voice does. */
#include <stdlib.h>

#include "dsp/stretch.h"

#define EXPORT(name) __attribute__((export_name(#name), used))

static sluice_stretch *stretch;
static sluice_planes input;
static sluice_planes output;

/* Returns: the planes of the input, which those of the output follow. */
EXPORT(allocatePlanes) float *allocate_planes(int32_t channel_count, int32_t stride) {
  float *samples = calloc(2 * (size_t)channel_count * (size_t)stride, sizeof(float));
  input = (sluice_planes){samples, stride, channel_count};
  output = (sluice_planes){plane(input, channel_count), stride, channel_count};
  return samples;
}

EXPORT(openStretcher) void open_stretcher(int32_t sample_rate, double speed) {
  free(stretch);
  stretch = sluice_stretch_create(sample_rate, input.channel_count);
  sluice_stretch_set_speed(stretch, speed);
}

EXPORT(inputNeeded) int32_t input_needed(double speed, int32_t frame_count) {
  return sluice_stretch_demand(stretch, speed, frame_count);
}

/* Pushes `push_count` frames of the input, and pulls `pull_count` into the output. Returns: the frames made.
 */
EXPORT(pushAndPull) int32_t push_and_pull(int32_t push_count, int32_t pull_count) {
  planes_copy(sluice_stretch_begin_push(stretch, &push_count), input, push_count);
  sluice_stretch_end_push(stretch, push_count);
  return sluice_stretch_pull(stretch, output, pull_count, false);
}
