/* An audio driver for SDL 3, which takes the place of SDL's own for the web. SDL keeps its logical devices,
 * its audio streams and their locks, and mixes them into one period at a time. */
#include <stdlib.h>
#include <string.h>

#include "sdl/device.h"
#include "sdl/device_list.h"
#include "sdl/platform.h"
#include "sdl3/abi.h"

/* The handle of a physical device. */
typedef struct endpoint {
  int32_t id;
  sluice_direction direction;
  _Atomic bool is_lost;
  sluice_sdl_device *open_device;
  void *frames; /* Those of the period in progress. */
} endpoint;

static void on_period(void *context, void *frames) {
  sdl3_device *device = context;
  endpoint *handle = device->handle;
  handle->frames = frames;
  if (handle->direction == SLUICE_OUTPUT) {
    SDL_PlaybackAudioThreadIterate(device);
  } else {
    SDL_RecordingAudioThreadIterate(device);
  }
}

static uint8_t *get_buffer(sdl3_device *device, int *byte_count) {
  (void)byte_count;
  return ((endpoint *)device->handle)->frames;
}

static int record(sdl3_device *device, void *buffer, int byte_count) {
  memcpy(buffer, ((endpoint *)device->handle)->frames, (size_t)byte_count);
  return byte_count;
}

/* SDL could never open a default device again once it was disconnected. So that one just stays silent, as
 * with SDL's own driver. */
static void on_lost(void *context) {
  sdl3_device *device = context;
  endpoint *handle = device->handle;
  if (handle->id != SLUICE_DEFAULT_OUTPUT_ID && handle->id != SLUICE_DEFAULT_INPUT_ID) {
    handle->is_lost = true;
    SDL_AudioDeviceDisconnected(device);
  }
}

/* SDL holds the device's lock until it is ready for the first period. */
static bool open_device(sdl3_device *device) {
  endpoint *handle = device->handle;
  if (device->spec.channel_count > SLUICE_MAX_SPEAKER_CHANNELS) {
    SDL_SetError("Sluice cannot open the device: SDL has no layout for %d channels",
                 device->spec.channel_count);
    return false;
  }
  handle->open_device = sluice_sdl_device_open(&(sluice_sdl_device_config){
      .direction = handle->direction,
      .device_id = handle->id,
      .format = SLUICE_SAMPLE_F32,
      .channel_count = device->spec.channel_count,
      .period_frames = device->period_frames,
      .on_main_thread = sluice_sdl_needs_main_thread(SDL_GetCurrentThreadID() != 0),
      .on_period = on_period,
      .on_lost = on_lost,
      .context = device});
  if (handle->open_device == NULL) {
    return false;
  }
  device->spec.format = SDL3_FORMAT_F32;
  device->spec.sample_rate = sluice_sdl_device_get_sample_rate(handle->open_device);
  return true;
}

/* SDL also calls this after an open that has failed. */
static void close_device(sdl3_device *device) {
  endpoint *handle = device->handle;
  if (handle->open_device != NULL) {
    sluice_sdl_device_close(handle->open_device);
    handle->open_device = NULL;
  }
}

static void free_handle(sdl3_device *device) {
  free(device->handle);
}

static sdl3_device *add_device(int32_t id, sluice_direction direction, const char *name) {
  endpoint *handle = malloc(sizeof *handle);
  if (handle == NULL) {
    return NULL;
  }
  *handle = (endpoint){.id = id, .direction = direction};
  bool is_input = direction == SLUICE_INPUT;
  sdl3_spec spec = {SDL3_FORMAT_F32, is_input ? 1 : 2, sluice_sdl_usual_sample_rate()};
  sdl3_device *device = SDL_AddAudioDevice(is_input, name, &spec, handle);
  if (device == NULL) {
    free(handle);
  }
  return device;
}

static bool has_id(sdl3_device *device, void *id) {
  const endpoint *handle = device->handle;
  return handle->id == *(int32_t *)id && !handle->is_lost;
}

static void on_plug(const sluice_device_info *info, bool is_plugged_in) {
  int32_t id = info->id;
  if (is_plugged_in) {
    add_device(id, info->direction, info->name);
    return;
  }
  sdl3_device *device = SDL_FindPhysicalAudioDeviceByCallback(has_id, &id);
  if (device != NULL) {
    on_lost(device);
  }
}

/* The defaults have the names that SDL's own driver gives them, which a program may have saved. */
static void detect_devices(sdl3_device **default_output, sdl3_device **default_input) {
  *default_output = add_device(SLUICE_DEFAULT_OUTPUT_ID, SLUICE_OUTPUT, "System audio playback device");
  *default_input = add_device(SLUICE_DEFAULT_INPUT_ID, SLUICE_INPUT, "System audio recording device");
  sluice_sdl_watch_devices(on_plug);
}

static bool init_driver(sdl3_driver *driver) {
  driver->detect_devices = detect_devices;
  driver->open_device = open_device;
  driver->get_buffer = get_buffer;
  driver->record = record;
  driver->close_device = close_device;
  driver->free_handle = free_handle;
  driver->begin_quit = sluice_sdl_stop_watching_devices;
  driver->has_own_thread = true;
  driver->can_record = true;
  return true;
}

bool __real_SDL_InitAudio(const char *driver_name);

/* SDL_Init() calls this. SDL's table of drivers is private, so its entry for the web is borrowed for the
 * length of the call. */
bool __wrap_SDL_InitAudio(const char *driver_name) {
  if (!sluice_sdl_is_enabled()) {
    return __real_SDL_InitAudio(driver_name);
  }
  int version = SDL_GetVersion();
  if (version < SDL3_FIRST_VERSION || version >= SDL3_END_VERSION) {
    sluice_sdl_refuse("sluice::sdl3 serves SDL 3.2.10 to 3.4, and this is SDL %d.%d.%d. Use one of those, or "
                      "link without it.",
                      version / 1000000, version / 1000 % 1000, version % 1000);
    return false;
  }
  sdl3_bootstrap original = EMSCRIPTENAUDIO_bootstrap;
  EMSCRIPTENAUDIO_bootstrap.init = init_driver;
  bool is_ready = __real_SDL_InitAudio(driver_name);
  EMSCRIPTENAUDIO_bootstrap = original;
  return is_ready;
}
