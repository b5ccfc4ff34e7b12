#include "streamer/ready_made.h"

#include <stdlib.h>

#include "base/error.h"
#include "filter/quantizer.h"
#include "streamer/sink.h"

static void acquire_reference(sluice_streamer *streamer) {
  atomic_fetch_add(&((sluice_ready_made *)streamer)->references, 1);
}

static void keep_failure(sluice_ready_made *self) {
  if (self->report.error.code == SLUICE_OK) {
    self->report.error = *sluice_last_error();
  }
}

static void close_stream(sluice_streamer *streamer) {
  sluice_ready_made *self = (sluice_ready_made *)streamer;
  pthread_mutex_lock(&self->lock);
  if (self->report.is_open && self->kind->close != NULL && !self->kind->close(self)) {
    keep_failure(self);
  }
  self->report.is_open = false;
  pthread_mutex_unlock(&self->lock);
}

static void release_reference(sluice_streamer *streamer) {
  sluice_ready_made *self = (sluice_ready_made *)streamer;
  if (atomic_fetch_sub(&self->references, 1) == 1) {
    close_stream(streamer);
    if (self->kind->release != NULL) {
      self->kind->release(self);
    }
    pthread_mutex_destroy(&self->lock);
    free(self);
  }
}

static sluice_audio_format choose(const sluice_streamer_config *config, const sluice_streamer_format *offer) {
  int32_t channel_count =
      config->speaker_mask ? __builtin_popcount(config->speaker_mask) : offer->channel_count;
  sluice_audio_format format =
      sluice_raw_format(config->sample_format ? config->sample_format : offer->sample_format,
                        config->sample_rate ? config->sample_rate : offer->frame_rate,
                        config->channel_count ? config->channel_count : channel_count);
  bool keeps_speakers = config->speaker_mask == 0 && format.channel_count == offer->channel_count;
  format.speaker_mask = keeps_speakers ? offer->speaker_mask : config->speaker_mask;
  format.discrete = keeps_speakers && offer->speaker_mask == 0;
  return format;
}

static bool open_locked(sluice_ready_made *self, sluice_streamer_format *format) {
  sluice_streamer_report *report = &self->report;
  if (report->is_open) {
    sluice_fail(SLUICE_ERROR_INVALID_STATE, "the %s streamer is already open for another output",
                self->kind->name);
    return false;
  }
  if (report->error.code != SLUICE_OK) {
    sluice_fail_again(&report->error);
    return false;
  }
  if (report->format.frame_size == 0) {
    sluice_audio_format chosen = choose(&self->config, format);
    if (!sluice_check_format(chosen)) {
      return false;
    }
    report->format = sluice_streamer_format_of(chosen);
    report->format.dither = self->config.dither;
    report->format.dither_seed = self->config.dither_seed;
  }
  *format = report->format;
  report->is_open = self->kind->open == NULL || self->kind->open(self);
  return report->is_open;
}

static bool open_stream(sluice_streamer *streamer, sluice_streamer_format *format) {
  sluice_ready_made *self = (sluice_ready_made *)streamer;
  pthread_mutex_lock(&self->lock);
  bool is_open = open_locked(self, format);
  pthread_mutex_unlock(&self->lock);
  return is_open;
}

static void take(sluice_ready_made *self, const void *data, size_t bytes) {
  sluice_streamer_report *report = &self->report;
  size_t frame_size = (size_t)report->format.frame_size;
  uint64_t frames = bytes / frame_size;
  uint64_t room = self->config.max_bytes == 0
                      ? frames
                      : (uint64_t)self->config.max_bytes / frame_size - (uint64_t)report->frame_count;
  size_t allowed = (size_t)(frames < room ? frames : room) * frame_size;
  size_t taken = self->kind->write != NULL && allowed > 0 ? self->kind->write(self, data, allowed) : allowed;
  report->frame_count += (int64_t)(taken / frame_size);
  if (taken < allowed) {
    keep_failure(self);
  } else if (frames > room) {
    sluice_fail(SLUICE_ERROR_OUT_OF_RANGE, "the %s streamer is full, at its limit of %lld bytes",
                self->kind->name, (long long)self->config.max_bytes);
    keep_failure(self);
  }
}

static sluice_pace write_stream_data(sluice_streamer *streamer, const void *data, size_t bytes) {
  sluice_ready_made *self = (sluice_ready_made *)streamer;
  pthread_mutex_lock(&self->lock);
  if (self->report.is_open && self->report.error.code == SLUICE_OK) {
    take(self, data, bytes);
  }
  sluice_pace pace = self->config.pace;
  pthread_mutex_unlock(&self->lock);
  return pace;
}

void sluice_streamer_config_init(sluice_streamer_config *config) {
  if (config != NULL) {
    *config = (sluice_streamer_config){.pace = SLUICE_PACE_NORMAL};
  }
}

static bool check_pace(sluice_pace pace) {
  return sluice_check_range(SLUICE_ERROR_ILLEGAL_ARGUMENT, "pace", (int32_t)pace, SLUICE_PACE_NORMAL,
                            SLUICE_PACE_MUCH_LESS);
}

void *sluice_ready_made_create(const sluice_streamer_kind *kind, size_t size,
                               const sluice_streamer_config *config) {
  sluice_streamer_config usual;
  sluice_streamer_config_init(&usual);
  config = config != NULL ? config : &usual;
  sluice_streamer_format any = sluice_streamer_format_of(sluice_linear_format(SLUICE_MIN_SAMPLE_RATE, 1));
  if (!sluice_check_format(choose(config, &any)) || !check_pace(config->pace) ||
      !sluice_check_dither(config->dither) ||
      !sluice_check_real("max_bytes", (double)config->max_bytes, 0, (double)INT64_MAX)) {
    return NULL;
  }
  sluice_ready_made *self = calloc(1, size);
  if (self == NULL) {
    sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a %s streamer", kind->name);
    return NULL;
  }
  self->streamer =
      (sluice_streamer){acquire_reference, release_reference, open_stream, write_stream_data, close_stream};
  self->kind = kind;
  self->config = *config;
  atomic_init(&self->references, 1);
  pthread_mutex_init(&self->lock, NULL);
  return self;
}

void *sluice_ready_made_of(sluice_streamer *streamer, const sluice_streamer_kind *kind) {
  if (streamer == NULL || streamer->open_stream != open_stream ||
      (kind != NULL && ((sluice_ready_made *)streamer)->kind != kind)) {
    sluice_fail(SLUICE_ERROR_INVALID_HANDLE, "that is not a %s streamer",
                kind != NULL ? kind->name : "ready-made");
    return NULL;
  }
  return streamer;
}

void sluice_ready_made_add_clipping(sluice_streamer *streamer, sluice_clipping clipping) {
  if (streamer->open_stream == open_stream) {
    sluice_ready_made *self = (sluice_ready_made *)streamer;
    pthread_mutex_lock(&self->lock);
    add_clipping(&self->report.clipping, clipping);
    pthread_mutex_unlock(&self->lock);
  }
}

sluice_result sluice_streamer_get_report(sluice_streamer *streamer, sluice_streamer_report *report) {
  sluice_ready_made *self = sluice_ready_made_of(streamer, NULL);
  if (self == NULL) {
    return SLUICE_ERROR_INVALID_HANDLE;
  }
  pthread_mutex_lock(&self->lock);
  sluice_streamer_report own = self->report;
  pthread_mutex_unlock(&self->lock);
  if (report != NULL) {
    *report = own;
  }
  return own.error.code == SLUICE_OK ? SLUICE_OK : sluice_fail_again(&own.error);
}

sluice_result sluice_streamer_set_pace(sluice_streamer *streamer, sluice_pace pace) {
  sluice_ready_made *self = sluice_ready_made_of(streamer, NULL);
  if (self == NULL || !check_pace(pace)) {
    return sluice_last_error()->code;
  }
  pthread_mutex_lock(&self->lock);
  self->config.pace = pace;
  pthread_mutex_unlock(&self->lock);
  return SLUICE_OK;
}

sluice_streamer *sluice_null_streamer_create(const sluice_streamer_config *config) {
  static const sluice_streamer_kind KIND = {.name = "null"};
  return sluice_ready_made_create(&KIND, sizeof(sluice_ready_made), config);
}
