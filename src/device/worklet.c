/* Prepares the audio thread to run C. The AudioWorklet instantiates this same WebAssembly module over the
 * same memory, and calls these functions by their table index. worklet/processor.js is the other end. */
#include "device/transport.h"

#include <emscripten/console.h>
#include <emscripten/emscripten.h>
#include <emscripten/heap.h>
#include <emscripten/stack.h>
#include <limits.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>
#include <wasi/api.h>

#include "base/arith.h"
#include "base/error.h"
#include "base/system.h"
#include "device/bus.h"
#include "device/print_queue.h"

#define STACK_BYTES (256 * 1024)
#define LONG_COPY_BYTES 4096
#define CLOCK_SLACK_MS 2           /* The wall clock counts whole milliseconds. */
#define OWNER_AFTER_EXIT INT32_MAX /* worklet/processor.js has the same value. */
#define EXIT_TIMEOUT_NS (100 * SLUICE_NS_PER_MS)

/* Made by the linker. It fills a block of thread-local storage and makes it this instance's own. */
extern void __wasm_init_tls(void *block);

/* Emscripten's own, in old and new releases. */
extern void __set_thread_state(void *thread, int is_main, int is_runtime, int can_block);

static _Alignas(16) char stack[STACK_BYTES];
static _Atomic double clock_offset_ms;
static _Atomic int32_t owner; /* The try-lock of runExclusively() in worklet/processor.js. */
static void *tls;

/* A new instance starts with the main thread's stack pointer. This function is naked because a frame, which
 * any other has at -O0, would overwrite that thread's stack. */
__attribute__((naked)) static void set_stack(__attribute__((unused)) void *top) {
  __asm__(".globaltype __stack_pointer, i32\n"
          "local.get 0\n"
          "global.set __stack_pointer\n"
          "return\n");
}

#define RECORD_WORDS 256

/* Takes the place of libc's private struct pthread. */
static void *thread_record[RECORD_WORDS];
static void *key_values[PTHREAD_KEYS_MAX];

static bool mentions(const pthread_mutex_t *mutex, void *const *word) {
  for (size_t offset = 0; offset < sizeof *mutex; offset += sizeof word) {
    if (memcmp((const char *)mutex + offset, &word, sizeof word) == 0) {
      return true;
    }
  }
  return false;
}

/* A recursive or error-checking mutex reads two words of the thread record: the thread's id, and the head of
 * an empty list, which points at itself. Pthread keys read a third word, which points at their values. The
 * offsets of all three differ between Emscripten's releases, so they are found by probing. Every word is set
 * to its own address. Reading key 0 then returns the address of the third word, and locking a mutex copies
 * the other two into it. All the remaining words are cleared. */
static void fill_thread_record(void) {
  pthread_mutexattr_t attributes;
  pthread_mutex_t mutex;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
  pthread_mutex_init(&mutex, &attributes);
  for (void **word = thread_record; word < thread_record + RECORD_WORDS; word++) {
    *word = word;
  }
  void **key_values_word = pthread_getspecific(0);
  (void)pthread_mutex_trylock(&mutex);
  for (void **word = thread_record; word < thread_record + RECORD_WORDS; word++) {
    *word = mentions(&mutex, word) ? word : NULL;
  }
  *key_values_word = memset(key_values, 0, sizeof key_values);
  uselocale(LC_GLOBAL_LOCALE); /* The multibyte functions read the thread's locale from the record too. */
}

/* A careless callback may sleep, or wait for a mutex. With no thread record, libc would then abort while it
 * held a lock that every thread needs. Told that it can block, it reaches the wait instruction instead, with
 * no such lock held. */
static void enter(void) {
  __wasm_init_tls(tls);
  emscripten_stack_set_limits(stack + sizeof stack, stack);
  __set_thread_state(thread_record, false, false, true);
  fill_thread_record();
  sluice_prints_are_queued = true;
}

/* Makes one library call for each step, so that worklet/imports.js can identify the imports that it uses. */
static void probe(int32_t step) {
  static void *(*volatile const copy)(void *, const void *, size_t) = memcpy;
  __wasi_size_t written = 0;
  switch (step) {
  case 0:
    (void)emscripten_get_now();
    break;
  case 1:
    clock_gettime(CLOCK_MONOTONIC, &(struct timespec){0});
    break;
  case 2:
    gettimeofday(&(struct timeval){0}, NULL);
    break;
  case 3:
    (void)time(NULL);
    break;
  case 4:
    copy(SLUICE_BUS_LINK.samples, SLUICE_BUS_LINK.samples + LONG_COPY_BYTES, LONG_COPY_BYTES);
    break;
  case 5:
    (void)emscripten_resize_heap(0);
    break;
  case 6:
    emscripten_console_log("");
    break;
  case 7:
    emscripten_console_warn("");
    break;
  case 8:
    emscripten_console_error("");
    break;
  default:
    written = __wasi_fd_write(UINT32_MAX, NULL, 0, &written);
  }
}

/* 32-bit words. WORKLET_FIELDS in web/emscripten/threaded.js has the same order. */
const struct sluice_transport_link {
  void (*set_stack)(void *top);
  void *stack_top;
  void *stack_bottom;
  void (*enter)(void);
  void (*probe)(int32_t step);
  _Atomic double *clock_offset_ms;
  _Atomic int32_t *owner;
  void (*print)(sluice_print_target target, const char *text, size_t size);
} SLUICE_TRANSPORT_LINK = {set_stack, stack + sizeof stack, stack,  enter,
                           probe,     &clock_offset_ms,     &owner, sluice_print_queue_add};

sluice_result sluice_transport_init(void) {
  size_t align = __builtin_wasm_tls_align() < 16 ? 16 : __builtin_wasm_tls_align();
  tls = aligned_alloc(align, (__builtin_wasm_tls_size() / align + 1) * align);
  if (tls == NULL) {
    return sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for the audio thread's thread-local storage");
  }
  return SLUICE_OK;
}

/* The worklet can read only the wall clock, so this publishes the monotonic clock's offset from that. */
static void publish_clock_offset(void) {
  struct timespec wall;
  clock_gettime(CLOCK_REALTIME, &wall);
  double offset_ms = emscripten_get_now() - ((double)wall.tv_sec * 1e3 + (double)wall.tv_nsec / 1e6);
  if (fabs(offset_ms - atomic_load(&clock_offset_ms)) > CLOCK_SLACK_MS) {
    atomic_store(&clock_offset_ms, offset_ms);
  }
}

void sluice_transport_refresh(void) {
  publish_clock_offset();
  sluice_print_queue_flush();
}

/* Takes the processors' try-lock for good. It waits for a block in progress, since the program's destructors
 * run next. */
void sluice_transport_shut_down(void) {
  int64_t deadline_ns = sluice_now_ns() + EXIT_TIMEOUT_NS;
  int32_t last = 0;
  do {
    last = atomic_load(&owner);
  } while ((last < 0 || !atomic_compare_exchange_strong(&owner, &last, OWNER_AFTER_EXIT)) &&
           sluice_now_ns() < deadline_ns);
  sluice_print_queue_flush();
}
