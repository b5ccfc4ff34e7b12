/* A device pulls blocks of float frames from its client, hands it those of microphones, and reports what
 * happens to it. It knows nothing of streams. */
#ifndef SLUICE_DEVICE_DEVICE_H
#define SLUICE_DEVICE_DEVICE_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "dsp/planes.h"
#include "sluice/device.h"

typedef struct sluice_block {
  sluice_planes planes;
  int32_t frame_count; /* Any length, and not always the same. */
  int32_t sample_rate;
  uint32_t stop_count; /* Differs from the last block's if the device has stopped in between. */
} sluice_block;

/* What a stream asks of the system, from the least to the most. web/host/session.js has the same order. */
typedef enum sluice_session_type {
  SESSION_NONE, /* It is not moving, so the device may sleep. */
  SESSION_AUTO, /* The browser picks the audio session type, and the page may go on recording. */
  SESSION_AMBIENT,
  SESSION_TRANSIENT,
  SESSION_TRANSIENT_SOLO,
  SESSION_PLAYBACK,
  SESSION_PLAY_AND_RECORD,
  SESSION_COUNT
} sluice_session_type;

typedef struct sluice_device_client {
  void *context;
  /* On the audio thread, before render(): hands over what one input has heard in the time of that block. */
  void (*capture)(void *context, int32_t port, const sluice_block *block);
  /* On the audio thread: fills the block. */
  void (*render)(void *context, const sluice_block *block);
  /* On the audio thread: one of those has trapped, and will never return.
   * Returns: true if only one stream was to blame, and render() may be called again for the same block. */
  bool (*recover_from_trap)(void *context);
  /* On any thread but that one: the device's snapshot has changed. */
  void (*changed)(void *context);
  /* Between the blocks of a hand-driven device: does all that would happen by itself in real time. */
  void (*run_tasks)(void *context);

  /* These two are for a device that renders ahead, on the program's only thread.
   * Returns: whether a stream that is sounding lacks the frames for such a block. */
  bool (*would_underrun)(void *context, int32_t frame_count);
  /* The device's own queue has run dry. */
  void (*count_underrun)(void *context);
} sluice_device_client;

typedef struct sluice_device_snapshot {
  sluice_device_status status;
  uint32_t failure_count; /* Lets a reader notice a failure that has already ended. */
  bool hand_driven;
  /* From a device that renders ahead: how much of that was still to be heard, and when. */
  bool has_queue;
  int32_t queued_frames;
  int64_t queued_at_ns;
} sluice_device_snapshot;

typedef struct sluice_device {
  /* Reports its format before it returns, if it can, and makes no sound. Main thread only. */
  void (*prepare)(void);
  /* Asks for sound, and is called for each new stream. It never waits for the browser, so trouble may be
   * reported later. A failed device tries again, and reports a new failure if it must. Every call passes the
   * same client. */
  sluice_result (*start)(const sluice_device_client *client);
  /* No stream is left. A few more blocks may be rendered. */
  void (*stop)(void);
  /* sluice_endpoints_get_requests() or sluice_device_session_type() has news. It never waits for the browser.
   */
  void (*apply_requests)(void);

  pthread_mutex_t lock; /* Guards the snapshot. */
  sluice_device_snapshot snapshot;
  _Atomic uint32_t stop_count; /* Written under the lock, and read by the audio thread. Orders nothing. */
  _Atomic int32_t session_counts[SESSION_COUNT];
} sluice_device;

/* The output of this build: the AudioWorklet in a browser, and the null device natively. */
sluice_device *sluice_default_device(void);

/* Not for the audio thread. */
sluice_device_snapshot sluice_device_read(sluice_device *device);

/* Not for the audio thread. One stream's need has changed. Each begins and ends with none. */
void sluice_device_change_session_type(sluice_device *device, sluice_session_type from,
                                       sluice_session_type to);

sluice_session_type sluice_device_session_type(const sluice_device *device);

/* For a device that renders ahead: this many frames are still to be heard. */
void sluice_device_report_queue(sluice_device *device, int32_t frame_count);

/* For devices: publishes a status, and tells `client` unless that is NULL. An error code other than
 * SLUICE_OK counts as a new failure; otherwise the last failure is kept. */
void sluice_device_report(sluice_device *device, const sluice_device_client *client,
                          const sluice_device_status *status, bool hand_driven);

/* For devices, on the audio thread: hands `planes` to the client, or has it fill them. */
void sluice_device_capture(const sluice_device_client *client, int32_t port, sluice_planes planes,
                           int32_t frame_count, int32_t sample_rate);
void sluice_device_render(sluice_device *device, const sluice_device_client *client, sluice_planes planes,
                          int32_t frame_count, int32_t sample_rate);

#endif
