/* The lists of outputs and inputs. SDL 2 knows a device by its name, and by an index that holds until the
 * devices are counted again. */
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "sdl/device_list.h"
#include "sdl/platform.h"
#include "sdl2/driver.h"
#include "sluice/format.h"

#define UNPLUGGED 0

typedef struct entry {
  int32_t id;
  char name[sizeof((sluice_device_info *)NULL)->name + sizeof " (64)"];
} entry;

typedef struct name_list {
  int count;
  entry entries[SLUICE_MAX_DEVICES];
} name_list;

/* The defaults have the names that SDL's own driver gives them, which a program may have saved. */
static const entry DEFAULTS[] = {[SLUICE_OUTPUT] = {SLUICE_DEFAULT_OUTPUT_ID, "System audio output device"},
                                 [SLUICE_INPUT] = {SLUICE_DEFAULT_INPUT_ID, "System audio capture device"}};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static name_list lists[2]; /* By direction. The lock guards them. */

static sluice_direction direction_of(int is_input) {
  return is_input != 0 ? SLUICE_INPUT : SLUICE_OUTPUT;
}

static int32_t find(const name_list *list, const char *name) {
  for (int index = 0; index < list->count; index++) {
    if (list->entries[index].id != UNPLUGGED && strcmp(list->entries[index].name, name) == 0) {
      return list->entries[index].id;
    }
  }
  return 0;
}

static void drop_unplugged(name_list *list) {
  int kept = 0;
  for (int index = 0; index < list->count; index++) {
    if (list->entries[index].id != UNPLUGGED) {
      list->entries[kept++] = list->entries[index];
    }
  }
  list->count = kept;
}

/* Returns: its index. A name that is taken gets a number. */
static int add(name_list *list, const sluice_device_info *device) {
  if (list->count == SLUICE_MAX_DEVICES) {
    drop_unplugged(list);
  }
  entry *added = &list->entries[list->count];
  added->id = device->id;
  (void)snprintf(added->name, sizeof added->name, "%s", device->name);
  for (int number = 2; find(list, added->name) != 0; number++) {
    (void)snprintf(added->name, sizeof added->name, "%s (%d)", device->name, number);
  }
  return list->count++;
}

static void on_plug(const sluice_device_info *device, bool is_plugged_in) {
  name_list *list = &lists[device->direction];
  pthread_mutex_lock(&lock);
  for (int index = 0; index < list->count; index++) {
    if (list->entries[index].id == device->id) {
      list->entries[index].id = UNPLUGGED;
    }
  }
  int index = is_plugged_in ? add(list, device) : 0;
  pthread_mutex_unlock(&lock);
  if (is_plugged_in) {
    sluice_sdl2_post_event(SDL2_EVENT_DEVICE_ADDED, (uint32_t)index, device->direction);
  } else if (!sluice_sdl2_disconnect(device->id)) {
    sluice_sdl2_post_event(SDL2_EVENT_DEVICE_REMOVED, 0, device->direction);
  }
}

void sluice_sdl2_list_devices(void) {
  pthread_mutex_lock(&lock);
  for (int direction = SLUICE_OUTPUT; direction <= SLUICE_INPUT; direction++) {
    lists[direction].entries[0] = DEFAULTS[direction];
    lists[direction].count = 1;
  }
  pthread_mutex_unlock(&lock);
  sluice_sdl_watch_devices(on_plug);
}

int32_t sluice_sdl2_find_device(const char *name, sluice_direction direction) {
  pthread_mutex_lock(&lock);
  int32_t id = name == NULL ? DEFAULTS[direction].id : find(&lists[direction], name);
  pthread_mutex_unlock(&lock);
  return id;
}

SDL2_WRAP(int, SDL_GetNumAudioDevices, (int is_input)) {
  if (!sluice_sdl2_is_active()) {
    return __real_SDL_GetNumAudioDevices(is_input);
  }
  name_list *list = &lists[direction_of(is_input)];
  pthread_mutex_lock(&lock);
  drop_unplugged(list);
  int count = list->count;
  pthread_mutex_unlock(&lock);
  return count;
}

static const char *name_at(int index, int is_input) {
  const name_list *list = &lists[direction_of(is_input)];
  pthread_mutex_lock(&lock);
  int count = list->count;
  pthread_mutex_unlock(&lock);
  if (index < 0 || index >= count) {
    SDL_SetError("Audio device index %d is outside 0..%d", index, count - 1);
    return NULL;
  }
  return list->entries[index].name;
}

SDL2_WRAP(const char *, SDL_GetAudioDeviceName, (int index, int is_input)) {
  return sluice_sdl2_is_active() ? name_at(index, is_input) : __real_SDL_GetAudioDeviceName(index, is_input);
}

static int describe(sdl2_spec *spec, int is_input) {
  if (spec == NULL) {
    return SDL_SetError("The audio spec is null");
  }
  int32_t speaker_count = sluice_device_get_status().channel_count;
  int32_t channel_count =
      speaker_count > 0 && speaker_count <= SLUICE_MAX_SPEAKER_CHANNELS ? speaker_count : 2;
  *spec = (sdl2_spec){.sample_rate = sluice_sdl_usual_sample_rate(),
                      .format = SDL2_FORMAT_F32,
                      .channel_count = (uint8_t)(is_input != 0 ? 1 : channel_count)};
  return 0;
}

/* Older releases lack these two. The linker drops them, with their calls into SDL, from a program that does
 * not use them. */

SDL2_WRAP(int, SDL_GetAudioDeviceSpec, (int index, int is_input, sdl2_spec *spec)) {
  if (!sluice_sdl2_is_active()) {
    return __real_SDL_GetAudioDeviceSpec(index, is_input, spec);
  }
  return name_at(index, is_input) != NULL ? describe(spec, is_input) : -1;
}

SDL2_WRAP(int, SDL_GetDefaultAudioInfo, (char **name, sdl2_spec *spec, int is_input)) {
  if (!sluice_sdl2_is_active()) {
    return __real_SDL_GetDefaultAudioInfo(name, spec, is_input);
  }
  int result = describe(spec, is_input);
  if (result == 0 && name != NULL) {
    *name = SDL_strdup(DEFAULTS[direction_of(is_input)].name);
    result = *name != NULL ? 0 : SDL_SetError("Out of memory");
  }
  return result;
}
