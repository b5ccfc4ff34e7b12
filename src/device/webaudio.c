/* The browser's device: it tells the page what is wanted, and hears back how that is going.
 * web/emscripten/library.js is the other end. */
#include <stdlib.h>

#include "base/system.h"
#include "device/bus.h"
#include "device/endpoints.h"
#include "device/transport.h"

/* 32-bit words, which web/emscripten/wishes.js reads. */
typedef struct page_wishes {
  uint32_t wants_sound;
  uint32_t start_count;
  sluice_session_type need;
  sluice_wishes endpoints;
} page_wishes;

/* 32-bit words. PAGE_FIELDS in web/emscripten/links.js has the same order. */
typedef struct page_link {
  const sluice_bus_link *bus;
  const struct sluice_transport_link *transport;
  void (*renew_wishes)(void);
  page_wishes *wishes;
  void (*report)(sluice_device_state state, int32_t sample_rate, int32_t channel_count, int32_t burst_frames,
                 int32_t latency_frames, int32_t output_id, sluice_result error);
  void (*report_input)(int32_t port, uint32_t serial, int32_t latency_frames, sluice_result error);
  void (*add_device)(int32_t id, sluice_direction direction);
  void (*report_devices)(void);
  char *text; /* JavaScript writes a message or a name here before it calls. */
  int32_t message_size;
  int32_t name_size;
} page_link;

/* Main thread only. The first reports before it returns. The second looks at the wishes from a later task. */
extern void sluice_js_prepare(const page_link *link);
extern void sluice_js_follow_wishes(const page_link *link, bool has_streams);

/* Main thread only. The page releases the devices, and never calls the program again. */
extern void sluice_js_shut_down(const page_link *link, bool has_streams);

static _Atomic bool wants_sound;
static _Atomic uint32_t start_count;
static _Atomic bool news_on_its_way;

/* The main thread's own. */
static page_wishes wishes;
static sluice_error incoming;
static sluice_device_info devices[SLUICE_MAX_NAMED_DEVICES];
static int32_t device_count;

static void renew_wishes(void) {
  wishes.start_count = atomic_load(&start_count);
  wishes.wants_sound = atomic_load(&wants_sound);
  wishes.endpoints = sluice_endpoints_get_wishes();
  wishes.need = sluice_device_session_type(sluice_default_device());
  atomic_store(&sluice_bus_open_inputs, wishes.endpoints.open_inputs);
}

static void report(sluice_device_state state, int32_t sample_rate, int32_t channel_count,
                   int32_t burst_frames, int32_t latency_frames, int32_t output_id, sluice_result error) {
  incoming.code = error;
  sluice_device_status status = {state,          sample_rate, channel_count, burst_frames,
                                 latency_frames, output_id,   incoming};
  sluice_transport_refresh();
  sluice_device_report(sluice_default_device(), atomic_load(&sluice_bus_client), &status, false);
}

static void report_input(int32_t port, uint32_t serial, int32_t latency_frames, sluice_result error) {
  incoming.code = error;
  sluice_endpoints_report_input(port, serial, latency_frames, &incoming);
}

static void add_device(int32_t id, sluice_direction direction) {
  if (device_count < SLUICE_MAX_NAMED_DEVICES) {
    sluice_device_info *device = &devices[device_count++];
    *device = (sluice_device_info){.id = id, .direction = direction};
    memcpy(device->name, incoming.message, sizeof device->name);
  }
}

static void report_devices(void) {
  sluice_endpoints_report_list(devices, device_count);
  device_count = 0;
}

static const page_link LINK = {.bus = &SLUICE_BUS_LINK,
                               .transport = &SLUICE_TRANSPORT_LINK,
                               .renew_wishes = renew_wishes,
                               .wishes = &wishes,
                               .report = report,
                               .report_input = report_input,
                               .add_device = add_device,
                               .report_devices = report_devices,
                               .text = incoming.message,
                               .message_size = sizeof incoming.message,
                               .name_size = sizeof devices->name};

static void shut_down(void) {
  sluice_transport_shut_down();
  wishes.wants_sound = false;
  wishes.need = SESSION_NONE;
  memset(wishes.endpoints.inputs, 0, sizeof wishes.endpoints.inputs);
  sluice_js_shut_down(&LINK, atomic_load(&wants_sound));
}

/* Only a program that is linked with EXIT_RUNTIME runs such handlers. */
static void register_exit_handler(void) {
  static bool is_registered;
  is_registered = is_registered || atexit(shut_down) == 0;
}

static void prepare(void) {
  register_exit_handler();
  sluice_js_prepare(&LINK);
}

static void tell_page(void *unused) {
  (void)unused;
  atomic_store(&news_on_its_way, false);
  register_exit_handler();
  sluice_js_follow_wishes(&LINK, atomic_load(&wants_sound));
}

/* One call is queued at a time, because a thread that fills Emscripten's queue waits for the main thread. */
static void apply_requests(void) {
  if (!atomic_exchange(&news_on_its_way, true)) {
    sluice_call_on_main_thread(tell_page, NULL);
  }
}

static sluice_result start(const sluice_device_client *new_client) {
  sluice_result result = atomic_load(&sluice_bus_client) == NULL ? sluice_transport_init() : SLUICE_OK;
  if (result == SLUICE_OK) {
    atomic_store(&sluice_bus_client, new_client);
    atomic_store(&wants_sound, true);
    atomic_fetch_add(&start_count, 1);
    apply_requests();
  }
  return result;
}

static void stop(void) {
  atomic_store(&wants_sound, false);
  apply_requests();
}

sluice_device *sluice_default_device(void) {
  static sluice_device device = {.prepare = prepare,
                                 .start = start,
                                 .stop = stop,
                                 .apply_requests = apply_requests,
                                 .lock = PTHREAD_MUTEX_INITIALIZER};
  return &device;
}
