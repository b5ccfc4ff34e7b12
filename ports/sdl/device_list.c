#include "sdl/device_list.h"

#include <stddef.h>

#include "sdl/lock.h"
#include "sdl/platform.h"

/* Each look at the list has the browser renew it, so the second look comes soon after the first. */
#define FIRST_POLL_MS 100
#define POLL_MS 1000

#define LIKELY_SAMPLE_RATE 48000

typedef struct device_list {
  int32_t count;
  sluice_device_info devices[SLUICE_MAX_DEVICES];
} device_list;

/* The lock guards the rest. It is recursive because a report posts an event, and the program's event filter
 * may quit SDL. */
static sluice_sdl_lock lock = {.mutex = PTHREAD_MUTEX_INITIALIZER};
static sluice_sdl_plug_func listener;
static device_list known;
static device_list latest;
static bool timer_is_set;

static bool is_listed(const device_list *list, int32_t id) {
  bool is_found = id == SLUICE_DEFAULT_OUTPUT_ID || id == SLUICE_DEFAULT_INPUT_ID;
  for (int32_t index = 0; index < list->count && !is_found; index++) {
    is_found = list->devices[index].id == id;
  }
  return is_found;
}

/* Reports each device that `list` has and `other` lacks. */
static void report_difference(const device_list *list, const device_list *other, bool is_plugged_in) {
  for (int32_t index = 0; index < list->count && listener != NULL; index++) {
    if (!is_listed(other, list->devices[index].id)) {
      listener(&list->devices[index], is_plugged_in);
    }
  }
}

static void poll(void) {
  int32_t count = sluice_device_list(latest.devices, SLUICE_MAX_DEVICES);
  latest.count = count < SLUICE_MAX_DEVICES ? count : SLUICE_MAX_DEVICES;
  report_difference(&known, &latest, false);
  report_difference(&latest, &known, true);
  known = latest;
}

static void on_timer(void *unused) {
  sluice_sdl_lock_take(&lock);
  timer_is_set = listener != NULL;
  if (timer_is_set) {
    sluice_sdl_set_timeout(on_timer, POLL_MS, unused);
    poll();
  }
  sluice_sdl_lock_release(&lock);
}

static void start_timer(void *unused) {
  sluice_sdl_set_timeout(on_timer, FIRST_POLL_MS, unused);
}

void sluice_sdl_watch_devices(sluice_sdl_plug_func on_plug) {
  sluice_sdl_lock_take(&lock);
  listener = on_plug;
  known.count = 0;
  poll();
  if (!timer_is_set) {
    timer_is_set = true;
    sluice_sdl_call_soon(start_timer, NULL);
  }
  sluice_sdl_lock_release(&lock);
}

void sluice_sdl_stop_watching_devices(void) {
  sluice_sdl_lock_take(&lock);
  listener = NULL;
  sluice_sdl_lock_release(&lock);
}

int32_t sluice_sdl_usual_sample_rate(void) {
  int32_t rate = sluice_device_get_status().sample_rate;
  return rate != 0 ? rate : LIKELY_SAMPLE_RATE;
}
