/* Audio formats. */
#include <stdio.h>

#include "base/error.h"
#include "dsp/sample.h"
#include "filter/contract.h"

sluice_audio_format sluice_raw_format(sluice_sample_format sample_format, int32_t sample_rate,
                                      int32_t channel_count) {
  return (sluice_audio_format){sample_format, sample_rate, channel_count, false, false, 0};
}

sluice_audio_format sluice_linear_format(int32_t sample_rate, int32_t channel_count) {
  return (sluice_audio_format){SLUICE_SAMPLE_F32, sample_rate, channel_count, true, false, 0};
}

bool sluice_format_is_known(sluice_audio_format format) {
  return format.sample_format != SLUICE_SAMPLE_UNSPECIFIED;
}

sluice_layout sluice_layout_of(sluice_audio_format format) {
  bool is_usual =
      format.channel_count > 0 && format.speaker_mask == sluice_speaker_mask(format.channel_count);
  return (sluice_layout){format.channel_count, is_usual ? 0 : format.speaker_mask};
}

bool sluice_has_same_channels(sluice_audio_format a, sluice_audio_format b) {
  return a.channel_count == b.channel_count && a.discrete == b.discrete &&
         sluice_layout_of(a).speaker_mask == sluice_layout_of(b).speaker_mask;
}

bool sluice_map_channels(sluice_channel_map *map, sluice_audio_format from, sluice_audio_format to) {
  return sluice_channel_map_init(map, sluice_layout_of(from), sluice_layout_of(to),
                                 from.discrete || to.discrete);
}

bool sluice_can_mix(sluice_audio_format from, sluice_audio_format to) {
  sluice_channel_map map;
  return sluice_map_channels(&map, from, to);
}

bool sluice_check_can_mix(sluice_audio_format from, sluice_audio_format to) {
  if (!sluice_can_mix(from, to)) {
    sluice_fail(SLUICE_ERROR_INVALID_FORMAT,
                "speakers 0x%x cannot be mixed into speaker mask 0x%x, which has neither both front speakers "
                "nor the centre",
                (unsigned)speakers_of(sluice_layout_of(from)), (unsigned)to.speaker_mask);
    return false;
  }
  return true;
}

bool sluice_format_equals(sluice_audio_format a, sluice_audio_format b) {
  return a.sample_format == b.sample_format &&
         (!sluice_format_is_known(a) ||
          (a.sample_rate == b.sample_rate && a.linear == b.linear && sluice_has_same_channels(a, b)));
}

bool sluice_check_format(sluice_audio_format format) {
  if (format.linear && format.sample_format != SLUICE_SAMPLE_F32) {
    sluice_fail(SLUICE_ERROR_INVALID_FORMAT, "linear audio is f32 (2), not sample format %d",
                (int)format.sample_format);
    return false;
  }
  return sluice_check_sample_format(format.sample_format) && sluice_check_sample_rate(format.sample_rate) &&
         sluice_check_channel_count(format.channel_count, SLUICE_MAX_CHANNELS) &&
         sluice_check_speaker_mask(SLUICE_ERROR_INVALID_FORMAT, format.speaker_mask, format.channel_count,
                                   format.discrete);
}

static bool has_valid_speakers(sluice_audio_format format) {
  return format.speaker_mask == 0 || (format.speaker_mask <= SLUICE_KNOWN_SPEAKERS && !format.discrete &&
                                      __builtin_popcount(format.speaker_mask) == format.channel_count);
}

bool sluice_format_is_valid(sluice_audio_format format) {
  return (format.linear ? format.sample_format == SLUICE_SAMPLE_F32
                        : sluice_sample_size(format.sample_format) > 0) &&
         format.sample_rate >= SLUICE_MIN_SAMPLE_RATE && format.sample_rate <= SLUICE_MAX_SAMPLE_RATE &&
         format.channel_count >= 1 && format.channel_count <= SLUICE_MAX_CHANNELS &&
         has_valid_speakers(format);
}

size_t sluice_frame_units(sluice_audio_format format) {
  return format.linear ? 1 : (size_t)format.channel_count * sluice_sample_size(format.sample_format);
}

sluice_format_text sluice_format_describe(sluice_audio_format format) {
  sluice_format_text description = {"the unknown format"};
  const char *kind = format.sample_format == SLUICE_SAMPLE_F32     ? "f"
                     : format.sample_format == SLUICE_SAMPLE_U8    ? "u"
                     : format.sample_format == SLUICE_SAMPLE_MULAW ? "mulaw"
                     : format.sample_format == SLUICE_SAMPLE_ALAW  ? "alaw"
                                                                   : "s";
  if (sluice_format_is_known(format)) {
    char speakers[24] = "";
    if (format.speaker_mask != 0) {
      (void)snprintf(speakers, sizeof speakers, " (mask 0x%x)", (unsigned)format.speaker_mask);
    }
    (void)snprintf(description.text, sizeof description.text, "%s %s%d, %d ch%s, %d Hz",
                   format.linear ? "linear" : "raw", kind, 8 * (int)sluice_sample_size(format.sample_format),
                   (int)format.channel_count, speakers, (int)format.sample_rate);
  }
  return description;
}

/* The lowest bit of each field of a shared format. The two flags lie below these. */
enum { COUNT_BIT = 2, FORMAT_BIT = 8, RATE_BIT = 17, MASK_BIT = 37 };

void sluice_format_share(sluice_shared_format *shared, sluice_audio_format format) {
  uint64_t packed = (uint64_t)format.speaker_mask << MASK_BIT | (uint64_t)format.sample_rate << RATE_BIT |
                    (uint64_t)format.sample_format << FORMAT_BIT |
                    (uint64_t)format.channel_count << COUNT_BIT | (uint64_t)format.linear << 1 |
                    format.discrete;
  atomic_store(shared, sluice_format_is_known(format) ? packed : 0);
}

static int32_t bits_between(uint64_t packed, int first, int end) {
  return (int32_t)(packed % (UINT64_C(1) << end) >> first);
}

sluice_audio_format sluice_format_fetch(const sluice_shared_format *shared) {
  uint64_t packed = atomic_load(shared);
  return (sluice_audio_format){.sample_format =
                                   (sluice_sample_format)bits_between(packed, FORMAT_BIT, RATE_BIT),
                               .sample_rate = bits_between(packed, RATE_BIT, MASK_BIT),
                               .channel_count = bits_between(packed, COUNT_BIT, FORMAT_BIT),
                               .linear = (packed & 2) != 0,
                               .discrete = (packed & 1) != 0,
                               .speaker_mask = (uint32_t)(packed >> MASK_BIT)};
}
