#include "base/system.h"

#include <pthread.h>
#include <stdio.h>
#include <time.h>

#ifdef __EMSCRIPTEN__
#include <emscripten/console.h>
#endif

#include "base/arith.h"

_Thread_local bool sluice_on_audio_thread;
char sluice_audio_fault[];

int64_t sluice_now_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * SLUICE_NS_PER_SECOND + now.tv_nsec;
}

void sluice_sleep(int64_t duration_ns) {
  sluice_signal never = 0;
  sluice_signal_wait(&never, 0, duration_ns);
}

void sluice_warn(const char *text) {
#ifdef __EMSCRIPTEN__
  emscripten_console_warn(text); /* Unlike stdio, it does not wait for the main thread. */
#else
  (void)fprintf(stderr, "%s\n", text);
#endif
}

#if !SLUICE_HAS_THREADS

#include <errno.h>

/* In web/emscripten/library.js. Unlike emscripten_set_timeout(), it restores the stack pointer after a trap.
 */
extern void sluice_js_call_later(void (*function)(void *), double delay_ms);

int sluice_spawn(void *(*function)(void *), void *argument) {
  (void)function;
  (void)argument;
  return ENOTSUP;
}

bool sluice_may_wait(void) {
  return false;
}

/* With one thread, nothing could raise the signal, so there is no point in waiting. */
void sluice_signal_wait(sluice_signal *signal, uint32_t seen, int64_t timeout_ns) {
  (void)signal;
  (void)seen;
  (void)timeout_ns;
}

void sluice_signal_raise(sluice_signal *signal) {
  atomic_fetch_add(signal, 1);
}

void sluice_call_on_main_thread(void (*function)(void *), void *argument) {
  function(argument);
}

void sluice_call_later(void (*function)(void *), int64_t delay_ns) {
  sluice_js_call_later(function, (double)delay_ns / SLUICE_NS_PER_MS);
}

#else

#define STACK_BYTES ((size_t)256 * 1024) /* Emscripten's default is 2 MB or 64 KB, by version. */

int sluice_spawn(void *(*function)(void *), void *argument) {
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  int error = pthread_create(&thread, &attributes, function, argument);
  pthread_attr_destroy(&attributes);
  return error;
}

#ifdef __EMSCRIPTEN__

#include <emscripten/threading.h>

bool sluice_may_wait(void) {
  return !sluice_on_audio_thread && !emscripten_is_main_runtime_thread();
}

void sluice_signal_wait(sluice_signal *signal, uint32_t seen, int64_t timeout_ns) {
  /* The main thread busy-waits, and does not see a plain atomic notify. So it returns often, for the caller
   * to check the signal. */
  if (emscripten_is_main_runtime_thread()) {
    timeout_ns = min_i64(timeout_ns, SLUICE_NS_PER_MS / 10);
  }
  emscripten_futex_wait(signal, seen, (double)timeout_ns / SLUICE_NS_PER_MS);
}

void sluice_signal_raise(sluice_signal *signal) {
  atomic_fetch_add(signal, 1);
  /* This uses the instruction directly, because emscripten_futex_wake() needs a runtime that the audio thread
   * lacks. The count is kept small, or V8 would allocate a heap number for it. */
  __builtin_wasm_memory_atomic_notify((int *)signal, UINT16_MAX);
}

void sluice_call_on_main_thread(void (*function)(void *), void *argument) {
  if (emscripten_is_main_runtime_thread()) {
    function(argument);
  } else {
    emscripten_async_run_in_main_runtime_thread(EM_FUNC_SIG_VI, function, argument);
  }
}

#else

#ifdef __linux__
#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>
#endif

bool sluice_may_wait(void) {
  return !sluice_on_audio_thread;
}

void sluice_signal_wait(sluice_signal *signal, uint32_t seen, int64_t timeout_ns) {
#ifdef __linux__
  struct timespec timeout = {timeout_ns / SLUICE_NS_PER_SECOND, timeout_ns % SLUICE_NS_PER_SECOND};
  syscall(SYS_futex, signal, FUTEX_WAIT_PRIVATE, seen, &timeout, NULL, 0);
#else
  /* POSIX has no futex, so this polls with short sleeps. The waking thread still takes no lock. */
  if (atomic_load(signal) == seen) {
    nanosleep(&(struct timespec){0, min_i64(timeout_ns, SLUICE_NS_PER_MS / 2)}, NULL);
  }
#endif
}

void sluice_signal_raise(sluice_signal *signal) {
  atomic_fetch_add(signal, 1);
#ifdef __linux__
  syscall(SYS_futex, signal, FUTEX_WAKE_PRIVATE, INT32_MAX, NULL, NULL, 0);
#endif
}

void sluice_call_on_main_thread(void (*function)(void *), void *argument) {
  function(argument);
}

#endif

#endif
