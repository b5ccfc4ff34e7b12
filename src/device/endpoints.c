#include "device/endpoints.h"

#include <stdio.h>

#include "base/arith.h"
#include "base/error.h"
#include "device/device.h"

typedef struct port {
  int32_t users;
  uint32_t serial;
  sluice_endpoint_request request;
  sluice_endpoint_status status;
  sluice_error error;
} port;

static const sluice_device_info DEFAULTS[SLUICE_DEFAULT_DEVICE_COUNT] = {
    {SLUICE_DEFAULT_OUTPUT_ID, SLUICE_OUTPUT, "Default output"},
    {SLUICE_DEFAULT_INPUT_ID, SLUICE_INPUT, "Default input"}};

static const char *const NOUNS[] = {[SLUICE_OUTPUT] = "output", [SLUICE_INPUT] = "input"};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void (*_Atomic listener)(void);

static struct {
  port ports[2][SLUICE_MAX_INPUTS]; /* Indexed by direction. An output's port only records which device it has
                                       chosen. */
  uint32_t last_serial;
  uint32_t enumerate_count;
  sluice_device_info named[SLUICE_MAX_NAMED_DEVICES];
  int32_t named_count;
} known;

/* The static functions must be called with the lock held. */

static int32_t device_count(void) {
  return SLUICE_DEFAULT_DEVICE_COUNT + known.named_count;
}

static const sluice_device_info *device_at(int32_t index) {
  return index < SLUICE_DEFAULT_DEVICE_COUNT ? &DEFAULTS[index]
                                             : &known.named[index - SLUICE_DEFAULT_DEVICE_COUNT];
}

static bool is_listed(sluice_direction direction, int32_t id) {
  for (int32_t index = 0; index < device_count(); index++) {
    if (device_at(index)->id == id && device_at(index)->direction == direction) {
      return true;
    }
  }
  return false;
}

static bool is_wanted(const port *candidate) {
  return candidate->users > 0 && candidate->error.code == SLUICE_OK;
}

static int32_t wanted_output(void) {
  for (int32_t index = 0; index < SLUICE_MAX_INPUTS; index++) {
    const port *claim = &known.ports[SLUICE_OUTPUT][index];
    if (is_wanted(claim) && claim->request.device_id != SLUICE_DEFAULT_OUTPUT_ID) {
      return claim->request.device_id;
    }
  }
  return SLUICE_DEFAULT_OUTPUT_ID;
}

/* Returns: the port that already serves `request`, or else a free one, or else -1. */
static int32_t find_port(const port *ports, const sluice_endpoint_request *request) {
  int32_t found = -1;
  for (int32_t index = SLUICE_MAX_INPUTS - 1; index >= 0; index--) {
    if (is_wanted(&ports[index]) && memcmp(&ports[index].request, request, sizeof *request) == 0) {
      return index;
    }
    found = ports[index].users == 0 ? index : found;
  }
  return found;
}

static sluice_result take_port(sluice_endpoint *endpoint, const sluice_endpoint_request *request) {
  const char *noun = NOUNS[endpoint->direction];
  int id = request->device_id;
  if (!is_listed(endpoint->direction, id)) {
    return sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT, "device id %d is no %s in sluice_device_list()", id,
                       noun);
  }
  int held = wanted_output();
  if (endpoint->direction == SLUICE_OUTPUT && id != SLUICE_DEFAULT_OUTPUT_ID &&
      held != SLUICE_DEFAULT_OUTPUT_ID && held != id) {
    return sluice_fail(SLUICE_ERROR_UNAVAILABLE,
                       "device id %d cannot be had while a stream holds output %d, as all streams share one",
                       id, held);
  }
  endpoint->port = find_port(known.ports[endpoint->direction], request);
  if (endpoint->port < 0) {
    return sluice_fail(SLUICE_ERROR_NO_FREE_HANDLES,
                       "%d different %ss are open, which is the limit; close a stream first",
                       SLUICE_MAX_INPUTS, noun);
  }
  port *taken = &known.ports[endpoint->direction][endpoint->port];
  if (taken->users == 0) {
    *taken = (port){.serial = ++known.last_serial, .request = *request};
  }
  taken->users++;
  return SLUICE_OK;
}

void sluice_endpoints_set_listener(void (*on_change)(void)) {
  atomic_store(&listener, on_change);
}

static void notify_listener(void) {
  void (*on_change)(void) = atomic_load(&listener);
  if (on_change != NULL) {
    on_change();
  }
}

sluice_result sluice_endpoint_open(sluice_endpoint *endpoint, sluice_direction direction,
                                   const sluice_endpoint_request *request) {
  endpoint->direction = direction;
  pthread_mutex_lock(&lock);
  sluice_result result = take_port(endpoint, request);
  pthread_mutex_unlock(&lock);
  notify_listener(); /* The requested output may have changed. */
  sluice_default_device()->apply_requests();
  return result;
}

void sluice_endpoint_close(sluice_endpoint endpoint) {
  pthread_mutex_lock(&lock);
  known.ports[endpoint.direction][endpoint.port].users--;
  pthread_mutex_unlock(&lock);
  notify_listener(); /* The requested output may have changed. */
  sluice_default_device()->apply_requests();
}

sluice_result sluice_endpoint_check(sluice_endpoint endpoint, const sluice_device_status *device,
                                    sluice_endpoint_status *status) {
  pthread_mutex_lock(&lock);
  const port *own = &known.ports[endpoint.direction][endpoint.port];
  *status = own->status;
  if (endpoint.direction == SLUICE_OUTPUT) {
    status->ready = device->output_id == wanted_output();
  }
  sluice_result result = is_wanted(own) ? SLUICE_OK : sluice_fail_again(&own->error);
  pthread_mutex_unlock(&lock);
  return result;
}

sluice_endpoint_requests sluice_endpoints_get_requests(void) {
  pthread_mutex_lock(&lock);
  sluice_endpoint_requests requests = {.output_id = wanted_output(),
                                       .enumerate_count = known.enumerate_count};
  for (int32_t index = 0; index < SLUICE_MAX_INPUTS; index++) {
    const port *input = &known.ports[SLUICE_INPUT][index];
    requests.inputs[index].serial = is_wanted(input) ? input->serial : 0;
    requests.inputs[index].request = input->request;
    requests.open_inputs |= (uint32_t)is_wanted(input) << index;
  }
  pthread_mutex_unlock(&lock);
  return requests;
}

void sluice_endpoints_report_input(int32_t index, uint32_t serial, int32_t latency_frames,
                                   const sluice_error *error) {
  pthread_mutex_lock(&lock);
  port *input = &known.ports[SLUICE_INPUT][index];
  if (is_wanted(input) && input->serial == serial) {
    input->status = (sluice_endpoint_status){error->code == SLUICE_OK, latency_frames};
    input->error = *error;
    notify_listener();
  }
  pthread_mutex_unlock(&lock);
}

void sluice_endpoints_report_list(const sluice_device_info *devices, int32_t count) {
  pthread_mutex_lock(&lock);
  known.named_count = count;
  memcpy(known.named, devices, (size_t)count * sizeof *devices);
  for (sluice_direction direction = SLUICE_OUTPUT; direction <= SLUICE_INPUT; direction++) {
    for (port *each = known.ports[direction]; each < known.ports[direction] + SLUICE_MAX_INPUTS; each++) {
      if (is_wanted(each) && !is_listed(direction, each->request.device_id)) {
        each->error.code = SLUICE_ERROR_DISCONNECTED;
        (void)snprintf(each->error.message, sizeof each->error.message, "%s %d is no longer available",
                       NOUNS[direction], (int)each->request.device_id);
        notify_listener();
      }
    }
  }
  pthread_mutex_unlock(&lock);
  sluice_default_device()->apply_requests();
}

int32_t sluice_device_list(sluice_device_info *devices, int32_t capacity) {
  if (!sluice_check_count("capacity", capacity) ||
      !sluice_check_not_null("devices", devices != NULL || capacity == 0)) {
    return sluice_last_error()->code;
  }
  pthread_mutex_lock(&lock);
  int32_t count = device_count();
  for (int32_t index = 0; index < min_i32(count, capacity); index++) {
    devices[index] = *device_at(index);
  }
  known.enumerate_count++;
  pthread_mutex_unlock(&lock);
  sluice_default_device()->apply_requests();
  return count;
}
