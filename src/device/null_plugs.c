/* The devices that a test has plugged into the null device. */
#include "sluice/null_device.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "device/endpoints.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static sluice_device_info plugged[SLUICE_MAX_NAMED_DEVICES];
static int32_t plugged_count;
static int32_t last_id = SLUICE_DEFAULT_INPUT_ID;

/* A name that is too long is cut between characters. */
static void copy_name(sluice_device_info *device, const char *name) {
  size_t length = strnlen(name, sizeof device->name - 1);
  while (length > 0 && ((unsigned char)name[length] & 0xC0) == 0x80) {
    length--;
  }
  (void)snprintf(device->name, sizeof device->name, "%.*s", (int)length, name);
}

int32_t sluice_null_device_plug(sluice_direction direction, const char *name) {
  if (!sluice_check_direction(direction) || !sluice_check_not_null("name", name != NULL)) {
    return sluice_last_error()->code;
  }
  pthread_mutex_lock(&lock);
  int32_t result = 0;
  if (plugged_count == SLUICE_MAX_NAMED_DEVICES) {
    result = sluice_fail(SLUICE_ERROR_NO_FREE_HANDLES, "%d devices are listed, which is the limit",
                         SLUICE_MAX_DEVICES);
  } else {
    result = ++last_id;
    plugged[plugged_count] = (sluice_device_info){.id = result, .direction = direction};
    copy_name(&plugged[plugged_count++], name);
    sluice_endpoints_report_list(plugged, plugged_count);
  }
  pthread_mutex_unlock(&lock);
  return result;
}

sluice_result sluice_null_device_unplug(int32_t id) {
  pthread_mutex_lock(&lock);
  int32_t kept = 0;
  for (int32_t index = 0; index < plugged_count; index++) {
    if (plugged[index].id != id) {
      plugged[kept++] = plugged[index];
    }
  }
  bool found = kept < plugged_count;
  plugged_count = kept;
  sluice_endpoints_report_list(plugged, plugged_count);
  pthread_mutex_unlock(&lock);
  return found ? SLUICE_OK
               : sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT, "device id %d is not plugged in", (int)id);
}
