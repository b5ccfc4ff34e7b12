#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/system.h"

static _Thread_local sluice_error last_error;

const sluice_error *sluice_last_error(void) {
  return &last_error;
}

sluice_result sluice_fail(sluice_result code, const char *format, ...) {
  /* An argument may be the last error's own text, so the message is built in a copy. */
  sluice_error error = {.code = code};
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(error.message, sizeof error.message, format, arguments);
  va_end(arguments);
  last_error = error;
  return code;
}

sluice_result sluice_fail_again(const sluice_error *error) {
  last_error = *error;
  return error->code;
}

bool sluice_check_range(sluice_result code, const char *name, int32_t value, int32_t low, int32_t high) {
  if (value < low || value > high) {
    sluice_fail(code, "%s %d is outside %d..%d", name, (int)value, (int)low, (int)high);
    return false;
  }
  return true;
}

bool sluice_check_count(const char *name, int32_t count) {
  return sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, name, count, 0, INT32_MAX);
}

bool sluice_check_off_audio_thread(const char *verb, const char *object) {
  if (sluice_on_audio_thread) {
    sluice_fail(SLUICE_ERROR_INVALID_STATE, "cannot %s %s on the audio thread; use any other", verb, object);
  }
  return !sluice_on_audio_thread;
}

bool sluice_check_sample_rate(int32_t sample_rate) {
  return sluice_check_range(SLUICE_ERROR_INVALID_RATE, "sample rate", sample_rate, SLUICE_MIN_SAMPLE_RATE,
                            SLUICE_MAX_SAMPLE_RATE);
}

bool sluice_check_channel_count(int32_t channel_count, int32_t most) {
  return sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "channel count", channel_count, 1, most);
}

bool sluice_check_speaker_mask(sluice_result code, uint32_t speaker_mask, int32_t channel_count,
                               bool discrete) {
  unsigned mask = speaker_mask;
  if ((mask & ~SLUICE_KNOWN_SPEAKERS) != 0) {
    sluice_fail(code, "speaker mask 0x%x has the bits 0x%x, which name no speaker", mask,
                mask & ~SLUICE_KNOWN_SPEAKERS);
  } else if (mask != 0 && __builtin_popcount(mask) != channel_count) {
    sluice_fail(code, "speaker mask 0x%x has %d speakers, but the channel count is %d", mask,
                __builtin_popcount(mask), (int)channel_count);
  } else if (mask != 0 && discrete) {
    sluice_fail(code, "speaker mask 0x%x cannot be used with discrete channels, which go by number", mask);
  } else {
    return true;
  }
  return false;
}

bool sluice_check_dither(sluice_dither dither) {
  static const sluice_choice CHOICES[] = {{SLUICE_DITHER_NONE, "none"}, {SLUICE_DITHER_TPDF, "TPDF"}, {0}};
  return sluice_check_choice(SLUICE_ERROR_ILLEGAL_ARGUMENT, "dither", (int32_t)dither, CHOICES);
}

bool sluice_check_quality(sluice_quality quality) {
  return sluice_check_range(SLUICE_ERROR_ILLEGAL_ARGUMENT, "quality", (int32_t)quality,
                            SLUICE_QUALITY_FASTEST, SLUICE_QUALITY_BEST);
}

bool sluice_check_real(const char *name, double value, double low, double high) {
  if (value >= low && value <= high) {
    return true;
  }
  sluice_fail(SLUICE_ERROR_OUT_OF_RANGE, "%s %g is outside %g..%g", name, value, low, high);
  return false;
}

bool sluice_check_volume(double volume) {
  return sluice_check_real("volume", volume, 0, 1);
}

bool sluice_check_speed(double speed) {
  return sluice_check_real("speed", speed, SLUICE_MIN_SPEED, SLUICE_MAX_SPEED);
}

bool sluice_check_choice(sluice_result code, const char *name, int32_t value, const sluice_choice *choices) {
  for (const sluice_choice *choice = choices; choice->name != NULL; choice++) {
    if (choice->value == value) {
      return true;
    }
  }
  sluice_fail(code, "%s %d is not one of", name, (int)value);
  for (const sluice_choice *choice = choices; choice->name != NULL; choice++) {
    sluice_fail(code, "%s%s %s (%d)", last_error.message, choice == choices ? ":" : ",", choice->name,
                (int)choice->value);
  }
  return false;
}

bool sluice_check_direction(sluice_direction direction) {
  static const sluice_choice CHOICES[] = {{SLUICE_OUTPUT, "output"}, {SLUICE_INPUT, "input"}, {0}};
  return sluice_check_choice(SLUICE_ERROR_ILLEGAL_ARGUMENT, "direction", (int32_t)direction, CHOICES);
}

bool sluice_check_sample_format(sluice_sample_format format) {
  static const sluice_choice CHOICES[] = {{SLUICE_SAMPLE_S16, "s16"},   {SLUICE_SAMPLE_F32, "f32"},
                                          {SLUICE_SAMPLE_S24, "s24"},   {SLUICE_SAMPLE_S32, "s32"},
                                          {SLUICE_SAMPLE_U8, "u8"},     {SLUICE_SAMPLE_MULAW, "mulaw"},
                                          {SLUICE_SAMPLE_ALAW, "alaw"}, {0}};
  return sluice_check_choice(SLUICE_ERROR_INVALID_FORMAT, "sample format", (int32_t)format, CHOICES);
}
