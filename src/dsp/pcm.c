#include "dsp/pcm.h"

#include "base/arith.h"
#include "dsp/simd.h"

/* Interleaved samples pass through a buffer of this many floats on the stack. */
#define STAGE_SAMPLES 512

static void deinterleave(const float *from, sluice_planes to, int32_t frame_count) {
  ptrdiff_t channels = to.channel_count;
  ptrdiff_t done = 0;
  for (; channels == 2 && done + LANES <= frame_count; done += LANES) {
    f32x4 early = load4(from + 2 * done);
    f32x4 late = load4(from + 2 * done + LANES);
    store4(plane(to, 0) + done, SHUFFLE(early, late, 0, 2, 4, 6));
    store4(plane(to, 1) + done, SHUFFLE(early, late, 1, 3, 5, 7));
  }
  for (int32_t channel = 0; channel < channels; channel++) {
    float *row = plane(to, channel);
    for (ptrdiff_t frame = done; frame < frame_count; frame++) {
      row[frame] = from[frame * channels + channel];
    }
  }
}

static void interleave(sluice_planes from, float *to, int32_t frame_count) {
  ptrdiff_t channels = from.channel_count;
  ptrdiff_t done = 0;
  for (; channels == 2 && done + LANES <= frame_count; done += LANES) {
    f32x4 left = load4(plane(from, 0) + done);
    f32x4 right = load4(plane(from, 1) + done);
    store4(to + 2 * done, SHUFFLE(left, right, 0, 4, 1, 5));
    store4(to + 2 * done + LANES, SHUFFLE(left, right, 2, 6, 3, 7));
  }
  for (int32_t channel = 0; channel < channels; channel++) {
    const float *row = plane(from, channel);
    for (ptrdiff_t frame = done; frame < frame_count; frame++) {
      to[frame * channels + channel] = row[frame];
    }
  }
}

static bool is_interleaved(const sluice_pcm *pcm) {
  return !pcm->planar && pcm->channel_count > 1;
}

static void *address(const sluice_pcm *pcm, int32_t buffer, int32_t frame) {
  size_t samples_per_frame = pcm->planar ? 1 : (size_t)pcm->channel_count;
  return (uint8_t *)pcm->buffers[buffer] +
         (size_t)frame * samples_per_frame * sluice_sample_size(pcm->format);
}

void sluice_pcm_read(const sluice_pcm *pcm, int32_t first_frame, sluice_planes to, int32_t frame_count) {
  if (!is_interleaved(pcm)) {
    for (int32_t channel = 0; channel < pcm->channel_count; channel++) {
      sluice_samples_decode(pcm->format, address(pcm, channel, first_frame), plane(to, channel),
                            (size_t)frame_count);
    }
    return;
  }
  int32_t done = 0;
  if (pcm->channel_count == 2) {
    done = sluice_samples_decode_stereo(pcm->format, address(pcm, 0, first_frame), plane(to, 0), plane(to, 1),
                                        frame_count);
  }
  float stage[STAGE_SAMPLES];
  for (int32_t count = 0; done < frame_count; done += count) {
    count = min_i32(frame_count - done, STAGE_SAMPLES / pcm->channel_count);
    sluice_samples_decode(pcm->format, address(pcm, 0, first_frame + done), stage,
                          (size_t)count * (size_t)pcm->channel_count);
    deinterleave(stage, planes_from(to, done), count);
  }
}

void sluice_pcm_write(const sluice_pcm *pcm, int32_t first_frame, sluice_planes from, int32_t frame_count) {
  if (!is_interleaved(pcm)) {
    for (int32_t channel = 0; channel < pcm->channel_count; channel++) {
      sluice_samples_encode(pcm->format, plane(from, channel), address(pcm, channel, first_frame),
                            (size_t)frame_count);
    }
    return;
  }
  float stage[STAGE_SAMPLES];
  for (int32_t done = 0, count = 0; done < frame_count; done += count) {
    count = min_i32(frame_count - done, STAGE_SAMPLES / pcm->channel_count);
    interleave(planes_from(from, done), stage, count);
    sluice_samples_encode(pcm->format, stage, address(pcm, 0, first_frame + done),
                          (size_t)count * (size_t)pcm->channel_count);
  }
}
