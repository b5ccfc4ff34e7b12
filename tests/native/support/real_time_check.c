#include "support/real_time_check.h"

#include <linux/futex.h>
#include <sched.h>
#include <semaphore.h>
#include <stdarg.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "device/device.h"
#include "support/shortage.h"
#include "support/stand_in.h"

static const char *_Atomic violation = "none";

static void note_offence(const char *name) {
  violation = name;
}

bool is_in_real_time_code(void) {
  return on_request == note_offence;
}

const char *take_real_time_violation(void) {
  return atomic_exchange(&violation, "none");
}

STAND_IN(void, sluice_device_capture, const sluice_device_client *client, int32_t port, sluice_planes planes,
         int32_t frame_count, int32_t sample_rate) {
  on_request = note_offence;
  __real_sluice_device_capture(client, port, planes, frame_count, sample_rate);
  on_request = NULL;
}

STAND_IN(void, sluice_device_render, sluice_device *device, const sluice_device_client *client,
         sluice_planes planes, int32_t frame_count, int32_t sample_rate) {
  on_request = note_offence;
  __real_sluice_device_render(device, client, planes, frame_count, sample_rate);
  on_request = NULL;
}

#define FORBID(type, name, arguments, ...)                                                                   \
  STAND_IN(type, name, __VA_ARGS__) {                                                                        \
    if (is_in_real_time_code()) {                                                                            \
      note_offence(#name);                                                                                   \
    }                                                                                                        \
    return __real_##name arguments;                                                                          \
  }

FORBID(int, pthread_mutex_lock, (mutex), pthread_mutex_t *mutex)
FORBID(int, pthread_mutex_trylock, (mutex), pthread_mutex_t *mutex)
FORBID(int, pthread_once, (once, run), pthread_once_t *once, void (*run)(void))
FORBID(int, pthread_cond_wait, (condition, mutex), pthread_cond_t *condition, pthread_mutex_t *mutex)
FORBID(int, pthread_cond_timedwait, (condition, mutex, until), pthread_cond_t *condition,
       pthread_mutex_t *mutex, const struct timespec *until)
FORBID(int, pthread_join, (thread, result), pthread_t thread, void **result)
FORBID(int, sem_wait, (semaphore), sem_t *semaphore)
FORBID(int, nanosleep, (span, left), const struct timespec *span, struct timespec *left)
FORBID(int, clock_nanosleep, (clock, flags, span, left), clockid_t clock, int flags,
       const struct timespec *span, struct timespec *left)
FORBID(int, usleep, (span), useconds_t span)
FORBID(int, sched_yield, (), void)
FORBID(ssize_t, write, (file, data, size), int file, const void *data, size_t size)

/* To wake a futex is the one system call that is allowed. */
STAND_IN(long, syscall, long number, ...) {
  long words[6];
  va_list arguments;
  va_start(arguments, number);
  for (int index = 0; index < 6; index++) {
    words[index] = va_arg(arguments, long);
  }
  va_end(arguments);
  if (is_in_real_time_code() && (number != SYS_futex || (int)words[1] != FUTEX_WAKE_PRIVATE)) {
    note_offence("syscall");
  }
  return __real_syscall(number, words[0], words[1], words[2], words[3], words[4], words[5]);
}
