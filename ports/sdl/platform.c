#include "sdl/platform.h"

#include <emscripten/console.h>
#include <emscripten/em_js.h>
#include <emscripten/emscripten.h>
#include <emscripten/threading.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "sluice/result.h"

int32_t sluice_sdl_hint(const char *name, int32_t fallback) {
  const char *text = SDL_GetHint(name);
  if (text == NULL || text[0] == '\0') {
    return fallback;
  }
  char *end = NULL;
  long value = strtol(text, &end, 10);
  if (*end != '\0' || value < 0) {
    char message[SLUICE_MESSAGE_SIZE];
    (void)snprintf(message, sizeof message, "Sluice ignores the hint %s, as \"%s\" is not a whole number",
                   name, text);
    emscripten_console_warn(message);
    return fallback;
  }
  return (int32_t)value;
}

EM_JS(bool, sluice_sdl_is_secure_context, (void), { return Boolean(globalThis.isSecureContext); })

/* A page on plain http has no AudioWorklet, but SDL's own driver works there. A program with threads cannot
 * load on one. */
bool sluice_sdl_is_enabled(void) {
  return sluice_sdl_hint("SLUICE_ENABLED", 1) != 0 &&
         (SLUICE_SDL_HAS_THREADS || sluice_sdl_is_secure_context());
}

bool sluice_sdl_needs_main_thread(bool sdl_has_threads) {
  static atomic_flag has_warned = ATOMIC_FLAG_INIT;
  if (!SLUICE_SDL_HAS_THREADS) {
    return false;
  }
  if (sluice_sdl_hint("SLUICE_MAIN_THREAD", 0) != 0) {
    return true;
  }
  if (!sdl_has_threads && !atomic_flag_test_and_set(&has_warned)) {
    emscripten_console_warn(
        "Sluice keeps SDL's audio callbacks on the main thread, because this SDL was built without "
        "threads and its mutexes do nothing. Build it with -DSDL_PTHREADS=ON.");
  }
  return !sdl_has_threads;
}

void sluice_sdl_refuse(const char *format, ...) {
  char message[SLUICE_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  emscripten_console_error(message);
  SDL_SetError("%s", message);
}

EMSCRIPTEN_KEEPALIVE void sluice_sdl_on_timeout(void (*function)(void *), void *argument);

void sluice_sdl_on_timeout(void (*function)(void *), void *argument) {
  function(argument);
}

/* emscripten_set_timeout() would keep a program alive under -sEXIT_RUNTIME, and the last such timer would
 * end it. ABORT is set once the program has exited. */
EM_JS(void, sluice_sdl_start_timer, (uintptr_t function_index, double delay_ms, void *argument), {
  setTimeout(
      function() { ABORT || _sluice_sdl_on_timeout(function_index, argument); }, delay_ms);
})

void sluice_sdl_set_timeout(void (*function)(void *), double delay_ms, void *argument) {
  sluice_sdl_start_timer((uintptr_t)function, delay_ms, argument);
}

static void set_timeout(void (*function)(void *), void *argument) {
  sluice_sdl_set_timeout(function, 0, argument);
}

/* The main thread also runs queued calls while it waits for a lock, so the queued call only sets a timer. */
void sluice_sdl_call_soon(void (*function)(void *), void *argument) {
#ifdef __EMSCRIPTEN_PTHREADS__
  if (!emscripten_is_main_runtime_thread()) {
    emscripten_async_run_in_main_runtime_thread(EM_FUNC_SIG_VII, set_timeout, function, argument);
    return;
  }
#endif
  set_timeout(function, argument);
}
