#include <android/log.h>

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __EMSCRIPTEN__
#include <emscripten/console.h>
#endif

#define LINE_BYTES 4096 /* About as much as Android keeps. */

/* Unlike stdio, the console does not make a pthread wait for the browser's main thread. */
static void print_line(int priority, const char *line) {
#ifdef __EMSCRIPTEN__
  if (priority >= ANDROID_LOG_ERROR) {
    emscripten_console_error(line);
  } else if (priority == ANDROID_LOG_WARN) {
    emscripten_console_warn(line);
  } else {
    emscripten_console_log(line);
  }
#else
  (void)priority;
  (void)fprintf(stderr, "%s\n", line);
#endif
}

int __android_log_vprint(int priority, const char *tag, const char *format, va_list arguments) {
  static const char LETTERS[] = "??VDIWEFS"; /* By priority, as in Android's logcat. */
  if (format == NULL) {
    return -EINVAL;
  }
  char line[LINE_BYTES];
  int known = priority >= 0 && priority <= ANDROID_LOG_SILENT ? priority : ANDROID_LOG_UNKNOWN;
  (void)snprintf(line, sizeof line, "%c/%s: ", LETTERS[known], tag != NULL ? tag : "");
  size_t length = strlen(line);
  (void)vsnprintf(line + length, sizeof line - length, format, arguments);
  length = strlen(line);
  if (line[length - 1] == '\n') {
    line[length - 1] = '\0';
  }
  print_line(known, line);
  return 1;
}

int __android_log_print(int priority, const char *tag, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  int result = __android_log_vprint(priority, tag, format, arguments);
  va_end(arguments);
  return result;
}

int __android_log_write(int priority, const char *tag, const char *text) {
  return text != NULL ? __android_log_print(priority, tag, "%s", text) : -EINVAL;
}

void __android_log_assert(const char *condition, const char *tag, const char *format, ...) {
  if (format != NULL) {
    va_list arguments;
    va_start(arguments, format);
    __android_log_vprint(ANDROID_LOG_FATAL, tag, format, arguments);
    va_end(arguments);
  } else {
    __android_log_print(ANDROID_LOG_FATAL, tag, "Assertion failed: %s",
                        condition != NULL ? condition : "(unknown)");
  }
  abort();
}
