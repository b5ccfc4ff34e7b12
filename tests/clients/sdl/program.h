/* A program that knows only SDL, and that page.js drives. sdl2.c and sdl3.c export the same functions. */
#ifndef TESTS_CLIENTS_SDL_PROGRAM_H
#define TESTS_CLIENTS_SDL_PROGRAM_H

#include <emscripten/emscripten.h>
#include <stdbool.h>
#include <stdint.h>

enum { MOST_CLIPS = 32 };

/* What a device's callback plays or records into, and what it has seen. page.js reads these 32-bit words. */
typedef struct clip {
  uint8_t *bytes;
  int32_t size;
  int32_t done;
  int32_t calls;
  int32_t main_thread_calls;
  int32_t passed; /* All the bytes that the callback was asked for or given. */
  int32_t closes_itself;
} clip;

extern clip clips[MOST_CLIPS];

/* Counts a callback of `size` bytes. Returns: how many of them the clip has, from `*place` on. */
int32_t advance(clip *sound, int32_t size, uint8_t **place);

/* Returns: whether the environment has this variable, with which a test has the program pretend something. */
bool pretends(const char *name);

#endif
