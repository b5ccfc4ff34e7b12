#include "support/late_filter.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_FRAMES = 32768 };

typedef struct late_filter {
  sluice_filter filter;
  late_options options;
  sluice_audio_format input;
  sluice_chunk held; /* The one before the latest. */
  sluice_chunk early_time;
  sluice_chunk queue[2];
  int queued;
  int turn;
  float memory[2][2][MOST_FRAMES];
} late_filter;

static bool has(const late_filter *self, flaw which) {
  return self->options.flaw == which;
}

static bool query_input(void *context, sluice_audio_format format) {
  late_options options = ((late_filter *)context)->options;
  return format.linear && format.channel_count <= 2 &&
         (options.only_rate == 0 || format.sample_rate == options.only_rate) &&
         (options.only_channels == 0 || format.channel_count == options.only_channels);
}

static sluice_result set_input(void *context, sluice_audio_format format) {
  late_filter *self = context;
  bool is_same = sluice_format_equals(format, self->input);
  self->held = has(self, KEEPS_AUDIO_ON_SET_INPUT) && is_same ? self->held : (sluice_chunk){0};
  self->queued = has(self, STAYS_FULL_AFTER_A_CHANGE) ? self->queued : 0;
  self->input = query_input(self, format) ? format : (sluice_audio_format){0};
  return sluice_format_equals(self->input, format) || has(self, ACCEPTS_WHAT_IT_DENIES)
             ? SLUICE_OK
             : SLUICE_ERROR_INVALID_FORMAT;
}

static sluice_audio_format get_input(void *context) {
  return ((late_filter *)context)->input;
}

static sluice_chunk copy(late_filter *self, const sluice_chunk *chunk) {
  sluice_chunk own = *chunk;
  self->turn = !self->turn;
  for (int32_t channel = 0;
       chunk->size > 0 && channel < chunk->format.channel_count && !has(self, KEEPS_BORROWED_MEMORY);
       channel++) {
    own.planes[channel] =
        memcpy(self->memory[self->turn][channel], chunk->planes[channel], chunk->size * sizeof(float));
    if (has(self, DEPENDS_ON_CUTS)) {
      own.planes[channel][0] /= 2;
    }
  }
  if (self->options.rate_is_in_data) {
    own.format.sample_rate =
        chunk->size > 0 ? (int32_t)(chunk->planes[0][0] * 0x1p20F) : self->held.format.sample_rate;
  }
  own.time = chunk->has_time ? chunk->time : self->early_time.time;
  own.has_time =
      has(self, REPEATS_TIMES) || ((chunk->has_time || self->early_time.has_time) && !has(self, LOSES_TIMES));
  self->early_time.has_time = false;
  return own;
}

static sluice_result process(void *context, const sluice_chunk *chunk) {
  late_filter *self = context;
  if (!sluice_format_is_known(chunk->format)) {
    return has(self, HEEDS_UNKNOWN_CHUNKS) ? set_input(self, chunk->format) : SLUICE_OK;
  }
  sluice_result result =
      sluice_format_equals(chunk->format, self->input) ? SLUICE_OK : set_input(self, chunk->format);
  if (result != SLUICE_OK || !query_input(self, chunk->format)) {
    return result;
  }
  if (chunk->size == 0 && !chunk->end_of_stream) {
    self->early_time = chunk->has_time && !has(self, LOSES_TIMES_OF_EMPTY_CHUNKS) ? *chunk : self->early_time;
    return SLUICE_OK;
  }
  sluice_chunk latest = copy(self, chunk);
  self->queued = 0;
  if (chunk->end_of_stream) {
    latest.end_of_stream = !has(self, LOSES_THE_END);
    self->queue[self->queued++] = latest;
  }
  if (self->held.size > 0 && !(has(self, LOSES_ITS_TAIL) && chunk->size == 0)) {
    self->queue[self->queued++] = self->held;
  }
  self->held = chunk->end_of_stream ? (sluice_chunk){0} : latest;
  return SLUICE_OK;
}

static sluice_audio_format get_output(void *context) {
  const late_filter *self = context;
  if (self->queued > 0) {
    return has(self, LIES_ABOUT_OUTPUT) ? sluice_linear_format(8000, 1)
                                        : self->queue[self->queued - 1].format;
  }
  return has(self, HIDES_ITS_OUTPUT) || self->options.rate_is_in_data ? (sluice_audio_format){0}
                                                                      : self->input;
}

static bool is_empty(void *context) {
  return ((late_filter *)context)->queued == 0;
}

static sluice_result get_chunk(void *context, sluice_chunk *chunk) {
  late_filter *self = context;
  chunk->format = get_output(self);
  if (!has(self, NEVER_EMPTIES)) {
    *chunk = self->queue[--self->queued];
  }
  return SLUICE_OK;
}

static void reset(void *context) {
  late_filter *self = context;
  self->queued = 0;
  self->held = has(self, KEEPS_AUDIO_ON_RESET) ? self->held : (sluice_chunk){0};
  self->input = has(self, FORGETS_FORMAT_ON_RESET) ? (sluice_audio_format){0} : self->input;
}

sluice_filter *late_filter_create(late_options options) {
  late_filter *self = calloc(1, sizeof *self);
  if (self == NULL) {
    abort();
  }
  self->options = options;
  self->filter = (sluice_filter){{self, query_input, set_input, get_input, process, .destroy = free},
                                 {self, get_output, is_empty, get_chunk, NULL},
                                 reset,
                                 options.rate_is_in_data};
  return &self->filter;
}
