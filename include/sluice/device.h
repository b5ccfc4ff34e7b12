/* The output that all streams share: whether it is making sound, and if not, why. */
#ifndef SLUICE_DEVICE_H
#define SLUICE_DEVICE_H

#include <stdint.h>

#include "sluice/result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Streams keep their queued audio in every state, and consume it only while the device runs. */
typedef enum sluice_device_state {
  SLUICE_DEVICE_IDLE = 0, /* No stream needs it. */
  SLUICE_DEVICE_STARTING = 1,
  SLUICE_DEVICE_WAITING_FOR_GESTURE = 2, /* The first click, tap or key press starts it. */
  SLUICE_DEVICE_RUNNING = 3,
  SLUICE_DEVICE_SUSPENDED = 4, /* The browser or the system holds it. A gesture asks again. */
  SLUICE_DEVICE_FAILED = 5     /* A gesture or a new stream tries again. */
} sluice_device_state;

/* Later releases may add fields at the end. */
typedef struct sluice_device_status {
  sluice_device_state state;
  int32_t sample_rate;    /* 0 until the device has first opened. */
  int32_t channel_count;  /* Likewise. */
  int32_t latency_frames; /* How long a rendered frame takes to be heard. */
  sluice_error error;     /* The latest failure, which stays readable after a recovery. */
} sluice_device_status;

/* Threads: any. Never waits for the browser.
 * Returns: a snapshot of the default output. */
sluice_device_status sluice_device_get_status(void);

#ifdef __cplusplus
}
#endif

#endif
