#include "dsp/gain.h"

#include "base/arith.h"
#include "dsp/simd.h"

void sluice_gain_set(sluice_gain *gain, float value) {
  *gain = (sluice_gain){.target = value};
}

void sluice_gain_ramp(sluice_gain *gain, float target, int32_t frame_count) {
  if (target != gain->target) {
    *gain = (sluice_gain){target, (gain_now(gain) - target) / (float)frame_count, frame_count};
  }
}

/* Scales by target + slope * n, where n counts down from `first`. */
static void ramp(float *samples, int32_t count, float target, float slope, int32_t first) {
  int32_t index = 0;
  for (; index + LANES <= count; index += LANES) {
    store4(samples + index, load4(samples + index) * (target + slope * countdown4(first - index)));
  }
  for (; index < count; index++) {
    samples[index] *= target + slope * (float)(first - index);
  }
}

static void scale(float *samples, int32_t count, float factor) {
  for (; count >= LANES; count -= LANES, samples += LANES) {
    store4(samples, load4(samples) * factor);
  }
  for (; count > 0; count--) {
    *samples++ *= factor;
  }
}

void sluice_gain_apply(sluice_gain *gain, sluice_planes planes, int32_t frame_count) {
  int32_t ramping = min_i32(frame_count, gain->frames_left);
  int32_t steady = gain->target == 1 ? 0 : frame_count - ramping;
  for (int32_t channel = 0; channel < planes.channel_count; channel++) {
    ramp(plane(planes, channel), ramping, gain->target, gain->slope, gain->frames_left - 1);
    scale(plane(planes, channel) + ramping, steady, gain->target);
  }
  gain->frames_left -= ramping;
}
