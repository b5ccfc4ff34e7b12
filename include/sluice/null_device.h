/* The device of native builds: it makes no sound, and tests can control it. Browser builds lack these calls.
 *
 * By default it runs in real time at 48 kHz in stereo, and its microphones capture silence. */
#ifndef SLUICE_NULL_DEVICE_H
#define SLUICE_NULL_DEVICE_H

#include <stdbool.h>
#include <stdint.h>

#include "sluice/device.h"
#include "sluice/result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Start from sluice_null_device_config_init(): later releases may add fields. */
typedef struct sluice_null_device_config {
  int32_t sample_rate;         /* Default 48000. */
  int32_t channel_count;       /* Default 2. */
  int32_t block_frames;        /* Frames rendered at a time, 1..16384. Default 128. */
  int32_t latency_frames;      /* How long it takes a rendered frame to count as heard. Default 0. */
  int32_t record_frames;       /* Unread frames kept for sluice_null_device_read(). Default 0. */
  bool hand_driven;            /* Time passes, and callbacks run, only in sluice_null_device_advance(). */
  int32_t input_channel_count; /* Default 2. */
  int32_t feed_frames;         /* Room for frames from sluice_null_device_feed(). Default 0. */
  bool deny_input;             /* Opening a microphone fails, as when a user refuses it. */
} sluice_null_device_config;

void sluice_null_device_config_init(sluice_null_device_config *config);

/* Swaps in a new, working device with an empty recording. Open streams carry on, in its format.
 *
 * Threads: any, but not from a callback.
 * Returns: SLUICE_OK, or an error, which leaves the old device in place. */
sluice_result sluice_null_device_configure(const sluice_null_device_config *config);

/* Lets `frame_count` frames of time pass on a hand-driven device. Every stream is polled once before each
 * block and once after the last, and the call returns when those callbacks have; 0 frames only polls.
 *
 * Threads: one at a time, and not from a callback.
 * Returns: SLUICE_OK, SLUICE_ERROR_OUT_OF_RANGE, or SLUICE_ERROR_INVALID_STATE if it keeps real time. */
sluice_result sluice_null_device_advance(int32_t frame_count);

/* Takes the oldest rendered frames out of the recording, interleaved. A full recording drops new frames.
 *
 * Threads: any.
 * Returns: the frames copied, at most `frame_count`; or SLUICE_ERROR_NULL, SLUICE_ERROR_OUT_OF_RANGE. */
int32_t sluice_null_device_read(float *frames, int32_t frame_count);

/* Queues interleaved frames for every open microphone to hear. Time uses them up even if none is open, and
 * silence follows them.
 *
 * Threads: any.
 * Returns: the frames that there was room for; or SLUICE_ERROR_NULL, SLUICE_ERROR_OUT_OF_RANGE. */
int32_t sluice_null_device_feed(const float *frames, int32_t frame_count);

/* Adds a device to sluice_device_list(). All outputs share one recording, and all inputs one feed.
 *
 * Threads: any.
 * Returns: its id; or SLUICE_ERROR_NULL, SLUICE_ERROR_ILLEGAL_ARGUMENT, SLUICE_ERROR_NO_FREE_HANDLES. */
int32_t sluice_null_device_plug(sluice_direction direction, const char *name);

/* Takes a plugged device away, which disconnects the streams that chose it.
 *
 * Threads: any.
 * Returns: SLUICE_OK or SLUICE_ERROR_ILLEGAL_ARGUMENT. */
sluice_result sluice_null_device_unplug(int32_t id);

/* Stops rendering without an error, as a browser does when it suspends a page's audio.
 *
 * Threads: any. */
void sluice_null_device_suspend(void);

/* Stops rendering with SLUICE_ERROR_DISCONNECTED and `reason`, as an unplugged device does.
 *
 * Threads: any. */
void sluice_null_device_fail(const char *reason);

/* Ends a suspension or a failure.
 *
 * Threads: any. */
void sluice_null_device_resume(void);

#ifdef __cplusplus
}
#endif

#endif
