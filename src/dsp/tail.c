#include "dsp/tail.h"

#include "base/arith.h"

void sluice_tail_start(sluice_tail *tail, const float *last_frame, int32_t channel_count,
                       int32_t frame_count) {
  for (int32_t channel = 0; channel < channel_count; channel++) {
    float level = last_frame[channel] + tail->slopes[channel] * (float)tail->frames_left;
    tail->slopes[channel] = level / (float)frame_count;
  }
  tail->frames_left = frame_count;
}

void sluice_tail_mix(sluice_tail *tail, sluice_planes planes, int32_t frame_count) {
  int32_t count = min_i32(frame_count, tail->frames_left);
  for (int32_t channel = 0; count > 0 && channel < planes.channel_count; channel++) {
    float *samples = plane(planes, channel);
    for (int32_t frame = 0; frame < count; frame++) {
      samples[frame] += tail->slopes[channel] * (float)(tail->frames_left - 1 - frame);
    }
  }
  tail->frames_left -= count;
}
