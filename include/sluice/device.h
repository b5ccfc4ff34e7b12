/* The state of the output device that all streams share, and the list of devices to choose from. */
#ifndef SLUICE_DEVICE_H
#define SLUICE_DEVICE_H

#include <stdint.h>

#include "sluice/result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Frames move only while the device runs. */
typedef enum sluice_device_state {
  SLUICE_DEVICE_IDLE = 0, /* No stream is open, or none has played or recorded for a while. */
  SLUICE_DEVICE_STARTING = 1,
  SLUICE_DEVICE_WAITING_FOR_GESTURE = 2, /* The first click, tap or key press starts it. */
  SLUICE_DEVICE_RUNNING = 3,
  SLUICE_DEVICE_SUSPENDED = 4, /* By the browser or the system. A gesture tries to resume it. */
  SLUICE_DEVICE_FAILED = 5 /* A lost device recovers by itself. A gesture or a new stream also tries again. */
} sluice_device_state;

/* Later releases may add fields at the end. */
typedef struct sluice_device_status {
  sluice_device_state state;
  int32_t sample_rate;    /* 0 until the device has first opened. */
  int32_t channel_count;  /* Also 0 until then. */
  int32_t burst_frames;   /* Also 0 until then. The device takes about this many frames at a time. */
  int32_t latency_frames; /* How long a rendered frame takes to be heard. */
  int32_t output_id;      /* Where the sound goes. 0 while it is being moved. */
  sluice_error error;     /* The latest failure, which stays readable after a recovery. */
} sluice_device_status;

/* Threads: any but the audio thread. Never waits for the browser.
 * Returns: a snapshot of the output. */
sluice_device_status sluice_device_get_status(void);

#define SLUICE_DEFAULT_RENDER_AHEAD_MS 150
#define SLUICE_MAX_RENDER_AHEAD_MS 1500

/* Without threads, the main thread renders one burst and `least_ms` ahead. That is both the delay that it
 * adds and the longest stall that goes unheard. After a longer stall it grows, up to `most_ms`, and then
 * slowly shrinks again. The defaults are the two values above. With threads it has no effect.
 *
 * Threads: any. It applies at once, also to streams that are open.
 * Returns: SLUICE_OK, or SLUICE_ERROR_OUT_OF_RANGE unless 0 <= least_ms <= most_ms <= the maximum. */
sluice_result sluice_device_set_render_ahead(int32_t least_ms, int32_t most_ms);

typedef enum sluice_direction { SLUICE_OUTPUT = 0, SLUICE_INPUT = 1 } sluice_direction;

/* These two are always listed, and stand for whichever devices the system prefers. */
#define SLUICE_DEFAULT_OUTPUT_ID 1
#define SLUICE_DEFAULT_INPUT_ID 2

#define SLUICE_MAX_DEVICES 64 /* Any more are not listed. */
#define SLUICE_MAX_INPUTS 8   /* Open at once. Streams that record with the same settings share one. */

/* Later releases may add fields at the end. */
typedef struct sluice_device_info {
  int32_t id; /* A device keeps its id for as long as the program runs. */
  sluice_direction direction;
  char name[128]; /* UTF-8, from the system. */
} sluice_device_info;

/* Copies up to `capacity` devices from the latest enumeration, and asks the browser to enumerate them again.
 * A browser shows only the defaults until the page has been allowed to use a microphone.
 *
 * Threads: any but the audio thread. Never waits for the browser.
 * Returns: how many there are, which may exceed `capacity`; or SLUICE_ERROR_NULL,
 * SLUICE_ERROR_OUT_OF_RANGE. */
int32_t sluice_device_list(sluice_device_info *devices, int32_t capacity);

#ifdef __cplusplus
}
#endif

#endif
