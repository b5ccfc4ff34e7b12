/* What both ports need of SDL and of the page: hints, errors and the main thread's timers. */
#ifndef SLUICE_SDL_PLATFORM_H
#define SLUICE_SDL_PLATFORM_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __EMSCRIPTEN_PTHREADS__
#define SLUICE_SDL_HAS_THREADS true
#else
#define SLUICE_SDL_HAS_THREADS false
#endif

/* These are the same in SDL 2 and SDL 3, but for the meaning of SDL_SetError()'s result. */
const char *SDL_GetHint(const char *name);
__attribute__((format(printf, 1, 2))) int SDL_SetError(const char *format, ...);

/* Returns: the value of one of SDL's hints, or of the environment variable of that name; or else `fallback`.
 */
int32_t sluice_sdl_hint(const char *name, int32_t fallback);

/* Returns: false if the sound is to be left to SDL's own driver. */
bool sluice_sdl_is_enabled(void);

/* Returns: whether callbacks must be kept on the main thread, in a build that has others. */
bool sluice_sdl_needs_main_thread(bool sdl_has_threads);

/* Gives the reason why Sluice cannot serve this SDL to SDL_GetError(), and to the console. */
__attribute__((format(printf, 1, 2))) void sluice_sdl_refuse(const char *format, ...);

/* Sets a timer, which has no say in when the program exits. Call it on the main thread. */
void sluice_sdl_set_timeout(void (*function)(void *), double delay_ms, void *argument);

/* Calls `function` from the main thread's event loop. It never waits for that thread. */
void sluice_sdl_call_soon(void (*function)(void *), void *argument);

#endif
