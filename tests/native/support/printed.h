/* Collects what the library prints. */
#ifndef TESTS_PRINTED_H
#define TESTS_PRINTED_H

void begin_reading_stderr(void);

/* Returns: what has been written to standard error since the call above. It lasts until the next. */
const char *end_reading_stderr(void);

#endif
