/* Only SDL 2 has this function, so the linker takes this file only for a program that has chosen the wrong
 * port. */
#include "sdl/platform.h"

int __wrap_SDL_AudioInit(const char *driver_name) {
  (void)driver_name;
  sluice_sdl_refuse("This program links SDL 2, so it needs sluice::sdl2 in place of sluice::sdl3.");
  return -1;
}
