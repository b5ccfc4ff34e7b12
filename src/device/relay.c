/* For a program with no threads: what web/emscripten/relay.js needs to render ahead on the main thread. */
#include "device/bus.h"
#include "device/transport.h"

/* Does between two blocks what the pollers' threads would. */
static void run_tasks(int32_t unheard_frames) {
  const sluice_device_client *client = atomic_load(&sluice_bus_client);
  sluice_device_report_queue(sluice_default_device(), unheard_frames);
  client->run_tasks(client->context);
}

static bool would_underrun(int32_t frame_count) {
  const sluice_device_client *client = atomic_load(&sluice_bus_client);
  return client->would_underrun(client->context, frame_count);
}

static void count_underrun(void) {
  const sluice_device_client *client = atomic_load(&sluice_bus_client);
  client->count_underrun(client->context);
}

/* 32-bit words. RELAY_FIELDS in web/emscripten/relay.js has the same order. */
const struct sluice_transport_link {
  void (*run_tasks)(int32_t unheard_frames);
  bool (*would_underrun)(int32_t frame_count);
  void (*count_underrun)(void);
  const sluice_render_ahead *render_ahead;
} SLUICE_TRANSPORT_LINK = {run_tasks, would_underrun, count_underrun, &sluice_device_render_ahead};

sluice_result sluice_transport_init(void) {
  sluice_device_report_queue(sluice_default_device(), 0);
  return SLUICE_OK;
}

void sluice_transport_refresh(void) {
}

/* The main thread renders the blocks, and the page makes no call after an exit. */
void sluice_transport_shut_down(void) {
}
