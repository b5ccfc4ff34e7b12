/* A real-time safety checker. It watches a device's captures and renders for calls that allocate, free, lock,
 * sleep or wait. The linker sends all of those through real_time_check.c or shortage.c. */
#ifndef TESTS_REAL_TIME_CHECK_H
#define TESTS_REAL_TIME_CHECK_H

#include <stdbool.h>

/* Whether the calling thread is inside a capture or a render. */
bool is_in_real_time_code(void);

/* Returns: the name of the latest such call since it was last asked, or "none". */
const char *take_real_time_violation(void);

#endif
