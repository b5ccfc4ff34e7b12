#include "streamer/sink.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "sluice/filters.h"
#include "streamer/ready_made.h"

bool sluice_check_streamer(const sluice_streamer *streamer) {
  return sluice_check_not_null("streamer", streamer != NULL) &&
         sluice_check_not_null("one of the streamer's five functions",
                               streamer->acquire_reference && streamer->release_reference &&
                                   streamer->open_stream && streamer->write_stream_data &&
                                   streamer->close_stream);
}

void sluice_streamer_release(sluice_streamer *streamer) {
  if (streamer != NULL) {
    streamer->release_reference(streamer);
  }
}

sluice_streamer_format sluice_streamer_format_of(sluice_audio_format format) {
  int32_t bytes = sluice_bytes_per_sample(format.sample_format);
  return (sluice_streamer_format){.channel_count = format.channel_count,
                                  .bits_per_sample = 8 * bytes,
                                  .frame_size = format.channel_count * bytes,
                                  .frame_rate = format.sample_rate,
                                  .speaker_mask = format.discrete ? 0 : speakers_of(sluice_layout_of(format)),
                                  .sample_format = format.sample_format};
}

/* Reads the format that the streamer chose. It may leave a derived field as it was offered, but one that it
 * changed must agree with the other fields. */
static bool read_choice(const sluice_streamer_format *offer, const sluice_streamer_format *choice,
                        sluice_audio_format *format) {
  *format = sluice_raw_format(choice->sample_format, choice->frame_rate, choice->channel_count);
  bool is_mask_stale =
      choice->speaker_mask == offer->speaker_mask && choice->channel_count != offer->channel_count;
  format->speaker_mask = is_mask_stale ? 0 : choice->speaker_mask;
  if (!sluice_check_format(*format)) {
    return false;
  }
  format->discrete = choice->speaker_mask == 0 &&
                     (offer->speaker_mask != 0 || offer->channel_count <= SLUICE_MAX_SPEAKER_CHANNELS);
  sluice_streamer_format whole = sluice_streamer_format_of(*format);
  if (choice->bits_per_sample != offer->bits_per_sample && choice->bits_per_sample != whole.bits_per_sample) {
    sluice_fail(SLUICE_ERROR_INVALID_FORMAT, "it has %d bits per sample, but its sample_format has %d",
                (int)choice->bits_per_sample, (int)whole.bits_per_sample);
    return false;
  }
  return true;
}

static sluice_result open_streamer(sluice_streamer_sink *self, sluice_audio_format input) {
  sluice_streamer_format offer = sluice_streamer_format_of(input);
  sluice_streamer_format choice = offer;
  /* The contract has no place for a reason, but the ready-made streamers leave one in the last error. */
  sluice_error earlier = *sluice_last_error();
  input.linear = false;
  sluice_fail(SLUICE_ERROR_UNAVAILABLE, "the streamer refused to open for %s",
              sluice_format_describe(input).text);
  if (!self->streamer->open_stream(self->streamer, &choice)) {
    return sluice_last_error()->code;
  }
  sluice_fail_again(&earlier);

  sluice_chain_config config = {
      .quality = self->quality, .dither = choice.dither, .dither_seed = choice.dither_seed};
  if (read_choice(&offer, &choice, &config.output) && sluice_check_can_mix(input, config.output)) {
    self->chain = sluice_chain_create(&config);
  } else {
    sluice_fail(sluice_last_error()->code, "the streamer chose a format that cannot be made: %s",
                sluice_last_error()->message);
  }
  if (self->chain == NULL) {
    sluice_error error = *sluice_last_error();
    self->streamer->close_stream(self->streamer);
    return sluice_fail_again(&error);
  }
  self->format = sluice_streamer_format_of(config.output);
  self->format.dither = config.dither;
  self->format.dither_seed = config.dither_seed;
  self->pace = SLUICE_PACE_NORMAL;
  return SLUICE_OK;
}

static void close_streamer(sluice_streamer_sink *self) {
  if (self->chain != NULL) {
    self->streamer->close_stream(self->streamer);
    sluice_filter_destroy(self->chain);
    self->chain = NULL;
  }
}

static bool query_input(void *context, sluice_audio_format format) {
  (void)context;
  return sluice_format_is_valid(format);
}

static sluice_audio_format get_input(void *context) {
  return sluice_format_fetch(&((sluice_streamer_sink *)context)->input);
}

static sluice_result set_input(void *context, sluice_audio_format format) {
  sluice_streamer_sink *self = context;
  sluice_result result = SLUICE_OK;
  if (!sluice_format_is_known(format)) {
    close_streamer(self);
  } else if (!sluice_check_format(format)) {
    result = sluice_last_error()->code;
  } else if (self->chain == NULL) {
    result = open_streamer(self, format);
  }
  if (result == SLUICE_OK && self->chain != NULL) {
    result = sluice_sink_set_input(&self->chain->sink, format);
  }
  sluice_format_share(&self->input, result == SLUICE_OK ? format : UNKNOWN_FORMAT);
  return result;
}

static void report_clipping(sluice_streamer_sink *self) {
  sluice_clipping clipping = {0};
  sluice_filter_take_clipping(self->chain, &clipping);
  if (clipping.sample_count > 0) {
    atomic_store(&self->clipped_peak, fmax(atomic_load(&self->clipped_peak), clipping.peak));
    atomic_fetch_add(&self->clipped_samples, clipping.sample_count);
    sluice_ready_made_add_clipping(self->streamer, clipping);
  }
}

static sluice_result write_chunk(sluice_streamer_sink *self, const sluice_chunk *chunk) {
  sluice_result result = sluice_sink_process(&self->chain->sink, chunk);
  while (result == SLUICE_OK && !sluice_source_is_empty(&self->chain->source)) {
    sluice_chunk converted;
    result = sluice_source_get_chunk(&self->chain->source, &converted);
    if (result == SLUICE_OK && converted.size > 0) {
      self->pace = self->streamer->write_stream_data(self->streamer, converted.data, converted.size);
    }
  }
  report_clipping(self);
  return result;
}

static sluice_result process(void *context, const sluice_chunk *chunk) {
  sluice_streamer_sink *self = context;
  sluice_result result = SLUICE_OK;
  sluice_audio_format input = get_input(self);
  if (self->chain != NULL && sluice_format_is_valid(chunk->format) &&
      !sluice_format_equals(chunk->format, input)) {
    /* The old format's last frames are still in the resampler. */
    result = write_chunk(self, &(sluice_chunk){.format = input, .end_of_stream = true});
  }
  if (result != SLUICE_OK || !sluice_admit_chunk(&self->sink, chunk, false, &result) ||
      (self->chain == NULL && chunk->size == 0)) {
    return result;
  }
  result = self->chain == NULL ? set_input(self, chunk->format) : SLUICE_OK;
  result = result == SLUICE_OK ? write_chunk(self, chunk) : result;
  if (result == SLUICE_OK && chunk->end_of_stream && !chunk->more_follows) {
    close_streamer(self);
  }
  return result;
}

static void destroy(void *context) {
  sluice_streamer_sink *self = context;
  close_streamer(self);
  sluice_streamer_release(self->streamer);
  free(self);
}

sluice_sink *sluice_streamer_sink_create(sluice_streamer *streamer, sluice_quality quality) {
  if (!sluice_check_streamer(streamer) || !sluice_check_quality(quality)) {
    return NULL;
  }
  sluice_streamer_sink *self = calloc(1, sizeof *self);
  if (self == NULL) {
    sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a streamer's sink");
    return NULL;
  }
  self->sink = (sluice_sink){self, query_input, set_input, get_input, process, .destroy = destroy};
  self->streamer = streamer;
  self->quality = quality;
  streamer->acquire_reference(streamer);
  return &self->sink;
}
