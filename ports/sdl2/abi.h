/* The part of SDL 2's public interface that the port uses. It is the same in every release that runs on the
 * web. */
#ifndef SLUICE_SDL2_ABI_H
#define SLUICE_SDL2_ABI_H

#include <stdint.h>

#define SDL2_INIT_AUDIO 0x10U

/* A format is its size in bits, and these flags. */
#define SDL2_FORMAT_BITS 0xFF
#define SDL2_FORMAT_FLOAT 0x100
#define SDL2_FORMAT_BIG_ENDIAN 0x1000
#define SDL2_FORMAT_SIGNED 0x8000
#define SDL2_FORMAT_S16 (16 | SDL2_FORMAT_SIGNED)
#define SDL2_FORMAT_F32 (32 | SDL2_FORMAT_SIGNED | SDL2_FORMAT_FLOAT)

#define SDL2_ALLOW_RATE_CHANGE 1
#define SDL2_ALLOW_FORMAT_CHANGE 2

#define SDL2_EVENT_DEVICE_ADDED 0x1100U
#define SDL2_EVENT_DEVICE_REMOVED 0x1101U
#define SDL2_QUERY (-1)

typedef enum sdl2_status { SDL2_STOPPED, SDL2_PLAYING, SDL2_PAUSED } sdl2_status;

/* SDL_AudioSpec. */
typedef struct sdl2_spec {
  int sample_rate;
  uint16_t format;
  uint8_t channel_count;
  uint8_t silence;
  uint16_t period_frames;
  uint16_t padding;
  uint32_t period_bytes;
  void (*callback)(void *context, uint8_t *bytes, int byte_count);
  void *context;
} sdl2_spec;

/* SDL_Event, as an SDL_AudioDeviceEvent. */
typedef struct sdl2_event {
  _Alignas(8) uint32_t type;
  uint32_t timestamp;
  uint32_t which;
  uint8_t is_input;
  uint8_t padding[43];
} sdl2_event;

uint32_t SDL_WasInit(uint32_t subsystems);
int SDL_InitSubSystem(uint32_t subsystems);
const char *SDL_GetCurrentAudioDriver(void);
uint8_t SDL_EventState(uint32_t type, int state);
int SDL_PushEvent(sdl2_event *event);
unsigned long SDL_ThreadID(void); /* It is 0 in an SDL that was built without threads. */
char *SDL_strdup(const char *text);
void SDL_MixAudioFormat(uint8_t *to, const uint8_t *from, uint16_t format, uint32_t byte_count, int volume);

/* Begins the definition of a function that the linker puts in the place of SDL's, and declares SDL's as
 * __real_<name>. */
#define SDL2_WRAP(result, name, parameters)                                                                  \
  result __real_##name parameters;                                                                           \
  result __wrap_##name parameters

#endif
