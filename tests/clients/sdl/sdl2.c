#include <SDL.h>

#include "program.h"

static SDL_AudioDeviceID ids[MOST_CLIPS];
static char text[256];

SDL_threadID __real_SDL_ThreadID(void);

SDL_threadID __wrap_SDL_ThreadID(void) {
  return pretends("NO_SDL_THREADS") ? 0 : __real_SDL_ThreadID();
}

static void play(void *context, Uint8 *bytes, int size) {
  clip *sound = context;
  uint8_t *place = NULL;
  int32_t count = advance(sound, size, &place);
  if (ids[sound - clips] == 1) {
    SDL_MixAudio(bytes, place, count, SDL_MIX_MAXVOLUME);
  } else {
    SDL_memcpy(bytes, place, count);
  }
  if (sound->closes_itself && sound->done == sound->size) {
    SDL_CloseAudioDevice(ids[sound - clips]);
  }
}

static void record(void *context, Uint8 *bytes, int size) {
  uint8_t *place = NULL;
  int32_t count = advance(context, size, &place);
  SDL_memcpy(place, bytes, count);
}

EMSCRIPTEN_KEEPALIVE const char *init(void) {
  return SDL_Init(SDL_INIT_AUDIO) == 0 ? SDL_GetCurrentAudioDriver() : SDL_GetError();
}

EMSCRIPTEN_KEEPALIVE void quit(void) {
  SDL_Quit();
}

/* The name "legacy" asks for SDL_OpenAudio(). Returns: the spec that was obtained, or the error. */
EMSCRIPTEN_KEEPALIVE const char *open_device(int slot, const char *name, int is_input, int rate, int format,
                                             int channels, int period, int has_callback,
                                             int allowed_changes) {
  SDL_AudioCallback callback = is_input ? record : play;
  SDL_AudioSpec spec = {.freq = rate,
                        .format = format,
                        .channels = channels,
                        .samples = period,
                        .callback = has_callback ? callback : NULL,
                        .userdata = &clips[slot]};
  if (name != NULL && SDL_strcmp(name, "legacy") == 0) {
    ids[slot] = SDL_OpenAudio(&spec, NULL) == 0;
  } else {
    ids[slot] = SDL_OpenAudioDevice(name, is_input, &spec, &spec, allowed_changes);
  }
  (void)SDL_snprintf(text, sizeof text, "%d Hz, format %x, %d channels, %d frames, %u bytes", spec.freq,
                     spec.format, spec.channels, spec.samples, spec.size);
  return ids[slot] != 0 ? text : SDL_GetError();
}

EMSCRIPTEN_KEEPALIVE void close_device(int slot) {
  SDL_CloseAudioDevice(ids[slot]);
}

EMSCRIPTEN_KEEPALIVE void set_paused(int slot, int is_paused) {
  SDL_PauseAudioDevice(ids[slot], is_paused);
}

EMSCRIPTEN_KEEPALIVE void set_locked(int slot, int is_locked) {
  (is_locked ? SDL_LockAudioDevice : SDL_UnlockAudioDevice)(ids[slot]);
}

EMSCRIPTEN_KEEPALIVE const char *status(int slot) {
  static const char *const NAMES[] = {"stopped", "playing", "paused"};
  return NAMES[SDL_GetAudioDeviceStatus(ids[slot])];
}

EMSCRIPTEN_KEEPALIVE int queue(int slot, const void *bytes, int size) {
  return SDL_QueueAudio(ids[slot], bytes, size) == 0;
}

EMSCRIPTEN_KEEPALIVE int dequeue(int slot, void *bytes, int size) {
  return (int)SDL_DequeueAudio(ids[slot], bytes, size);
}

EMSCRIPTEN_KEEPALIVE int queued(int slot) {
  return (int)SDL_GetQueuedAudioSize(ids[slot]);
}

EMSCRIPTEN_KEEPALIVE void clear(int slot) {
  SDL_ClearQueuedAudio(ids[slot]);
}

EMSCRIPTEN_KEEPALIVE const char *device_name(int index, int is_input) {
  return index < SDL_GetNumAudioDevices(is_input) ? SDL_GetAudioDeviceName(index, is_input) : NULL;
}

/* Returns: the next of "added <name>" and "lost <slot>", or nothing. */
EMSCRIPTEN_KEEPALIVE const char *next_event(void) {
  for (SDL_Event event; SDL_PollEvent(&event);) {
    if (event.type == SDL_AUDIODEVICEADDED) {
      (void)SDL_snprintf(text, sizeof text, "added %s",
                         SDL_GetAudioDeviceName((int)event.adevice.which, event.adevice.iscapture));
      return text;
    }
    for (int slot = 0; event.type == SDL_AUDIODEVICEREMOVED && slot < MOST_CLIPS; slot++) {
      if (ids[slot] != 0 && ids[slot] == event.adevice.which) {
        (void)SDL_snprintf(text, sizeof text, "lost %d", slot);
        return text;
      }
    }
  }
  return NULL;
}
