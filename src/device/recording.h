/* A single-producer, single-consumer ring of frames between the null device and a test. One holds what the
 * device has played, and another what its microphones will capture. */
#ifndef SLUICE_DEVICE_RECORDING_H
#define SLUICE_DEVICE_RECORDING_H

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

typedef struct sluice_recording {
  int32_t channel_count;
  int32_t capacity;
  _Atomic int64_t added; /* Written by add(). Its release pairs with the acquire in take(). */
  _Atomic int64_t taken; /* Written by take(). Its release pairs with the acquire in add(). */
  float samples[];       /* Interleaved. */
} sluice_recording;

/* The strides of the caller's buffer, in samples, from one frame and from one channel to the next. */
typedef struct sluice_spacing {
  ptrdiff_t frames;
  ptrdiff_t channels;
} sluice_spacing;

/* Returns: a recording to release with free(), or NULL if memory ran out. */
sluice_recording *sluice_recording_create(int32_t channel_count, int32_t capacity);

/* Each returns the frames that it copied, which are fewer if it is full, or empty. */
int32_t sluice_recording_add(sluice_recording *recording, const float *from, sluice_spacing spacing,
                             int32_t frame_count);
int32_t sluice_recording_take(sluice_recording *recording, float *to, sluice_spacing spacing,
                              int32_t frame_count);

#endif
