/* Only SDL 3 has this function, so the linker takes this file only for a program that has chosen the wrong
 * port. */
#include "sdl/platform.h"

bool __wrap_SDL_InitAudio(const char *driver_name) {
  (void)driver_name;
  sluice_sdl_refuse("This program links SDL 3, so it needs sluice::sdl3 in place of sluice::sdl2.");
  return false;
}
