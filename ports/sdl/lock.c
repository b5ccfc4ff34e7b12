#include "sdl/lock.h"

static _Thread_local char this_thread; /* Its address identifies the thread. */

void sluice_sdl_lock_take(sluice_sdl_lock *lock) {
  if (lock->owner != &this_thread) {
    pthread_mutex_lock(&lock->mutex);
    lock->owner = &this_thread;
  }
  lock->depth++;
}

bool sluice_sdl_lock_try(sluice_sdl_lock *lock) {
  if (lock->owner == &this_thread || pthread_mutex_trylock(&lock->mutex) != 0) {
    return false;
  }
  lock->owner = &this_thread;
  lock->depth = 1;
  return true;
}

void sluice_sdl_lock_release(sluice_sdl_lock *lock) {
  if (lock->owner == &this_thread && --lock->depth == 0) {
    sluice_sdl_lock_release_all(lock);
  }
}

void sluice_sdl_lock_release_all(sluice_sdl_lock *lock) {
  if (lock->owner == &this_thread) {
    lock->depth = 0;
    lock->owner = NULL;
    pthread_mutex_unlock(&lock->mutex);
  }
}
