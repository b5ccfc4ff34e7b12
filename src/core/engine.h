/* Joins a mixer to what drives it: the device, for as long as there are streams, or a thread of the engine's
 * own. Whichever renders is "the audio thread" to the mixer. */
#ifndef SLUICE_CORE_ENGINE_H
#define SLUICE_CORE_ENGINE_H

#include "core/mixer.h"
#include "device/device.h"
#include "sluice/engine.h"

/* What an engine without a device renders at a time. */
#define SLUICE_CYCLE_FRAMES 512

typedef enum sluice_drive { DRIVE_DEVICE, DRIVE_OWN, DRIVE_STOPPED } sluice_drive;

struct sluice_engine {
  sluice_device *device; /* NULL but for the default engine. */
  sluice_device_client client;
  _Atomic uint32_t device_changes_seen;
  sluice_mixer mixer;
  bool bakes;
  struct sluice_outputs *outputs; /* src/streamer's own. */
  /* Set by src/streamer, for a writer that is about to wait on a stopped baking engine. It resumes a bake
   * that ended by itself, unless the program knows of that end. Returns: false in that case. */
  bool (*resume_bake)(sluice_engine *engine);

  pthread_mutex_t
      lock; /* Guards the count and the drive, and makes the device's starts and stops take turns. */
  int32_t stream_count;
  /* Each side sets one of these and then reads the other, so the device is never in the mixer once it has
   * been taken off. */
  _Atomic sluice_drive drive;
  _Atomic bool device_is_inside;
  _Atomic uint32_t return_count; /* The times that it has gone back to the device. */
  _Atomic int32_t own_rate;      /* Its format while it is off the device. */
  _Atomic int32_t own_channels;
  _Atomic int32_t tap_count; /* The voices at SLUICE_MIX_PORT. */

  /* The device's audio thread's own: enough to fade out when it is taken off. */
  bool device_was_sounding;
  float last_frame[SLUICE_MAX_CHANNELS];
  sluice_tail tail;
};

/* Makes a stopped engine with no device, out of zeroed memory. */
void sluice_engine_init(sluice_engine *engine, const sluice_engine_config *config);

/* The device's snapshot, or the like of one for an engine that is off it, where the device's failures have no
 * code. */
sluice_device_snapshot sluice_engine_read(sluice_engine *engine);

/* The same status, with a format assumed if there is none. A program that links this has the device asked for
 * its format while it loads. */
sluice_device_status sluice_engine_expect(sluice_engine *engine);

/* Makes room for a stream and starts the device.
 * Returns: the stream's slot, or NULL with the last error set. */
sluice_slot *sluice_engine_join(sluice_engine *engine);

/* Gives up an empty slot. */
void sluice_engine_leave(sluice_engine *engine, sluice_slot *slot);

/* One thread at a time, while no other renders for the engine's own drive. `format` is what it keeps off the
 * device. Returns: SLUICE_OK; or, with the last error set and nothing changed, why the device would not
 * start. */
sluice_result sluice_engine_set_drive(sluice_engine *engine, sluice_drive drive,
                                      const sluice_device_status *format);

/* Hands a rendered block to the voices that record the mix. */
void sluice_engine_tap(sluice_engine *engine, const sluice_block *block);

#endif
