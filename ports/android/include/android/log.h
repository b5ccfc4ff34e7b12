/* Android's logging calls, which print to the browser's console, or natively to standard error.
 *
 * Threads: any. In a browser none of them waits for another thread, so they suit data callbacks. */
#ifndef SLUICE_ANDROID_LOG_H
#define SLUICE_ANDROID_LOG_H

#include <stdarg.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum android_LogPriority {
  ANDROID_LOG_UNKNOWN = 0,
  ANDROID_LOG_DEFAULT = 1,
  ANDROID_LOG_VERBOSE = 2,
  ANDROID_LOG_DEBUG = 3,
  ANDROID_LOG_INFO = 4,
  ANDROID_LOG_WARN = 5,
  ANDROID_LOG_ERROR = 6,
  ANDROID_LOG_FATAL = 7,
  ANDROID_LOG_SILENT = 8
} android_LogPriority;

/* Each prints one line, such as "W/tag: text", and cuts it off after 4,095 bytes. `tag` may be NULL.
 * Returns: 1; or -EINVAL if the text or the format is NULL. */
int __android_log_write(int priority, const char *tag, const char *text);
int __android_log_print(int priority, const char *tag, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
int __android_log_vprint(int priority, const char *tag, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

/* Prints the message as fatal, or `condition` if `format` is NULL, and aborts the program. */
void __android_log_assert(const char *condition, const char *tag, const char *format, ...)
    __attribute__((noreturn, format(printf, 3, 4)));

#ifdef __cplusplus
}
#endif

#endif
