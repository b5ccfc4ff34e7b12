#include "support/printed.h"

#include <unistd.h>

#include "support/test.h"

static int ends[2];
static int real_stderr;

void begin_reading_stderr(void) {
  assert_equal(pipe(ends), 0);
  real_stderr = dup(STDERR_FILENO);
  dup2(ends[1], STDERR_FILENO);
  close(ends[1]);
}

const char *end_reading_stderr(void) {
  static char text[1024];
  dup2(real_stderr, STDERR_FILENO);
  close(real_stderr);
  ssize_t size = read(ends[0], text, sizeof text - 1);
  close(ends[0]);
  text[size > 0 ? size : 0] = '\0';
  return text;
}
