/* An engine is a mixer together with whatever calls it for blocks. That is either the device, which runs for
 * as long as there are streams, or a thread of the engine's own, as when baking to a file. The mixer calls
 * either one "the audio thread". */
#ifndef SLUICE_CORE_ENGINE_H
#define SLUICE_CORE_ENGINE_H

#include "core/mixer.h"
#include "device/device.h"
#include "sluice/engine.h"

/* The length of a block for an engine that does not use the device. */
#define SLUICE_CYCLE_FRAMES 512

/* What renders the engine's blocks: the device, the engine's own thread, or nothing for now. */
typedef enum sluice_drive { DRIVE_DEVICE, DRIVE_OWN, DRIVE_STOPPED } sluice_drive;

/* Until the program chooses, the limiter acts only on what goes to the device. */
typedef enum sluice_limiting { LIMITING_ON_DEVICE, LIMITING_OFF, LIMITING_ON } sluice_limiting;

struct sluice_engine {
  sluice_device *device; /* Only the default engine has one. */
  sluice_device_client client;
  _Atomic uint32_t device_changes_seen;
  sluice_mixer mixer;
  bool bakes;                     /* It renders offline, as fast as its streams can supply frames. */
  uint32_t speaker_mask;          /* Of the mix, or 0 for the usual layout, which a device always has. */
  struct sluice_outputs *outputs; /* Belongs to src/streamer. */
  /* Set by src/streamer, and called by a writer that is about to wait on a stopped baking engine. It resumes
   * a bake that ran out of sound. Returns: false, without resuming, if the program has been told of that end.
   */
  bool (*resume_bake)(sluice_engine *engine);

  /* Guards `stream_count` and changes of `drive`, and serialises the device's starts and stops. */
  pthread_mutex_t lock;
  int32_t stream_count;
  /* The device sets `device_is_inside` and then reads `drive`. A thread that takes the engine off the device
   * does the reverse, so it knows when the device has left the mixer for good. */
  _Atomic sluice_drive drive;
  _Atomic bool device_is_inside;
  _Atomic uint32_t return_count; /* How many times the engine has gone back to the device. */
  _Atomic int32_t own_rate;      /* The engine's format while it is off the device. */
  _Atomic int32_t own_channels;
  _Atomic sluice_limiting limiting; /* Written by any thread. */
  _Atomic int32_t tap_count;        /* The voices that record the mix, at SLUICE_MIX_PORT. */

  /* Used by the device's audio thread, to fade out when the engine is taken off the device. */
  bool device_was_sounding;
  float last_frame[SLUICE_MAX_CHANNELS];
  sluice_tail tail;
};

/* Makes a stopped engine with no device, out of zeroed memory. */
void sluice_engine_init(sluice_engine *engine, const sluice_engine_config *config);

/* Returns: the device's snapshot. For an engine that is off the device, the status describes the engine
 * itself and has no error, so that its streams ignore the device's failures. */
sluice_device_snapshot sluice_engine_read(sluice_engine *engine);

/* Returns: that snapshot's status, with 48 kHz stereo assumed if the device has no format yet. In a program
 * that links this function, the device is asked for its format while the program loads. */
sluice_device_status sluice_engine_expected_format(sluice_engine *engine);

/* Reserves a slot in the mixer, and starts the device.
 * Returns: the stream's slot, or NULL with the last error set. */
sluice_slot *sluice_engine_add_stream(sluice_engine *engine);

/* Frees a slot whose voice has been detached, and stops the device if it was the last. */
void sluice_engine_remove_stream(sluice_engine *engine, sluice_slot *slot);

/* Changes what renders the engine. `format` is the one to use while it is off the device. Call this from one
 * thread at a time, while the engine's own thread is not rendering. Returns: SLUICE_OK; or, with the last
 * error set and nothing changed, why the device would not start. */
sluice_result sluice_engine_set_drive(sluice_engine *engine, sluice_drive drive,
                                      const sluice_device_status *format);

/* Hands a rendered block to the voices that record the mix. */
void sluice_engine_tap(sluice_engine *engine, const sluice_block *block);

#endif
