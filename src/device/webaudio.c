/* The browser's device. It passes the engine's requests to the page, and receives the page's status updates.
 * web/emscripten/library.js is the other end. */
#include <stdlib.h>

#include "base/system.h"
#include "device/bus.h"
#include "device/endpoints.h"
#include "device/transport.h"

/* 32-bit words, which web/emscripten/requests.js reads. */
typedef struct device_requests {
  uint32_t has_streams;
  uint32_t start_count;
  sluice_session_type session_type;
  sluice_endpoint_requests endpoints;
} device_requests;

/* 32-bit words. PAGE_FIELDS in web/emscripten/links.js has the same order. */
typedef struct page_link {
  const sluice_bus_link *bus;
  const struct sluice_transport_link *transport;
  void (*update_requests)(void);
  device_requests *requests;
  void (*report)(sluice_device_state state, int32_t sample_rate, int32_t channel_count, int32_t burst_frames,
                 int32_t latency_frames, int32_t output_id, sluice_result error);
  void (*report_input)(int32_t port, uint32_t serial, int32_t latency_frames, sluice_result error);
  void (*add_device)(int32_t id, sluice_direction direction);
  void (*report_devices)(void);
  char *text; /* JavaScript writes a message or a name here before it calls. */
  int32_t message_size;
  int32_t name_size;
} page_link;

/* Main thread only. The first reports the format before it returns. The second applies the requests in a
 * microtask.
 */
extern void sluice_js_prepare(const page_link *link);
extern void sluice_js_apply_requests(const page_link *link, bool has_streams);

/* Main thread only. The page releases the devices, and never calls the program again. */
extern void sluice_js_shut_down(const page_link *link, bool has_streams);

static _Atomic bool has_streams;
static _Atomic uint32_t start_count;
static _Atomic bool is_call_queued;

/* Only the main thread uses these. */
static device_requests requests;
static sluice_error incoming;
static sluice_device_info devices[SLUICE_MAX_NAMED_DEVICES];
static int32_t device_count;

static void update_requests(void) {
  requests.start_count = atomic_load(&start_count);
  requests.has_streams = atomic_load(&has_streams);
  requests.endpoints = sluice_endpoints_get_requests();
  requests.session_type = sluice_device_session_type(sluice_default_device());
  atomic_store(&sluice_bus_open_inputs, requests.endpoints.open_inputs);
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
                               .update_requests = update_requests,
                               .requests = &requests,
                               .report = report,
                               .report_input = report_input,
                               .add_device = add_device,
                               .report_devices = report_devices,
                               .text = incoming.message,
                               .message_size = sizeof incoming.message,
                               .name_size = sizeof devices->name};

static void shut_down(void) {
  sluice_transport_shut_down();
  requests.has_streams = false;
  requests.session_type = SESSION_NONE;
  memset(requests.endpoints.inputs, 0, sizeof requests.endpoints.inputs);
  sluice_js_shut_down(&LINK, atomic_load(&has_streams));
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

static void notify_page(void *unused) {
  (void)unused;
  atomic_store(&is_call_queued, false);
  register_exit_handler();
  sluice_js_apply_requests(&LINK, atomic_load(&has_streams));
}

/* One call is queued at a time, because a thread that fills Emscripten's queue waits for the main thread. */
static void apply_requests(void) {
  if (!atomic_exchange(&is_call_queued, true)) {
    sluice_call_on_main_thread(notify_page, NULL);
  }
}

static sluice_result start(const sluice_device_client *new_client) {
  sluice_result result = atomic_load(&sluice_bus_client) == NULL ? sluice_transport_init() : SLUICE_OK;
  if (result == SLUICE_OK) {
    atomic_store(&sluice_bus_client, new_client);
    atomic_store(&has_streams, true);
    atomic_fetch_add(&start_count, 1);
    apply_requests();
  }
  return result;
}

static void stop(void) {
  atomic_store(&has_streams, false);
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
