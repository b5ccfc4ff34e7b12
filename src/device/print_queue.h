/* A browser's audio thread can reach neither the console nor a file. What it prints waits in this wait-free
 * queue until the main thread passes it on. */
#ifndef SLUICE_DEVICE_PRINT_QUEUE_H
#define SLUICE_DEVICE_PRINT_QUEUE_H

#include <stdbool.h>
#include <stddef.h>

#define SLUICE_PRINT_QUEUE_BYTES 32768

/* worklet/imports.js has the same numbers. The first two are file descriptors, and take any part of a line.
 * The others are methods of the console, and take a whole one. */
typedef enum sluice_print_target {
  PRINT_TO_STDOUT = 1,
  PRINT_TO_STDERR = 2,
  PRINT_TO_CONSOLE_LOG = 3,
  PRINT_TO_CONSOLE_WARN = 4,
  PRINT_TO_CONSOLE_ERROR = 5
} sluice_print_target;

/* True on the worklet's thread, which is the only one that may add to the queue. */
extern _Thread_local bool sluice_prints_are_queued;

/* Queues `size` bytes. If they do not fit, it counts them as dropped and does not read them. */
void sluice_print_queue_add(sluice_print_target target, const char *text, size_t size);

/* Main thread only: prints all that is queued, and warns of what was dropped. */
void sluice_print_queue_flush(void);

#endif
