/* The AudioWorklet device. The worklet instantiates this same WebAssembly module over the same memory, and
 * calls the functions below by their table index. web/emscripten/library.js is the other end. */
#include <stdlib.h>

#include "base/error.h"
#include "base/system.h"
#include "device/device.h"
#include "sluice/format.h"

#define BUS_FRAMES 256 /* The worklet renders a longer block in pieces. */
#define STACK_BYTES (64 * 1024)

/* Everything that JavaScript needs, as 32-bit words. LINK_FIELDS in web/emscripten/connect.js has the same
 * order. */
typedef struct page_link {
  void (*set_stack)(void *top);
  void *stack_top;
  void *stack_bottom;
  void (*enter)(void);
  void (*render)(int32_t frame_count, int32_t channel_count, int32_t sample_rate);
  void (*abandon)(void);
  float *bus;
  int32_t bus_frames;
  int32_t max_channels;
  void (*report)(sluice_device_state state, int32_t sample_rate, int32_t channel_count,
                 int32_t latency_frames, sluice_result error);
  char *message;
  int32_t message_size;
} page_link;

/* Main thread only. It returns at once, and reports from a later task. */
extern void sluice_js_want_sound(const page_link *link, bool wanted);

/* Made by the linker. It fills a block of thread-local storage and makes it this instance's own. */
extern void __wasm_init_tls(void *block);

static _Alignas(16) char audio_stack[STACK_BYTES];
static _Alignas(16) float bus[SLUICE_MAX_CHANNELS * BUS_FRAMES];
static sluice_device_status incoming; /* Main thread only. JavaScript writes the message. */
static _Atomic bool wanted;
static _Atomic bool news_on_its_way;

/* Both are set by the first start(), before there is a worklet, and are never changed. */
static void *audio_tls;
static const sluice_device_client *client;

/* A new instance starts with the main thread's stack pointer. This function is naked because a frame, which
 * any other has at -O0, would overwrite that thread's stack. */
__attribute__((naked)) static void set_stack(__attribute__((unused)) void *top) {
  __asm__(".globaltype __stack_pointer, i32\n"
          "local.get 0\n"
          "global.set __stack_pointer\n"
          "return\n");
}

static void enter(void) {
  __wasm_init_tls(audio_tls);
}

static void render(int32_t frame_count, int32_t channel_count, int32_t sample_rate) {
  sluice_planes planes = {bus, BUS_FRAMES, channel_count};
  sluice_device_render(sluice_default_device(), client, planes, frame_count, sample_rate);
}

static void abandon(void) {
  client->render_abandoned(client->context);
}

static void report(sluice_device_state state, int32_t sample_rate, int32_t channel_count,
                   int32_t latency_frames, sluice_result error) {
  incoming.state = state;
  incoming.sample_rate = sample_rate;
  incoming.channel_count = channel_count;
  incoming.latency_frames = latency_frames;
  incoming.error.code = error;
  sluice_device_report(sluice_default_device(), client, &incoming, false);
}

static void tell_page(void *unused) {
  (void)unused;
  static const page_link LINK = {.set_stack = set_stack,
                                 .stack_top = audio_stack + sizeof audio_stack,
                                 .stack_bottom = audio_stack,
                                 .enter = enter,
                                 .render = render,
                                 .abandon = abandon,
                                 .bus = bus,
                                 .bus_frames = BUS_FRAMES,
                                 .max_channels = SLUICE_MAX_CHANNELS,
                                 .report = report,
                                 .message = incoming.error.message,
                                 .message_size = sizeof incoming.error.message};
  atomic_store(&news_on_its_way, false);
  sluice_js_want_sound(&LINK, atomic_load(&wanted));
}

/* One call is queued at a time, because a thread that fills Emscripten's queue waits for the main thread. */
static void want_sound(bool is_wanted) {
  atomic_store(&wanted, is_wanted);
  if (!atomic_exchange(&news_on_its_way, true)) {
    sluice_call_on_main_thread(tell_page, NULL);
  }
}

static sluice_result start(const sluice_device_client *new_client) {
  if (client == NULL) {
    size_t align = __builtin_wasm_tls_align() < 16 ? 16 : __builtin_wasm_tls_align();
    audio_tls = aligned_alloc(align, (__builtin_wasm_tls_size() / align + 1) * align);
    if (audio_tls == NULL) {
      return sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for the audio thread's thread-local storage");
    }
    client = new_client;
  }
  want_sound(true);
  return SLUICE_OK;
}

static void stop(void) {
  want_sound(false);
}

sluice_device *sluice_default_device(void) {
  static sluice_device device = {.start = start, .stop = stop, .lock = PTHREAD_MUTEX_INITIALIZER};
  return &device;
}
