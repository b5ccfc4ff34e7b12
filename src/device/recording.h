/* Keeps what the null device has played until a test reads it. One thread adds and one takes, with no lock.
 */
#ifndef SLUICE_DEVICE_RECORDING_H
#define SLUICE_DEVICE_RECORDING_H

#include <stdatomic.h>

#include "dsp/planes.h"

typedef struct sluice_recording {
  int32_t channel_count;
  int32_t capacity;
  _Atomic int64_t added; /* Written by add(). Its release pairs with the acquire in take(). */
  _Atomic int64_t taken; /* Written by take(). Its release pairs with the acquire in add(). */
  float samples[];       /* Interleaved. */
} sluice_recording;

/* Returns: a recording to release with free(), or NULL if memory ran out. */
sluice_recording *sluice_recording_create(int32_t channel_count, int32_t capacity);

/* Drops the frames that do not fit. */
void sluice_recording_add(sluice_recording *recording, sluice_planes from, int32_t frame_count);

/* Returns: the frames copied. */
int32_t sluice_recording_take(sluice_recording *recording, float *to, int32_t frame_count);

#endif
