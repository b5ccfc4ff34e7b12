/* An open device as SDL's programs know it: one that calls them for each period, in real time, from the open
 * to the close.
 *
 * A stream's data callback makes those calls while frames move. While they cannot, because autoplay is
 * blocked, the microphone is pending or the device is lost, a timer on the main thread makes them: it throws
 * an output's sound away, and gives an input silence. */
#ifndef SLUICE_SDL_DEVICE_H
#define SLUICE_SDL_DEVICE_H

#include "sdl/lock.h"
#include "sluice/stream.h"

typedef struct sluice_sdl_device sluice_sdl_device;

typedef struct sluice_sdl_device_config {
  sluice_direction direction;
  int32_t device_id;
  sluice_sample_format format;
  int32_t sample_rate;   /* Or SLUICE_UNSPECIFIED, for the device's own. */
  int32_t channel_count; /* From 1 to 8, in SDL's order. */
  int32_t period_frames;
  bool on_main_thread; /* The timer makes all the calls. */

  /* Both are called with the lock held, and may close the device. An output's frames start out silent. */
  void (*on_period)(void *context, void *frames);
  void (*on_lost)(void *context); /* At most once, on the main thread. */
  void *context;
} sluice_sdl_device_config;

/* Opens and starts it. With threads, the first call may come before this returns.
 * Returns: the device; or NULL, with the reason in SDL_GetError(). */
sluice_sdl_device *sluice_sdl_device_open(const sluice_sdl_device_config *config);

/* Waits for a call on another thread, and no other follows. Sound that the program has handed over is still
 * played. */
void sluice_sdl_device_close(sluice_sdl_device *device);

int32_t sluice_sdl_device_get_sample_rate(const sluice_sdl_device *device);

sluice_sdl_lock *sluice_sdl_device_get_lock(sluice_sdl_device *device);

#endif
