#include <SDL3/SDL.h>
#include <stdlib.h>

#include "program.h"

static SDL_AudioStream *streams[MOST_CLIPS];
static char text[256];

SDL_ThreadID __real_SDL_GetCurrentThreadID(void);

SDL_ThreadID __wrap_SDL_GetCurrentThreadID(void) {
  return pretends("NO_SDL_THREADS") ? 0 : __real_SDL_GetCurrentThreadID();
}

int __wrap_SDL_GetVersion(void) {
  return pretends("SDL_VERSION") ? SDL_atoi(getenv("SDL_VERSION")) : SDL_VERSION;
}

static void play(void *context, SDL_AudioStream *stream, int size, int total) {
  (void)total;
  uint8_t *place = NULL;
  int32_t count = advance(context, size, &place);
  if (count > 0) {
    SDL_PutAudioStreamData(stream, place, count);
  }
}

static void record(void *context, SDL_AudioStream *stream, int size, int total) {
  (void)total;
  uint8_t *place = NULL;
  int32_t count = advance(context, size, &place);
  if (count > 0) {
    SDL_GetAudioStreamData(stream, place, count);
  }
}

EMSCRIPTEN_KEEPALIVE const char *init(void) {
  return SDL_Init(SDL_INIT_AUDIO) ? SDL_GetCurrentAudioDriver() : SDL_GetError();
}

EMSCRIPTEN_KEEPALIVE void quit(void) {
  SDL_Quit();
}

static SDL_AudioDeviceID device_at(int index, int is_input) {
  int count = 0;
  SDL_AudioDeviceID *ids =
      is_input ? SDL_GetAudioRecordingDevices(&count) : SDL_GetAudioPlaybackDevices(&count);
  SDL_AudioDeviceID id = index < count ? ids[index] : 0;
  SDL_free(ids);
  return id;
}

EMSCRIPTEN_KEEPALIVE const char *device_name(int index, int is_input) {
  return SDL_GetAudioDeviceName(device_at(index, is_input));
}

/* Returns: the device's format, or the error. */
EMSCRIPTEN_KEEPALIVE const char *open_device(int slot, const char *name, int is_input, int rate, int format,
                                             int channels, int period, int has_callback) {
  SDL_AudioDeviceID id = is_input ? SDL_AUDIO_DEVICE_DEFAULT_RECORDING : SDL_AUDIO_DEVICE_DEFAULT_PLAYBACK;
  for (int index = 0; name != NULL && device_at(index, is_input) != 0; index++) {
    id = SDL_strcmp(name, device_name(index, is_input)) == 0 ? device_at(index, is_input) : id;
  }
  SDL_SetHint(SDL_HINT_AUDIO_DEVICE_SAMPLE_FRAMES, SDL_itoa(period, text, 10));
  SDL_AudioSpec spec = {format, channels, rate};
  SDL_AudioStreamCallback callback = is_input ? record : play;
  streams[slot] = SDL_OpenAudioDeviceStream(id, &spec, has_callback ? callback : NULL, &clips[slot]);
  if (streams[slot] == NULL ||
      !SDL_GetAudioDeviceFormat(SDL_GetAudioStreamDevice(streams[slot]), &spec, &period)) {
    return SDL_GetError();
  }
  (void)SDL_snprintf(text, sizeof text, "%d Hz, format %x, %d channels, %d frames", spec.freq, spec.format,
                     spec.channels, period);
  return text;
}

EMSCRIPTEN_KEEPALIVE void close_device(int slot) {
  SDL_DestroyAudioStream(streams[slot]);
  streams[slot] = NULL;
}

EMSCRIPTEN_KEEPALIVE void set_paused(int slot, int is_paused) {
  (is_paused ? SDL_PauseAudioStreamDevice : SDL_ResumeAudioStreamDevice)(streams[slot]);
}

EMSCRIPTEN_KEEPALIVE void set_locked(int slot, int is_locked) {
  (is_locked ? SDL_LockAudioStream : SDL_UnlockAudioStream)(streams[slot]);
}

EMSCRIPTEN_KEEPALIVE const char *status(int slot) {
  return SDL_AudioStreamDevicePaused(streams[slot]) ? "paused" : "playing";
}

EMSCRIPTEN_KEEPALIVE int queue(int slot, const void *bytes, int size) {
  return SDL_PutAudioStreamData(streams[slot], bytes, size);
}

EMSCRIPTEN_KEEPALIVE int dequeue(int slot, void *bytes, int size) {
  return SDL_GetAudioStreamData(streams[slot], bytes, size);
}

EMSCRIPTEN_KEEPALIVE int queued(int slot) {
  return SDL_GetAudioStreamQueued(streams[slot]);
}

EMSCRIPTEN_KEEPALIVE void clear(int slot) {
  SDL_ClearAudioStream(streams[slot]);
}

/* Returns: the next of "added <name>" and "lost <slot>", or nothing. */
EMSCRIPTEN_KEEPALIVE const char *next_event(void) {
  for (SDL_Event event; SDL_PollEvent(&event);) {
    if (event.type == SDL_EVENT_AUDIO_DEVICE_ADDED) {
      (void)SDL_snprintf(text, sizeof text, "added %s", SDL_GetAudioDeviceName(event.adevice.which));
      return text;
    }
    for (int slot = 0; event.type == SDL_EVENT_AUDIO_DEVICE_REMOVED && slot < MOST_CLIPS; slot++) {
      if (streams[slot] != NULL && SDL_GetAudioStreamDevice(streams[slot]) == event.adevice.which) {
        (void)SDL_snprintf(text, sizeof text, "lost %d", slot);
        return text;
      }
    }
  }
  return NULL;
}
