/* The recursive lock that keeps a device's callback out. SDL's own web driver has none, so programs get away
 * with unlocking what they never locked, with closing a locked device, and with returning to the event loop
 * while they hold it. It tolerates each. */
#ifndef SLUICE_SDL_LOCK_H
#define SLUICE_SDL_LOCK_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct sluice_sdl_lock {
  pthread_mutex_t mutex;
  const void *_Atomic owner; /* This and the depth are written with the mutex held. */
  int32_t depth;
} sluice_sdl_lock;

void sluice_sdl_lock_take(sluice_sdl_lock *lock);

/* Returns: false if it is held, even by the calling thread. */
bool sluice_sdl_lock_try(sluice_sdl_lock *lock);

/* These undo one take, or all of them. They do nothing on a thread that does not hold it. */
void sluice_sdl_lock_release(sluice_sdl_lock *lock);
void sluice_sdl_lock_release_all(sluice_sdl_lock *lock);

#endif
