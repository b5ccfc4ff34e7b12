/* Joins a mixer to a device, and keeps the device going for as long as there are streams. */
#ifndef SLUICE_CORE_ENGINE_H
#define SLUICE_CORE_ENGINE_H

#include "core/mixer.h"
#include "device/device.h"

typedef struct sluice_engine {
  sluice_device *device;
  sluice_device_client client;
  sluice_mixer mixer;
  pthread_mutex_t lock; /* Guards the count, and makes the device's starts and stops take turns. */
  int32_t stream_count;
} sluice_engine;

/* The engine of the default device. It lasts as long as the program. */
sluice_engine *sluice_default_engine(void);

/* Makes room for a stream and starts the device.
 * Returns: the stream's slot, or NULL with the last error set. */
sluice_slot *sluice_engine_join(sluice_engine *engine);

/* Gives up an empty slot. */
void sluice_engine_leave(sluice_engine *engine, sluice_slot *slot);

#endif
