/* Keeps the recent levels of a signal by device position, so that another thread can look up the level of
 * what is being heard, which was rendered some time ago. */
#ifndef SLUICE_CORE_LEVEL_METER_H
#define SLUICE_CORE_LEVEL_METER_H

#include <stdatomic.h>

#include "dsp/planes.h"
#include "sluice/stream.h"

#define SLUICE_METER_BIN_FRAMES 256
#define SLUICE_METER_WINDOW_BINS 8

/* Enough for a latency of 1.3 s at 48 kHz. */
#define SLUICE_METER_BINS 256

/* The audio thread writes it. Its atomics are relaxed, because a reader looks only at finished bins. */
typedef struct sluice_meter_bin {
  _Atomic uint32_t number; /* The device position of its frames, divided by SLUICE_METER_BIN_FRAMES. */
  _Atomic float peak;
  _Atomic float energy; /* The sum of the squares, divided by the channel count. */
} sluice_meter_bin;

/* All zeros is a meter that has had only silence. */
typedef struct sluice_level_meter {
  sluice_meter_bin bins[SLUICE_METER_BINS];
} sluice_level_meter;

/* For the audio thread. Positions must not go back, and those that are left out count as silence. */
void sluice_level_meter_add(sluice_level_meter *meter, sluice_planes frames, int32_t frame_count,
                            uint64_t device_position);

/* Returns: the level of the last whole window before `device_position`, which must have been rendered. */
sluice_level sluice_level_meter_read(const sluice_level_meter *meter, uint64_t device_position);

#endif
