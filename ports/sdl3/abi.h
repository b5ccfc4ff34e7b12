/* The part of SDL 3's interface for audio drivers that the port uses. SDL installs no header for it, and may
 * change it in any release, so driver.c checks the version first. */
#ifndef SLUICE_SDL3_ABI_H
#define SLUICE_SDL3_ABI_H

#include <stdbool.h>
#include <stdint.h>

/* These layouts hold from the first of these versions until before the second. 3.2.10 is 3002010. */
#define SDL3_FIRST_VERSION 3002010
#define SDL3_END_VERSION 3005000

#define SDL3_FORMAT_F32 0x8120

typedef struct sdl3_spec {
  int format;
  int channel_count;
  int sample_rate;
} sdl3_spec;

/* The beginning of SDL_AudioDevice. */
typedef struct sdl3_device {
  void *unused_locks_and_calls[9];
  const char *name;
  uint32_t id;
  void *handle;
  sdl3_spec spec;
  int buffer_bytes;
  int *channel_map;
  sdl3_spec default_spec;
  int period_frames;
} sdl3_device;

/* SDL_AudioDriverImpl. SDL fills in the functions that are left null. */
typedef struct sdl3_driver {
  void (*detect_devices)(sdl3_device **default_output, sdl3_device **default_input);
  bool (*open_device)(sdl3_device *device);
  void (*unused_thread_calls[4])(void);
  uint8_t *(*get_buffer)(sdl3_device *device, int *byte_count);
  void (*unused_wait_for_input)(void);
  int (*record)(sdl3_device *device, void *buffer, int byte_count);
  void (*unused_flush_input)(void);
  void (*close_device)(sdl3_device *device);
  void (*free_handle)(sdl3_device *device);
  void (*begin_quit)(void);
  void (*unused_finish_quit)(void);
  bool has_own_thread;
  bool can_record;
} sdl3_driver;

/* The beginning of AudioBootStrap. */
typedef struct sdl3_bootstrap {
  const char *name;
  const char *description;
  bool (*init)(sdl3_driver *driver);
} sdl3_bootstrap;

extern sdl3_bootstrap EMSCRIPTENAUDIO_bootstrap;

int SDL_GetVersion(void);
uint64_t SDL_GetCurrentThreadID(void); /* It is 0 in an SDL that was built without threads. */

sdl3_device *SDL_AddAudioDevice(bool is_input, const char *name, const sdl3_spec *spec, void *handle);
sdl3_device *SDL_FindPhysicalAudioDeviceByCallback(bool (*matches)(sdl3_device *, void *), void *context);
void SDL_AudioDeviceDisconnected(sdl3_device *device);
bool SDL_PlaybackAudioThreadIterate(sdl3_device *device);
bool SDL_RecordingAudioThreadIterate(sdl3_device *device);

#endif
