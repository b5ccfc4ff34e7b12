/* The devices that a program has open, with their callbacks, queues, locks and pauses. */
#include <stdatomic.h>
#include <stdlib.h>

#include "sdl/device.h"
#include "sdl/platform.h"
#include "sdl2/driver.h"
#include "sdl2/formats.h"
#include "sdl2/queue.h"

/* Ids go from 1 to this. The calls that take no id mean the first, which only SDL_OpenAudio() opens. */
#define LAST_ID 16
#define LEGACY_ID 1

/* What SDL chooses for a field that is 0. A period is the power of two that lasts at least this long. */
#define DEFAULT_SAMPLE_RATE 22050
#define DEFAULT_PERIOD_MS 46
#define LONGEST_DEFAULT_PERIOD 32768

typedef struct open_device {
  uint32_t id;
  int32_t device_id; /* Sluice's. */
  sluice_direction direction;
  sdl2_spec spec;
  sluice_sdl_device *device;
  _Atomic bool is_lost;

  /* Written with the device's lock held. */
  _Atomic bool is_paused;
  sluice_sdl2_queue queue;
} open_device;

/* The lock is held to fill or empty a slot, and to use a device that the caller has no id for. */
static sluice_sdl_lock slots_lock = {.mutex = PTHREAD_MUTEX_INITIALIZER};
static open_device *_Atomic slots[LAST_ID + 1];

static open_device *find(uint32_t id) {
  open_device *open = id <= LAST_ID ? slots[id] : NULL;
  if (open == NULL) {
    SDL_SetError("Invalid audio device ID");
  }
  return open;
}

static void lock(open_device *open) {
  sluice_sdl_lock_take(sluice_sdl_device_get_lock(open->device));
}

static void unlock(open_device *open) {
  sluice_sdl_lock_release(sluice_sdl_device_get_lock(open->device));
}

/* ---- Periods and loss ---- */

static void on_period(void *context, void *frames) {
  open_device *open = context;
  if (open->is_paused) {
    return;
  }
  sdl2_spec spec = open->spec; /* The callback may close the device. */
  sluice_sdl2_encode(spec.format, frames, spec.period_bytes);
  if (spec.callback != NULL) {
    spec.callback(spec.context, frames, (int)spec.period_bytes);
  } else if (open->direction == SLUICE_OUTPUT) {
    /* A frame that has been queued only in part stays there, or the channels would change places. */
    uint32_t whole =
        open->queue.byte_count - open->queue.byte_count % (spec.period_bytes / spec.period_frames);
    sluice_sdl2_queue_take(&open->queue, frames, whole < spec.period_bytes ? whole : spec.period_bytes);
  } else {
    sluice_sdl2_queue_put(&open->queue, frames, spec.period_bytes);
  }
  sluice_sdl2_decode(spec.format, frames, spec.period_bytes);
}

static void on_lost(void *context) {
  open_device *open = context;
  if (!atomic_exchange(&open->is_lost, true)) {
    sluice_sdl2_post_event(SDL2_EVENT_DEVICE_REMOVED, open->id, open->direction);
  }
}

bool sluice_sdl2_disconnect(int32_t device_id) {
  bool is_open = false;
  sluice_sdl_lock_take(&slots_lock);
  for (uint32_t id = LEGACY_ID; id <= LAST_ID; id++) {
    if (slots[id] != NULL && slots[id]->device_id == device_id) {
      is_open = true;
      on_lost(slots[id]);
    }
  }
  sluice_sdl_lock_release(&slots_lock);
  return is_open;
}

/* ---- Opening and closing ---- */

/* Returns: the spec with its gaps filled in. Where a change is allowed it has floats, as SDL's own driver
 * would. */
static sdl2_spec choose_spec(sdl2_spec spec, int allowed_changes) {
  spec.sample_rate = spec.sample_rate != 0 ? spec.sample_rate : DEFAULT_SAMPLE_RATE;
  spec.channel_count = spec.channel_count != 0 ? spec.channel_count : 2;
  spec.format = spec.format != 0 ? spec.format : SDL2_FORMAT_S16;
  spec.format = (allowed_changes & SDL2_ALLOW_FORMAT_CHANGE) != 0 ? SDL2_FORMAT_F32 : spec.format;
  if (spec.period_frames == 0) {
    spec.period_frames = 1;
    while (spec.period_frames < spec.sample_rate / 1000 * DEFAULT_PERIOD_MS &&
           spec.period_frames < LONGEST_DEFAULT_PERIOD) {
      spec.period_frames *= 2;
    }
  }
  spec.silence = (spec.format & SDL2_FORMAT_SIGNED) != 0 ? 0 : 0x80;
  spec.period_bytes = (spec.format & SDL2_FORMAT_BITS) / 8U * spec.channel_count * spec.period_frames;
  return spec;
}

/* Returns: false, with the reason in SDL_GetError(). */
static bool start(open_device *open, const char *name, int allowed_changes) {
  sdl2_spec *spec = &open->spec;
  sluice_sample_format format = sluice_sdl2_nearest_format(spec->format);
  open->device_id = sluice_sdl2_find_device(name, open->direction);
  if (open->device_id == 0) {
    SDL_SetError("No such device: %s", name);
  } else if (format == SLUICE_SAMPLE_UNSPECIFIED) {
    SDL_SetError("Audio format 0x%x is none of SDL's", spec->format);
  } else if (spec->channel_count > SLUICE_MAX_SPEAKER_CHANNELS) {
    SDL_SetError("Audio channel count %d is outside 1..%d", spec->channel_count, SLUICE_MAX_SPEAKER_CHANNELS);
  } else {
    open->device = sluice_sdl_device_open(&(sluice_sdl_device_config){
        .direction = open->direction,
        .device_id = open->device_id,
        .format = format,
        .sample_rate =
            (allowed_changes & SDL2_ALLOW_RATE_CHANGE) != 0 ? SLUICE_UNSPECIFIED : spec->sample_rate,
        .channel_count = spec->channel_count,
        .period_frames = spec->period_frames,
        .on_main_thread = spec->callback != NULL && sluice_sdl_needs_main_thread(SDL_ThreadID() != 0),
        .on_period = on_period,
        .on_lost = on_lost,
        .context = open});
  }
  return open->device != NULL;
}

/* Returns: the id, which is the first free one from `id` on; or 0. */
static uint32_t open_from(uint32_t id, const char *name, sluice_direction direction, const sdl2_spec *desired,
                          sdl2_spec *obtained, int allowed_changes) {
  open_device *open = desired != NULL ? malloc(sizeof *open) : NULL;
  if (open == NULL) {
    SDL_SetError("%s", desired != NULL ? "Out of memory" : "The desired audio spec is null");
    return 0;
  }
  sluice_sdl_lock_take(&slots_lock);
  while (id <= LAST_ID && slots[id] != NULL) {
    id++;
  }
  *open = (open_device){
      .id = id, .direction = direction, .spec = choose_spec(*desired, allowed_changes), .is_paused = true};
  if (id > LAST_ID) {
    SDL_SetError("Too many open audio devices");
  }
  if (id <= LAST_ID && start(open, name, allowed_changes)) {
    open->spec.sample_rate = sluice_sdl_device_get_sample_rate(open->device);
    *obtained = open->spec;
    slots[id] = open;
  } else {
    free(open);
    id = 0;
  }
  sluice_sdl_lock_release(&slots_lock);
  return id;
}

SDL2_WRAP(uint32_t, SDL_OpenAudioDevice,
          (const char *name, int is_input, const sdl2_spec *desired, sdl2_spec *obtained,
           int allowed_changes)) {
  if (!sluice_sdl2_is_active()) {
    return __real_SDL_OpenAudioDevice(name, is_input, desired, obtained, allowed_changes);
  }
  sdl2_spec unread;
  return open_from(LEGACY_ID + 1, name, is_input != 0 ? SLUICE_INPUT : SLUICE_OUTPUT, desired,
                   obtained != NULL ? obtained : &unread, allowed_changes);
}

SDL2_WRAP(int, SDL_OpenAudio, (sdl2_spec * desired, sdl2_spec *obtained)) {
  if (SDL_WasInit(SDL2_INIT_AUDIO) == 0 && SDL_InitSubSystem(SDL2_INIT_AUDIO) < 0) {
    return -1;
  }
  if (!sluice_sdl2_is_active()) {
    return __real_SDL_OpenAudio(desired, obtained);
  }
  if (slots[LEGACY_ID] != NULL) {
    return SDL_SetError("Audio device is already opened");
  }
  sdl2_spec spec;
  int allowed_changes = obtained != NULL ? SDL2_ALLOW_RATE_CHANGE | SDL2_ALLOW_FORMAT_CHANGE : 0;
  if (open_from(LEGACY_ID, NULL, SLUICE_OUTPUT, desired, &spec, allowed_changes) == 0) {
    return -1;
  }
  if (obtained != NULL) {
    *obtained = spec;
  } else {
    desired->period_bytes = spec.period_bytes;
    desired->silence = spec.silence;
  }
  return 0;
}

/* The slot is emptied after the last callback, which may still use the id, and before the device is given up.
 */
SDL2_WRAP(void, SDL_CloseAudioDevice, (uint32_t id)) {
  if (!sluice_sdl2_is_active()) {
    __real_SDL_CloseAudioDevice(id);
    return;
  }
  open_device *open = find(id);
  if (open != NULL) {
    lock(open);
    sluice_sdl_lock_take(&slots_lock);
    slots[id] = NULL;
    sluice_sdl_lock_release(&slots_lock);
    sluice_sdl_device_close(open->device);
    sluice_sdl2_queue_clear(&open->queue);
    free(open);
  }
}

void sluice_sdl2_close_all(void) {
  for (uint32_t id = LEGACY_ID; id <= LAST_ID; id++) {
    if (slots[id] != NULL) {
      __wrap_SDL_CloseAudioDevice(id);
    }
  }
}

/* ---- Pauses and locks ---- */

SDL2_WRAP(sdl2_status, SDL_GetAudioDeviceStatus, (uint32_t id)) {
  if (!sluice_sdl2_is_active()) {
    return __real_SDL_GetAudioDeviceStatus(id);
  }
  const open_device *open = find(id);
  if (open == NULL || open->is_lost) {
    return SDL2_STOPPED;
  }
  return open->is_paused ? SDL2_PAUSED : SDL2_PLAYING;
}

/* As in SDL, a paused output plays silence, so what the program has handed over is still heard. */
SDL2_WRAP(void, SDL_PauseAudioDevice, (uint32_t id, int pauses)) {
  if (!sluice_sdl2_is_active()) {
    __real_SDL_PauseAudioDevice(id, pauses);
    return;
  }
  open_device *open = find(id);
  if (open != NULL) {
    lock(open);
    open->is_paused = pauses != 0;
    unlock(open);
  }
}

SDL2_WRAP(void, SDL_LockAudioDevice, (uint32_t id)) {
  if (!sluice_sdl2_is_active()) {
    __real_SDL_LockAudioDevice(id);
  } else if (find(id) != NULL) {
    lock(slots[id]);
  }
}

SDL2_WRAP(void, SDL_UnlockAudioDevice, (uint32_t id)) {
  if (!sluice_sdl2_is_active()) {
    __real_SDL_UnlockAudioDevice(id);
  } else if (find(id) != NULL) {
    unlock(slots[id]);
  }
}

/* ---- Queues ---- */

SDL2_WRAP(int, SDL_QueueAudio, (uint32_t id, const void *bytes, uint32_t byte_count)) {
  if (!sluice_sdl2_is_active()) {
    return __real_SDL_QueueAudio(id, bytes, byte_count);
  }
  open_device *open = find(id);
  if (open == NULL) {
    return -1;
  }
  if (open->direction == SLUICE_INPUT || open->spec.callback != NULL) {
    return SDL_SetError("Audio cannot be queued on a device that %s",
                        open->direction == SLUICE_INPUT ? "records" : "has a callback");
  }
  if (bytes == NULL && byte_count > 0) {
    return SDL_SetError("The audio to queue is null");
  }
  lock(open);
  bool is_queued = byte_count == 0 || sluice_sdl2_queue_put(&open->queue, bytes, byte_count);
  unlock(open);
  return is_queued ? 0 : SDL_SetError("Out of memory");
}

SDL2_WRAP(uint32_t, SDL_DequeueAudio, (uint32_t id, void *bytes, uint32_t byte_count)) {
  if (!sluice_sdl2_is_active()) {
    return __real_SDL_DequeueAudio(id, bytes, byte_count);
  }
  open_device *open = find(id);
  if (open == NULL || open->direction != SLUICE_INPUT || bytes == NULL) {
    return 0;
  }
  lock(open);
  uint32_t taken = sluice_sdl2_queue_take(&open->queue, bytes, byte_count);
  unlock(open);
  return taken;
}

SDL2_WRAP(uint32_t, SDL_GetQueuedAudioSize, (uint32_t id)) {
  if (!sluice_sdl2_is_active()) {
    return __real_SDL_GetQueuedAudioSize(id);
  }
  open_device *open = find(id);
  if (open == NULL) {
    return 0;
  }
  lock(open);
  uint32_t byte_count = open->queue.byte_count;
  unlock(open);
  return byte_count;
}

SDL2_WRAP(void, SDL_ClearQueuedAudio, (uint32_t id)) {
  if (!sluice_sdl2_is_active()) {
    __real_SDL_ClearQueuedAudio(id);
    return;
  }
  open_device *open = find(id);
  if (open != NULL) {
    lock(open);
    sluice_sdl2_queue_clear(&open->queue);
    unlock(open);
  }
}

/* ---- The calls that take no id ---- */

void __wrap_SDL_CloseAudio(void) {
  __wrap_SDL_CloseAudioDevice(LEGACY_ID);
}

sdl2_status __wrap_SDL_GetAudioStatus(void) {
  return __wrap_SDL_GetAudioDeviceStatus(LEGACY_ID);
}

void __wrap_SDL_PauseAudio(int pauses) {
  __wrap_SDL_PauseAudioDevice(LEGACY_ID, pauses);
}

void __wrap_SDL_LockAudio(void) {
  __wrap_SDL_LockAudioDevice(LEGACY_ID);
}

void __wrap_SDL_UnlockAudio(void) {
  __wrap_SDL_UnlockAudioDevice(LEGACY_ID);
}

SDL2_WRAP(void, SDL_MixAudio, (uint8_t * to, const uint8_t *from, uint32_t byte_count, int volume)) {
  if (!sluice_sdl2_is_active()) {
    __real_SDL_MixAudio(to, from, byte_count, volume);
  } else if (find(LEGACY_ID) != NULL) {
    SDL_MixAudioFormat(to, from, slots[LEGACY_ID]->spec.format, byte_count, volume);
  }
}
