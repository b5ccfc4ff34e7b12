/* Starts and ends the port, together with SDL's audio subsystem. */
#include "sdl2/driver.h"

#include <string.h>

#include "sdl/device_list.h"
#include "sdl/platform.h"

const bool this_program_links_SDL_3_and_so_needs_sluice_sdl3 = false; /* See wrong_version.c. */

static _Atomic bool is_active;

bool sluice_sdl2_is_active(void) {
  return is_active;
}

void sluice_sdl2_post_event(uint32_t type, uint32_t which, sluice_direction direction) {
  if (SDL_EventState(type, SDL2_QUERY) != 0) {
    SDL_PushEvent(&(sdl2_event){.type = type, .which = which, .is_input = direction == SLUICE_INPUT});
  }
}

static void stop(void) {
  if (is_active) {
    sluice_sdl_stop_watching_devices();
    sluice_sdl2_close_all();
    is_active = false;
  }
}

/* SDL's driver only lists its two default devices here, and posts their events. */
SDL2_WRAP(int, SDL_AudioInit, (const char *driver_name)) {
  stop();
  int result = __real_SDL_AudioInit(driver_name);
  if (result == 0 && strcmp(SDL_GetCurrentAudioDriver(), "emscripten") == 0 && sluice_sdl_is_enabled()) {
    is_active = true;
    sluice_sdl2_list_devices();
  }
  return result;
}

SDL2_WRAP(void, SDL_AudioQuit, (void)) {
  stop();
  __real_SDL_AudioQuit();
}
