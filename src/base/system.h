/* Clocks, threads, and sleeping and waking. This hides the differences between a browser and a native
 * build. */
#ifndef SLUICE_BASE_SYSTEM_H
#define SLUICE_BASE_SYSTEM_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#if defined(__EMSCRIPTEN__) && !defined(__EMSCRIPTEN_PTHREADS__)
#define SLUICE_HAS_THREADS 0
#else
#define SLUICE_HAS_THREADS 1
#endif

/* CLOCK_MONOTONIC. On a browser's audio thread it moves in whole milliseconds. */
int64_t sluice_now_ns(void);

/* True while the calling thread is rendering a block for a device. */
extern _Thread_local bool sluice_on_audio_thread;

/* worklet/imports.js describes here a call that C made on the audio thread and that cannot work there. Only
 * the audio thread touches it. */
extern char sluice_audio_fault[128];

/* Returns: false on the audio thread and on the browser's main thread, neither of which may block. */
bool sluice_may_wait(void);

/* Writes a line to the browser's console, or natively to standard error. Not for the audio thread. */
void sluice_warn(const char *text);

/* An event count: a futex word that threads sleep on until it is incremented. */
typedef _Atomic uint32_t sluice_signal;

/* Sleeps while `signal` still holds `seen`, for at most `timeout_ns`. It may return early, so callers loop.
 * The browser's main thread cannot sleep: it spins, and serves the calls that other threads send to it,
 * unless it is already inside one. */
void sluice_signal_wait(sluice_signal *signal, uint32_t seen, int64_t timeout_ns);

/* Increments `signal` and wakes every thread that sleeps on it. Safe on the audio thread. */
void sluice_signal_raise(sluice_signal *signal);

/* Sleeps for about `duration_ns`. It may return early. */
void sluice_sleep(int64_t duration_ns);

/* Starts a detached thread. In a browser only the main thread can do that, so any other caller waits for it.
 * Returns: 0, or pthread_create()'s error. */
int sluice_spawn(void *(*function)(void *), void *argument);

/* Calls `function` on the browser's main thread: now if this is it, otherwise later and without waiting.
 * That may be in the middle of any wait on the main thread, so `function` must take no lock of Sluice's.
 * A native build calls it now. */
void sluice_call_on_main_thread(void (*function)(void *), void *argument);

/* Only in a build with no threads: calls `function` from one of the page's timers. */
void sluice_call_later(void (*function)(void *), int64_t delay_ns);

#endif
