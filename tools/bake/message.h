/* Warnings and errors, on standard error. */
#ifndef TOOLS_BAKE_MESSAGE_H
#define TOOLS_BAKE_MESSAGE_H

#include <stdarg.h>
#include <stdbool.h>

/* Each prints one line that begins with the program's name. */
__attribute__((format(printf, 1, 2))) void bake_print(const char *format, ...);
__attribute__((format(printf, 1, 0))) void bake_vprint(const char *format, va_list arguments);

/* Prints why a function fails, and gives the false that it returns. */
#define bake_fail(...) (bake_print(__VA_ARGS__), false)

#endif
