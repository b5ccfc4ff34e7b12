#include "device/worklet.h"

#include <emscripten/emscripten.h>
#include <emscripten/heap.h>
#include <math.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>
#include <wasi/api.h>

#include "base/error.h"
#include "base/system.h"
#include "sluice/format.h"

/* The worklet renders a longer block in pieces, as sluice_mixer_abandon() needs. */
#define BUS_FRAMES 256
#define STACK_BYTES (256 * 1024)
#define CLOCK_SLACK_MS 2 /* The wall clock counts whole milliseconds. */

/* Made by the linker. It fills a block of thread-local storage and makes it this instance's own. */
extern void __wasm_init_tls(void *block);

/* Emscripten's own, in old and new releases. */
extern void __set_thread_state(void *thread, int is_main, int is_runtime, int can_block);

static _Alignas(16) char stack[STACK_BYTES];
static _Alignas(16) float bus[SLUICE_MAX_CHANNELS * BUS_FRAMES];
static _Atomic double clock_offset_ms;
static _Atomic uint32_t open_inputs;
static void *tls;
static const sluice_device_client *client;

/* A new instance starts with the main thread's stack pointer. This function is naked because a frame, which
 * any other has at -O0, would overwrite that thread's stack. */
__attribute__((naked)) static void set_stack(__attribute__((unused)) void *top) {
  __asm__(".globaltype __stack_pointer, i32\n"
          "local.get 0\n"
          "global.set __stack_pointer\n"
          "return\n");
}

#define RECORD_WORDS 256

static void *thread_record[RECORD_WORDS];

static bool mentions(const pthread_mutex_t *mutex, void *const *word) {
  for (size_t offset = 0; offset < sizeof *mutex; offset += sizeof word) {
    if (memcmp((const char *)mutex + offset, &word, sizeof word) == 0) {
      return true;
    }
  }
  return false;
}

/* A mutex that knows its owner needs two words of the record: an id, and an empty list that points at itself.
 * Their places differ between releases. So every word is made to point at itself, and those that a mutex
 * picks up stay. */
static void fill_thread_record(void) {
  pthread_mutexattr_t attributes;
  pthread_mutex_t mutex;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
  pthread_mutex_init(&mutex, &attributes);
  for (void **word = thread_record; word < thread_record + RECORD_WORDS; word++) {
    *word = word;
  }
  (void)pthread_mutex_trylock(&mutex);
  for (void **word = thread_record; word < thread_record + RECORD_WORDS; word++) {
    *word = mentions(&mutex, word) ? word : NULL;
  }
}

/* A careless callback may sleep, or wait for a mutex. With no thread record, libc would then abort while it
 * held a lock that every thread needs. Told that it can block, it reaches the wait instruction instead, with
 * no such lock held. */
static void enter(void) {
  __wasm_init_tls(tls);
  __set_thread_state(thread_record, false, false, true);
  fill_thread_record();
}

/* Makes the call that worklet/imports.js, in the same order, wants to see imports for. */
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
    copy(bus, bus + sizeof bus / sizeof *bus / 2, sizeof bus / 2);
    break;
  case 5:
    (void)emscripten_resize_heap(0);
    break;
  default:
    written = __wasi_fd_write(UINT32_MAX, NULL, 0, &written);
  }
}

/* A browser may give an input no channels while it is silent. */
static void capture(int32_t port, int32_t frame_count, int32_t channel_count, int32_t sample_rate) {
  if (atomic_load(&open_inputs) >> port & 1) {
    sluice_planes planes = {bus, BUS_FRAMES, channel_count > 0 ? channel_count : 1};
    planes_clear(planes, channel_count > 0 ? 0 : frame_count);
    sluice_device_capture(client, port, planes, frame_count, sample_rate);
  }
}

static void render(int32_t frame_count, int32_t channel_count, int32_t sample_rate) {
  sluice_planes planes = {bus, BUS_FRAMES, channel_count};
  sluice_device_render(sluice_default_device(), client, planes, frame_count, sample_rate);
}

static bool abandon(void) {
  return client->abandoned(client->context);
}

const sluice_worklet_link SLUICE_WORKLET_LINK = {.set_stack = set_stack,
                                                 .stack_top = stack + sizeof stack,
                                                 .stack_bottom = stack,
                                                 .enter = enter,
                                                 .probe = probe,
                                                 .capture = capture,
                                                 .render = render,
                                                 .abandon = abandon,
                                                 .bus = bus,
                                                 .bus_frames = BUS_FRAMES,
                                                 .max_channels = SLUICE_MAX_CHANNELS,
                                                 .input_count = SLUICE_MAX_INPUTS,
                                                 .clock_offset_ms = &clock_offset_ms,
                                                 .fault = sluice_audio_fault,
                                                 .fault_size = sizeof sluice_audio_fault};

sluice_result sluice_worklet_init(const sluice_device_client *new_client) {
  size_t align = __builtin_wasm_tls_align() < 16 ? 16 : __builtin_wasm_tls_align();
  tls = aligned_alloc(align, (__builtin_wasm_tls_size() / align + 1) * align);
  if (tls == NULL) {
    return sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for the audio thread's thread-local storage");
  }
  client = new_client;
  return SLUICE_OK;
}

void sluice_worklet_set_open_inputs(uint32_t ports) {
  atomic_store(&open_inputs, ports);
}

void sluice_worklet_set_clock(void) {
  struct timespec wall;
  clock_gettime(CLOCK_REALTIME, &wall);
  double offset_ms = emscripten_get_now() - ((double)wall.tv_sec * 1e3 + (double)wall.tv_nsec / 1e6);
  if (fabs(offset_ms - atomic_load(&clock_offset_ms)) > CLOCK_SLACK_MS) {
    atomic_store(&clock_offset_ms, offset_ms);
  }
}
