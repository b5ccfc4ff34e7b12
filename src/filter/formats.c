/* Audio formats. */
#include <stdio.h>

#include "base/error.h"
#include "dsp/sample.h"
#include "filter/contract.h"

sluice_audio_format sluice_raw_format(sluice_sample_format sample_format, int32_t sample_rate,
                                      int32_t channel_count) {
  return (sluice_audio_format){sample_format, sample_rate, channel_count, false, false};
}

sluice_audio_format sluice_linear_format(int32_t sample_rate, int32_t channel_count) {
  return (sluice_audio_format){SLUICE_SAMPLE_F32, sample_rate, channel_count, true, false};
}

bool sluice_format_is_known(sluice_audio_format format) {
  return format.sample_format != SLUICE_SAMPLE_UNSPECIFIED;
}

bool sluice_format_equals(sluice_audio_format a, sluice_audio_format b) {
  return a.sample_format == b.sample_format &&
         (!sluice_format_is_known(a) ||
          (a.sample_rate == b.sample_rate && a.channel_count == b.channel_count && a.linear == b.linear &&
           a.discrete == b.discrete));
}

bool sluice_check_format(sluice_audio_format format) {
  if (format.linear && format.sample_format != SLUICE_SAMPLE_F32) {
    sluice_fail(SLUICE_ERROR_INVALID_FORMAT, "linear audio is f32 (2), not sample format %d",
                (int)format.sample_format);
    return false;
  }
  return sluice_check_sample_format(format.sample_format) && sluice_check_sample_rate(format.sample_rate) &&
         sluice_check_channel_count(format.channel_count, SLUICE_MAX_CHANNELS);
}

bool sluice_format_is_valid(sluice_audio_format format) {
  return (format.linear ? format.sample_format == SLUICE_SAMPLE_F32
                        : sluice_sample_size(format.sample_format) > 0) &&
         format.sample_rate >= SLUICE_MIN_SAMPLE_RATE && format.sample_rate <= SLUICE_MAX_SAMPLE_RATE &&
         format.channel_count >= 1 && format.channel_count <= SLUICE_MAX_CHANNELS;
}

size_t sluice_frame_units(sluice_audio_format format) {
  return format.linear ? 1 : (size_t)format.channel_count * sluice_sample_size(format.sample_format);
}

sluice_format_text sluice_format_describe(sluice_audio_format format) {
  sluice_format_text description = {"the unknown format"};
  const char *kind = format.sample_format == SLUICE_SAMPLE_F32  ? "f"
                     : format.sample_format == SLUICE_SAMPLE_U8 ? "u"
                                                                : "s";
  if (sluice_format_is_known(format)) {
    (void)snprintf(description.text, sizeof description.text, "%s %s%d, %d ch, %d Hz",
                   format.linear ? "linear" : "raw", kind, 8 * (int)sluice_sample_size(format.sample_format),
                   (int)format.channel_count, (int)format.sample_rate);
  }
  return description;
}

void sluice_format_share(sluice_shared_format *shared, sluice_audio_format format) {
  uint64_t packed = (uint64_t)format.sample_rate << 32 | (uint64_t)format.sample_format << 16 |
                    (uint64_t)format.channel_count << 8 | (uint64_t)format.linear << 1 | format.discrete;
  atomic_store(shared, sluice_format_is_known(format) ? packed : 0);
}

sluice_audio_format sluice_format_fetch(const sluice_shared_format *shared) {
  uint64_t packed = atomic_load(shared);
  return (sluice_audio_format){(sluice_sample_format)(uint16_t)(packed >> 16), (int32_t)(packed >> 32),
                               (uint8_t)(packed >> 8), (packed & 2) != 0, (packed & 1) != 0};
}
