#include "program.h"

#include <emscripten/threading.h>
#include <stdlib.h>

clip clips[MOST_CLIPS];

EMSCRIPTEN_KEEPALIVE clip *clip_at(int slot) {
  return &clips[slot];
}

int32_t advance(clip *sound, int32_t size, uint8_t **place) {
  int32_t count = size < sound->size - sound->done ? size : sound->size - sound->done;
  *place = sound->bytes + sound->done;
  sound->done += count;
  sound->passed += size;
  sound->calls++;
  sound->main_thread_calls += emscripten_is_main_browser_thread();
  return count;
}

bool pretends(const char *name) {
  return getenv(name) != NULL;
}
