/* Failing with a reason, and the checks that every layer shares. */
#ifndef SLUICE_BASE_ERROR_H
#define SLUICE_BASE_ERROR_H

#include <stdbool.h>
#include <stdint.h>

#include "sluice/result.h"

/* Sets the calling thread's last error, and returns `code`. Not for the audio thread. */
__attribute__((format(printf, 2, 3))) sluice_result sluice_fail(sluice_result code, const char *format, ...);

/* Each check returns true, or sets the last error and returns false, so that checks chain with &&. */
bool sluice_check_range(sluice_result code, const char *name, int32_t value, int32_t low, int32_t high);
bool sluice_check_sample_rate(int32_t sample_rate);
bool sluice_check_channel_count(int32_t channel_count, int32_t most);

static inline bool sluice_check_not_null(const char *name, bool is_set) {
  if (!is_set) {
    sluice_fail(SLUICE_ERROR_NULL, "%s is null", name);
  }
  return is_set;
}

#endif
