#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

#include "sluice/format.h"

static _Thread_local sluice_error last_error;

const sluice_error *sluice_last_error(void) {
  return &last_error;
}

sluice_result sluice_fail(sluice_result code, const char *format, ...) {
  sluice_error error = {.code = code}; /* Built aside, as an argument may be the last error's own text. */
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(error.message, sizeof error.message, format, arguments);
  va_end(arguments);
  last_error = error;
  return code;
}

bool sluice_check_range(sluice_result code, const char *name, int32_t value, int32_t low, int32_t high) {
  if (value < low || value > high) {
    sluice_fail(code, "%s %d is outside %d..%d", name, (int)value, (int)low, (int)high);
    return false;
  }
  return true;
}

bool sluice_check_sample_rate(int32_t sample_rate) {
  return sluice_check_range(SLUICE_ERROR_INVALID_RATE, "sample rate", sample_rate, SLUICE_MIN_SAMPLE_RATE,
                            SLUICE_MAX_SAMPLE_RATE);
}

bool sluice_check_channel_count(int32_t channel_count, int32_t most) {
  return sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "channel count", channel_count, 1, most);
}
