/* A real-time safety checker. It watches a device's captures and renders for calls that allocate, free, lock,
 * sleep or wait. The linker sends all of those through sentry.c or shortage.c. */
#ifndef TESTS_SENTRY_H
#define TESTS_SENTRY_H

#include <stdbool.h>

/* Whether the calling thread is inside a capture or a render. */
bool sentry_is_watching(void);

/* Returns: the name of the latest such call since it was last asked, or "none". */
const char *sentry_take_offence(void);

#endif
