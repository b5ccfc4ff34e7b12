/* Keeps the audio thread away from the locks of stdout and stderr. A pthread that prints holds such a lock
 * until the main thread has served it, which may take any time.
 *
 * The linker's --wrap sends each call of the functions below here, also from within libc and libc++. The rest
 * of stdio, and std::cout, print through them. The audio thread's text goes to the print queue, and all other
 * calls go on to libc. cmake/emscripten-library.cmake has the same list of names. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "device/print_queue.h"

/* Declares libc's function, and begins to define its wrapper. That is weak, so a program may have its own. */
#define WRAP(type, name, ...)                                                                                \
  type __real_##name(__VA_ARGS__);                                                                           \
  __attribute__((weak)) type __wrap_##name(__VA_ARGS__)

/* The linker would export a wrapper under its own name. So this keeps the name by which JavaScript may call
 * the function, as Emscripten's own code calls fflush(). */
#define WRAP_PUBLIC(type, name, ...)                                                                         \
  __attribute__((export_name(#name))) type __wrap_##name(__VA_ARGS__);                                       \
  WRAP(type, name, __VA_ARGS__)

static bool is_queued(const FILE *file) {
  return sluice_prints_are_queued && (file == stdout || file == stderr);
}

static void queue_bytes(const FILE *file, const void *bytes, size_t size) {
  sluice_print_queue_add(file == stdout ? PRINT_TO_STDOUT : PRINT_TO_STDERR, bytes, size);
}

static int queue_character(const FILE *file, int character) {
  unsigned char byte = (unsigned char)character;
  queue_bytes(file, &byte, 1);
  return byte;
}

static int queue_formatted(const FILE *file, const char *format, va_list arguments) {
  static char text[SLUICE_PRINT_QUEUE_BYTES]; /* The queue drops a text that is too long for this. */
  int size = vsnprintf(text, sizeof text, format, arguments);
  if (size > 0) {
    queue_bytes(file, text, (size_t)size);
  }
  return size;
}

WRAP_PUBLIC(int, vfprintf, FILE *file, const char *format, va_list arguments) {
  return is_queued(file) ? queue_formatted(file, format, arguments)
                         : __real_vfprintf(file, format, arguments);
}

/* The compiler turns a printf() into one of these two if it has no float, or no long double. */
WRAP(int, vfiprintf, FILE *file, const char *format, va_list arguments) {
  return is_queued(file) ? queue_formatted(file, format, arguments)
                         : __real_vfiprintf(file, format, arguments);
}

WRAP(int, __small_vfprintf, FILE *file, const char *format, va_list arguments) {
  return is_queued(file) ? queue_formatted(file, format, arguments)
                         : __real___small_vfprintf(file, format, arguments);
}

WRAP_PUBLIC(size_t, fwrite, const void *items, size_t size, size_t count, FILE *file) {
  if (!is_queued(file)) {
    return __real_fwrite(items, size, count, file);
  }
  queue_bytes(file, items, size * count);
  return size > 0 ? count : 0;
}

WRAP_PUBLIC(int, puts, const char *text) {
  return is_queued(stdout) ? fprintf(stdout, "%s\n", text) : __real_puts(text);
}

WRAP_PUBLIC(int, fputc, int character, FILE *file) {
  return is_queued(file) ? queue_character(file, character) : __real_fputc(character, file);
}

WRAP_PUBLIC(int, putc, int character, FILE *file) {
  return is_queued(file) ? queue_character(file, character) : __real_putc(character, file);
}

WRAP_PUBLIC(int, putchar, int character) {
  return is_queued(stdout) ? queue_character(stdout, character) : __real_putchar(character);
}

WRAP_PUBLIC(void, perror, const char *text) {
  if (!is_queued(stderr)) {
    __real_perror(text);
  } else if (text != NULL && text[0] != '\0') {
    (void)fprintf(stderr, "%s: %s\n", text, strerror(errno));
  } else {
    (void)fprintf(stderr, "%s\n", strerror(errno));
  }
}

/* The audio thread has put nothing into any FILE's buffer, so it has nothing to flush. */
WRAP_PUBLIC(int, fflush, FILE *file) {
  return is_queued(file != NULL ? file : stdout) ? 0 : __real_fflush(file);
}
