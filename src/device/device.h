/* The interface to an audio device. A device pulls blocks of float frames from its client, which is the
 * engine, passes it the microphones' blocks, and reports changes of state. It knows nothing of streams. */
#ifndef SLUICE_DEVICE_DEVICE_H
#define SLUICE_DEVICE_DEVICE_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "dsp/planes.h"
#include "sluice/device.h"

typedef struct sluice_block {
  sluice_planes planes;
  int32_t frame_count; /* It can be any length, and can vary from block to block. */
  int32_t sample_rate;
  uint32_t stop_count; /* Differs from the last block's if the device has stopped in between. */
} sluice_block;

/* The audio session type that a stream asks for. The highest of all streams applies to the page.
 * web/host/session.js lists them in the same order. */
typedef enum sluice_session_type {
  SESSION_NONE, /* The stream is idle, so the device may be suspended. */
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
  /* On the audio thread, before render(): delivers what the input `port` captured during that block. */
  void (*capture)(void *context, int32_t port, const sluice_block *block);
  /* On the audio thread: fills the block. */
  void (*render)(void *context, const sluice_block *block);
  /* On the audio thread: capture() or render() has hit a WebAssembly trap, and will never return.
   * Returns: true if only one stream was to blame, and render() may be called again for the same block. */
  bool (*recover_from_trap)(void *context);
  /* On any thread but the audio thread: the device's snapshot has changed. */
  void (*changed)(void *context);
  /* Runs each poller task once. A device calls it between blocks if no poller thread does that work. */
  void (*run_tasks)(void *context);

  /* The last two are for builds without threads, where the main thread renders ahead into a queue.
   * Returns: whether a playing stream has too few frames for a block of this length. */
  bool (*would_underrun)(void *context, int32_t frame_count);
  /* The device's queue has run empty, which is an underrun for every playing stream. */
  void (*count_underrun)(void *context);
} sluice_device_client;

/* How to tell which of the rendered frames is being heard. */
typedef enum sluice_timebase {
  TIMEBASE_WALL_CLOCK, /* The device renders in real time, so the position is estimated from clock samples. */
  TIMEBASE_QUEUE,      /* The device renders ahead, and reports how much is still in its queue. */
  TIMEBASE_FRAME_COUNT /* There is no device clock, so time advances only as frames are rendered. */
} sluice_timebase;

typedef struct sluice_device_snapshot {
  sluice_device_status status;
  uint32_t failure_count; /* Lets a reader notice a failure that has already ended. */
  uint32_t change_count;  /* The reports that changed the state, the format or the output, or had an error. */
  bool hand_driven;       /* A test advances the device, which then runs the pollers' tasks itself. */
  sluice_timebase timebase;
  /* With TIMEBASE_QUEUE: how many frames the queue held at the latest report, and when that was. */
  int32_t queued_frames;
  int64_t queued_at_ns;
} sluice_device_snapshot;

typedef struct sluice_device {
  /* Reports the device's format before it returns, if it can, without starting the sound. Main thread
   * only. */
  void (*prepare)(void);
  /* Starts the device, and is called for each new stream. It never waits for the browser, so a failure may be
   * reported later. A failed device tries again, and reports a new failure if it must. Every call passes the
   * same client. */
  sluice_result (*start)(const sluice_device_client *client);
  /* Called when the last stream has closed. A few more blocks may still be rendered. */
  void (*stop)(void);
  /* Called when sluice_endpoints_get_requests() or sluice_device_session_type() has changed. It never waits
   * for the browser. */
  void (*apply_requests)(void);

  pthread_mutex_t lock; /* Guards the snapshot. */
  sluice_device_snapshot snapshot;
  /* Written under the lock, and read by the audio thread with relaxed ordering. */
  _Atomic uint32_t stop_count;
  _Atomic int32_t session_counts[SESSION_COUNT];
} sluice_device;

/* The output of this build: the AudioWorklet in a browser, and the null device natively. */
sluice_device *sluice_default_device(void);

/* Returns: a copy of the device's latest state. It locks, so it is not for the audio thread. */
sluice_device_snapshot sluice_device_read(sluice_device *device);

/* Records that one stream's session type has changed. A stream begins and ends with SESSION_NONE. Not for the
 * audio thread. */
void sluice_device_change_session_type(sluice_device *device, sluice_session_type from,
                                       sluice_session_type to);

sluice_session_type sluice_device_session_type(const sluice_device *device);

/* For a device that renders ahead: this many frames are still to be heard. */
void sluice_device_report_queue(sluice_device *device, int32_t frame_count);

/* For devices: publishes a status, and notifies `client` unless that is NULL. An error code other than
 * SLUICE_OK counts as a new failure; otherwise the last failure is kept. */
void sluice_device_report(sluice_device *device, const sluice_device_client *client,
                          const sluice_device_status *status, bool hand_driven);

/* For devices, on the audio thread: hands `planes` to the client, or has it fill them. */
void sluice_device_capture(const sluice_device_client *client, int32_t port, sluice_planes planes,
                           int32_t frame_count, int32_t sample_rate);
void sluice_device_render(sluice_device *device, const sluice_device_client *client, sluice_planes planes,
                          int32_t frame_count, int32_t sample_rate);

/* What sluice_device_set_render_ahead() has set. web/emscripten/relay.js reads these two 32-bit words. */
typedef struct sluice_render_ahead {
  _Atomic int32_t least_ms;
  _Atomic int32_t most_ms;
} sluice_render_ahead;

extern sluice_render_ahead sluice_device_render_ahead;

#endif
