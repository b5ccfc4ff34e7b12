/* Planar float audio, the form that all processing inside Sluice uses. */
#ifndef SLUICE_DSP_PLANES_H
#define SLUICE_DSP_PLANES_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* A view of samples that someone else owns. */
typedef struct sluice_planes {
  float *samples;
  int32_t stride; /* Floats from the start of one channel to the start of the next. */
  int32_t channel_count;
} sluice_planes;

static inline float *plane(sluice_planes planes, int32_t channel) {
  return planes.samples + (ptrdiff_t)channel * planes.stride;
}

/* The same planes, from `frame` on. */
static inline sluice_planes planes_from(sluice_planes planes, int32_t frame) {
  planes.samples += frame;
  return planes;
}

/* The same planes, from `channel` on. */
static inline sluice_planes planes_after(sluice_planes planes, int32_t channel) {
  return (sluice_planes){plane(planes, channel), planes.stride, planes.channel_count - channel};
}

static inline void planes_clear(sluice_planes planes, int32_t frame_count) {
  for (int32_t channel = 0; channel < planes.channel_count; channel++) {
    memset(plane(planes, channel), 0, (size_t)frame_count * sizeof(float));
  }
}

/* The two may overlap. */
static inline void planes_copy(sluice_planes to, sluice_planes from, int32_t frame_count) {
  for (int32_t channel = 0; channel < to.channel_count; channel++) {
    memmove(plane(to, channel), plane(from, channel), (size_t)frame_count * sizeof(float));
  }
}

/* Copies one frame out, a sample from each channel. */
static inline void planes_get_frame(sluice_planes planes, int32_t frame, float *samples) {
  for (int32_t channel = 0; channel < planes.channel_count; channel++) {
    samples[channel] = plane(planes, channel)[frame];
  }
}

#endif
