#include "filter/conversion.h"

#include "sluice/filters.h"

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

static const int32_t RATES[] = {8000,  11025, 12000, 16000,  22050,  24000,  32000,  44100,
                                48000, 88200, 96000, 176400, 192000, 352800, 384000, 768000};

/* Each try_ function edits `format` until the sink accepts it, and returns whether it succeeded. */

static bool try_samples(const sluice_sink *sink, sluice_audio_format *format) {
  static const sluice_sample_format RAW_FORMATS[] = {
      SLUICE_SAMPLE_F32, SLUICE_SAMPLE_S32,   SLUICE_SAMPLE_S24, SLUICE_SAMPLE_S16,
      SLUICE_SAMPLE_U8,  SLUICE_SAMPLE_MULAW, SLUICE_SAMPLE_ALAW};
  sluice_audio_format tried = *format;
  for (int index = -1; !sluice_sink_query_input(sink, tried); index++) {
    if (index == COUNT_OF(RAW_FORMATS)) {
      return false;
    }
    tried.linear = index < 0;
    tried.sample_format = index < 0 ? SLUICE_SAMPLE_F32 : RAW_FORMATS[index];
  }
  *format = tried;
  return true;
}

/* The format's own speakers are tried first, and then the usual layouts. An up-mix loses nothing, so of those
 * the higher channel counts come first. */
static bool try_channels(const sluice_sink *sink, sluice_audio_format *format) {
  if (format->speaker_mask != 0 && try_samples(sink, format)) {
    return true;
  }
  int32_t more = SLUICE_MAX_CHANNELS - format->channel_count;
  for (int32_t index = 0; index < 2 * SLUICE_MAX_CHANNELS; index++) {
    int32_t step = index / 2;
    sluice_audio_format tried = *format;
    tried.channel_count = step <= more ? format->channel_count + step : SLUICE_MAX_CHANNELS - step;
    tried.discrete = format->discrete != index % 2;
    tried.speaker_mask = 0;
    if (try_samples(sink, &tried)) {
      *format = tried;
      return true;
    }
  }
  return false;
}

static bool try_rate(const sluice_sink *sink, sluice_audio_format *format, int32_t rate) {
  format->sample_rate = rate;
  return sluice_format_is_valid(*format) && try_channels(sink, format);
}

sluice_audio_format sluice_find_accepted(const sluice_sink *sink, sluice_audio_format from) {
  sluice_audio_format format = from;
  bool found = try_rate(sink, &format, from.sample_rate);
  for (int index = 0; !found && index < COUNT_OF(RATES); index++) {
    found = RATES[index] > from.sample_rate && try_rate(sink, &format, RATES[index]);
  }
  for (int index = COUNT_OF(RATES) - 1; !found && index >= 0; index--) {
    found = RATES[index] < from.sample_rate && try_rate(sink, &format, RATES[index]);
  }
  return found || try_rate(sink, &format, sluice_sink_get_input(sink).sample_rate) ? format : UNKNOWN_FORMAT;
}

static bool store(sluice_filter **place, sluice_filter *filter) {
  *place = filter;
  return filter != NULL;
}

static sluice_filter *create_mixer(sluice_audio_format to) {
  return to.speaker_mask != 0 ? sluice_layout_filter_create(to.speaker_mask)
                              : sluice_channel_filter_create(to.channel_count, to.discrete);
}

bool sluice_make_converters(sluice_filter *converters[MAX_CONVERTERS], sluice_audio_format from,
                            sluice_audio_format to, sluice_quality quality, sluice_quantizer *quantizer,
                            bool whole_frames) {
  bool maps = !sluice_has_same_channels(from, to);
  bool resamples = from.sample_rate != to.sample_rate;
  bool ends = maps || resamples ? !to.linear : whole_frames || !sluice_format_equals(from, to);
  /* The resampler goes where there are fewer channels. */
  int map_at = to.channel_count < from.channel_count ? 1 : 2;
  return (!(maps || resamples) || from.linear || store(&converters[0], sluice_linear_filter_create())) &&
         (!maps || store(&converters[map_at], create_mixer(to))) &&
         (!resamples || store(&converters[3 - map_at], sluice_rate_filter_create(to.sample_rate, quality))) &&
         (!ends ||
          store(&converters[3], to.linear ? sluice_linear_filter_create()
                                          : sluice_raw_filter_create_with(to.sample_format, quantizer)));
}
