/* Reporting an error with its cause, and the argument checks that every layer shares. */
#ifndef SLUICE_BASE_ERROR_H
#define SLUICE_BASE_ERROR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sluice/device.h"
#include "sluice/format.h"
#include "sluice/result.h"

/* The bits of all the speakers in sluice/speakers.h. */
#define SLUICE_KNOWN_SPEAKERS (2 * SLUICE_SPEAKER_FRONT_WIDE_RIGHT - 1)

/* Sets the calling thread's last error, and returns `code`. It neither locks nor allocates. */
__attribute__((format(printf, 2, 3))) sluice_result sluice_fail(sluice_result code, const char *format, ...);

/* Restores a saved error as the calling thread's last error, and returns its code. */
sluice_result sluice_fail_again(const sluice_error *error);

/* Each check returns true, or sets the last error and returns false, so that checks chain with &&. */
bool sluice_check_range(sluice_result code, const char *name, int32_t value, int32_t low, int32_t high);
bool sluice_check_count(const char *name, int32_t count); /* Not negative. */
bool sluice_check_sample_rate(int32_t sample_rate);
bool sluice_check_channel_count(int32_t channel_count, int32_t most);
bool sluice_check_speaker_mask(sluice_result code, uint32_t speaker_mask, int32_t channel_count,
                               bool discrete);
bool sluice_check_dither(sluice_dither dither);
bool sluice_check_quality(sluice_quality quality);
bool sluice_check_volume(double volume);
bool sluice_check_speed(double speed);
bool sluice_check_real(const char *name, double value, double low, double high); /* NaN fails. */
bool sluice_check_off_audio_thread(const char *verb, const char *object);

typedef struct sluice_choice {
  int32_t value;
  const char *name; /* NULL ends a list. */
} sluice_choice;

/* Checks that `value` is one of `choices`. The error message lists them. */
bool sluice_check_choice(sluice_result code, const char *name, int32_t value, const sluice_choice *choices);
bool sluice_check_direction(sluice_direction direction);
bool sluice_check_sample_format(sluice_sample_format format);

static inline bool sluice_check_not_null(const char *name, bool is_set) {
  if (!is_set) {
    sluice_fail(SLUICE_ERROR_NULL, "%s is null", name);
  }
  return is_set;
}

#endif
