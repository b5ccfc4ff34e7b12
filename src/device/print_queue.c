#include "device/print_queue.h"

#include <emscripten/console.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/system.h"

/* It comes before each text in the queue. */
typedef struct header {
  uint16_t target;
  uint16_t size;
} header;

_Thread_local bool sluice_prints_are_queued;

/* The counts wrap around, which does no harm since the queue's length is a power of two. */
static char queue[SLUICE_PRINT_QUEUE_BYTES];
static _Atomic uint32_t written_bytes; /* Stored by the audio thread, after the bytes. */
static _Atomic uint32_t read_bytes;    /* Stored by the main thread, once it has copied them. */
static _Atomic uint32_t dropped_bytes;

static size_t part_before_end(uint32_t position, size_t size) {
  size_t until_end = sizeof queue - position % sizeof queue;
  return size < until_end ? size : until_end;
}

/* Each returns the position after the bytes that it has copied. */
static uint32_t copy_in(uint32_t position, const void *from, size_t size) {
  size_t first = part_before_end(position, size);
  memcpy(queue + position % sizeof queue, from, first);
  memcpy(queue, (const char *)from + first, size - first);
  return position + size;
}

static uint32_t copy_out(uint32_t position, void *to, size_t size) {
  size_t first = part_before_end(position, size);
  memcpy(to, queue + position % sizeof queue, first);
  memcpy((char *)to + first, queue, size - first);
  return position + size;
}

void sluice_print_queue_add(sluice_print_target target, const char *text, size_t size) {
  if (size == 0 && target <= PRINT_TO_STDERR) {
    return;
  }
  uint32_t position = atomic_load(&written_bytes);
  size_t room = sizeof queue - (position - atomic_load(&read_bytes));
  if (room < sizeof(header) || size > room - sizeof(header)) {
    atomic_fetch_add(&dropped_bytes, (uint32_t)size);
    return;
  }
  position = copy_in(position, &(header){(uint16_t)target, (uint16_t)size}, sizeof(header));
  atomic_store(&written_bytes, copy_in(position, text, size));
}

/* This writes to the descriptors, because another thread may hold a FILE's lock while it waits for this one.
 */
static void print(header entry, const char *text) {
  switch (entry.target) {
  case PRINT_TO_CONSOLE_LOG:
    emscripten_console_log(text);
    break;
  case PRINT_TO_CONSOLE_WARN:
    emscripten_console_warn(text);
    break;
  case PRINT_TO_CONSOLE_ERROR:
    emscripten_console_error(text);
    break;
  default:
    (void)write(entry.target, text, entry.size);
  }
}

void sluice_print_queue_flush(void) {
  static char text[sizeof queue];
  /* It stops at what is queued now, or a callback that never stops printing could hold the page. The page's
   * print function may exit the program, which flushes too, so the read count is loaded for each entry. */
  uint32_t end = atomic_load(&written_bytes);
  while ((int32_t)(end - atomic_load(&read_bytes)) > 0) {
    header entry;
    uint32_t position = copy_out(atomic_load(&read_bytes), &entry, sizeof entry);
    atomic_store(&read_bytes, copy_out(position, text, entry.size));
    text[entry.size] = '\0';
    print(entry, text);
  }
  uint32_t dropped = atomic_exchange(&dropped_bytes, 0);
  if (dropped > 0) {
    (void)snprintf(
        text, sizeof text,
        "Sluice dropped %u bytes that the audio thread printed, because only %d can wait for the main thread",
        (unsigned)dropped, SLUICE_PRINT_QUEUE_BYTES);
    sluice_warn(text);
  }
}
