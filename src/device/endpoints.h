/* Keeps the list of speakers and microphones, and the streams' requests for them. The device carries out the
 * requests asynchronously, and reports back. The audio thread may call nothing here. */
#ifndef SLUICE_DEVICE_ENDPOINTS_H
#define SLUICE_DEVICE_ENDPOINTS_H

#include <stdbool.h>

#include "sluice/device.h"

/* The next two structs hold only 32-bit words, in the order that web/emscripten/requests.js reads them. */
typedef struct sluice_endpoint_request {
  int32_t device_id;
  int32_t channel_count; /* This and the rest are 0 for an output. */
  int32_t echo_cancellation;
  int32_t noise_suppression;
  int32_t gain_control;
} sluice_endpoint_request;

typedef struct sluice_endpoint_requests {
  int32_t output_id;
  uint32_t enumerate_count; /* Changes when the devices should be enumerated again. */
  struct {
    uint32_t serial; /* Changes with the request. 0 when the port should be closed. */
    sluice_endpoint_request request;
  } inputs[SLUICE_MAX_INPUTS];
  uint32_t open_inputs; /* A bit for each whose serial is not 0. */
} sluice_endpoint_requests;

typedef struct sluice_endpoint {
  sluice_direction direction;
  int32_t port;
} sluice_endpoint;

typedef struct sluice_endpoint_status {
  bool ready;             /* Sound goes to, or comes from, the device that was asked for. */
  int32_t latency_frames; /* From an input's microphone to its port. */
} sluice_endpoint_status;

/* Streams that ask for the same thing share a port. All outputs that name a device must name the same one.
 * Returns: SLUICE_OK, or an error with the last error set. */
sluice_result sluice_endpoint_open(sluice_endpoint *endpoint, sluice_direction direction,
                                   const sluice_endpoint_request *request);

void sluice_endpoint_close(sluice_endpoint endpoint);

/* Returns: SLUICE_OK; or, with the last error set, why it was denied or has gone for good. */
sluice_result sluice_endpoint_check(sluice_endpoint endpoint, const sluice_device_status *device,
                                    sluice_endpoint_status *status);

/* `on_change` is called whenever sluice_endpoint_check() may have a new result. It must take no lock. */
void sluice_endpoints_set_listener(void (*on_change)(void));

/* The remaining functions are called by devices. */

sluice_endpoint_requests sluice_endpoints_get_requests(void);

/* Reports that request `serial` for input `index` has succeeded, or has failed if `error` has a code. An
 * outdated report is ignored. */
void sluice_endpoints_report_input(int32_t index, uint32_t serial, int32_t latency_frames,
                                   const sluice_error *error);

#define SLUICE_DEFAULT_DEVICE_COUNT 2
#define SLUICE_MAX_NAMED_DEVICES (SLUICE_MAX_DEVICES - SLUICE_DEFAULT_DEVICE_COUNT)

/* Reports all the devices other than the defaults. An endpoint whose device is not among them is
 * disconnected. */
void sluice_endpoints_report_list(const sluice_device_info *devices, int32_t count);

#endif
