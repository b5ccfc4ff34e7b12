/* Only SDL 3 has this function, so the linker takes this file only for a program that has chosen the wrong
 * port. The two versions share names with different signatures, so such a link cannot succeed. A symbol that
 * driver.c also defines makes the linker say why.
 */
#include <stdbool.h>

const bool this_program_links_SDL_3_and_so_needs_sluice_sdl3 = true;

bool __wrap_SDL_InitAudio(const char *driver_name) {
  (void)driver_name;
  return false;
}
