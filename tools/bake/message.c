#include "message.h"

#include <stdio.h>

void bake_vprint(const char *format, va_list arguments) {
  (void)fputs("sluice-bake: ", stderr);
  (void)vfprintf(stderr, format, arguments);
  (void)fputc('\n', stderr);
}

void bake_print(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  bake_vprint(format, arguments);
  va_end(arguments);
}
