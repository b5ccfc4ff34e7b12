/* The contract checker. Each scenario ends by playing one whole stream, whose output must equal that of a
 * fresh filter. */
#include "sluice/filter_check.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "dsp/sample.h"
#include "filter/contract.h"

enum {
  SMALL_CHUNK = 5,
  LARGE_CHUNK = 32768,
  SHORT_UNITS = 600,  /* The length of most test streams, in bytes or frames. */
  LONG_UNITS = 40000, /* The length of one that is longer than any likely delay. */
  MOST_CHUNKS = 1 << 20
};

#define FIRST_TIME 1000.0
#define SECOND_TIME 2000.0 /* In the long stream, after one large chunk. */

typedef enum fullness { FRESH, FULL, USED } fullness;
typedef enum route { BY_SET_INPUT, BY_EMPTY_CHUNK, BY_DATA } route;
typedef enum target { SAME, NEW, REFUSED, UNKNOWN } target;

/* What has come out of the filter. */
typedef struct outcome {
  uint64_t hashes[SLUICE_MAX_CHANNELS];
  uint64_t units;
  int times;
  uint64_t units_at_time; /* The output that came before the latest time. */
  int ends;
} outcome;

typedef struct checker {
  sluice_filter *filter;
  sluice_filter_check_config config;
  size_t chunk_size;
  char scenario[100];
  bool has_failed;
  sluice_error first_error;
  outcome seen;
  float noise[]; /* Room for one chunk. */
} checker;

/* Only the first broken rule is reported. Returns: whether no rule has been broken so far. */
static bool expect(checker *self, bool holds, const char *rule) {
  if (!holds && !self->has_failed) {
    self->has_failed = true;
    sluice_fail(SLUICE_ERROR_INTERNAL, "%s (%s, in chunks of %d)", rule, self->scenario,
                (int)self->chunk_size);
    self->first_error = *sluice_last_error();
  }
  return !self->has_failed;
}

/* A filter that runs out of memory has broken no rule, but it cannot be checked. */
static bool expect_ok(checker *self, sluice_result result, const char *rule) {
  if (result == SLUICE_ERROR_NO_MEMORY && !self->has_failed) {
    self->has_failed = true;
    sluice_fail(result, "the filter had no memory to go on with the check (%s)", self->scenario);
    self->first_error = *sluice_last_error();
  }
  return expect(self, result == SLUICE_OK, rule);
}

static bool is_empty(const checker *self) {
  return sluice_source_is_empty(&self->filter->source);
}

static bool input_is(const checker *self, sluice_audio_format format) {
  return sluice_format_equals(sluice_sink_get_input(&self->filter->sink), format);
}

static float noise_at(uint64_t index) {
  index = (index + 1) * UINT64_C(0x9E3779B97F4A7C15);
  index = (index ^ index >> 29) * UINT64_C(0xBF58476D1CE4E5B9);
  return (float)(index >> 48) / 65536 - 0.5F;
}

/* The noise depends only on the position, and so not on how the stream is cut into chunks. */
static sluice_chunk make_chunk(checker *self, sluice_audio_format format, size_t first, size_t size) {
  sluice_chunk chunk = {.format = format, .size = size, .data = format.linear ? NULL : self->noise};
  size_t sample_bytes = sluice_sample_size(format.sample_format);
  for (size_t unit = 0; !format.linear && sample_bytes > 0 && unit < size; unit++) {
    char sample[sizeof(float)];
    sluice_samples_encode(format.sample_format, &(float){noise_at((first + unit) / sample_bytes)}, sample, 1);
    ((char *)self->noise)[unit] = sample[(first + unit) % sample_bytes];
  }
  for (size_t channel = 0;
       format.linear && channel < SLUICE_MAX_CHANNELS && (int)channel < format.channel_count; channel++) {
    chunk.planes[channel] = self->noise + channel * size;
    for (size_t frame = 0; frame < size; frame++) {
      chunk.planes[channel][frame] = noise_at((first + frame) * SLUICE_MAX_CHANNELS + channel);
    }
  }
  return chunk;
}

/* Hashes an output chunk and checks its time. It then overwrites the chunk, as any receiver may. */
static void record_output(checker *self, const sluice_chunk *chunk) {
  size_t bytes = chunk->size * (chunk->format.linear ? sizeof(float) : 1);
  for (int32_t row = 0; bytes > 0 && row < (chunk->format.linear ? chunk->format.channel_count : 1); row++) {
    unsigned char *data = chunk->format.linear ? (void *)chunk->planes[row] : chunk->data;
    if (data == NULL) {
      expect(self, false, "a chunk with a size must have its buffers");
      return;
    }
    for (size_t index = 0; index < bytes; index++) {
      self->seen.hashes[row] = (self->seen.hashes[row] + data[index] + 1) * UINT64_C(0x100000001B3);
    }
    memset(data, 0x3F, bytes);
  }
  if (chunk->has_time) {
    bool is_first = self->seen.times == 0;
    expect(self,
           fabs(chunk->time - (is_first ? FIRST_TIME : SECOND_TIME)) < 1e-3 &&
               (!is_first || self->seen.units == 0),
           "a time must stay with its frame");
    self->seen.units_at_time = self->seen.units;
  }
  self->seen.units += chunk->size;
  self->seen.times += chunk->has_time;
  self->seen.ends += chunk->end_of_stream;
}

static void drain(checker *self) {
  for (int count = 0; !self->has_failed && !is_empty(self); count++) {
    sluice_audio_format promised = sluice_source_get_output(&self->filter->source);
    sluice_chunk chunk;
    if (expect(self, count < MOST_CHUNKS, "it must become empty") &&
        expect(self, self->seen.ends == 0, "it must be empty after the chunk that ends the stream") &&
        expect_ok(self, sluice_source_get_chunk(&self->filter->source, &chunk),
                  "a full filter must give a chunk") &&
        expect(self, sluice_format_equals(chunk.format, promised),
               "get_output must be the format of the next chunk") &&
        sluice_format_is_known(chunk.format) &&
        expect(self, sluice_format_is_valid(chunk.format), "its output must be a valid format")) {
      record_output(self, &chunk);
    }
  }
}

static void give(checker *self, const sluice_chunk *chunk) {
  if (!self->has_failed) {
    expect_ok(self, sluice_sink_process(&self->filter->sink, chunk),
              "it must take a chunk in a format that it accepts");
    expect(self, input_is(self, chunk->format), "get_input must be the format of the latest chunk");
  }
}

/* The time and the end of the stream come with data, or else in empty chunks. */
static outcome play(checker *self, sluice_audio_format format, size_t units, bool events_have_data) {
  self->seen = (outcome){0};
  if (!events_have_data) {
    give(self, &(sluice_chunk){.format = format, .has_time = true, .time = FIRST_TIME});
    drain(self);
  }
  for (size_t done = 0, size = 1; size > 0 && !self->has_failed; done += size) {
    size = units - done < self->chunk_size ? units - done : self->chunk_size;
    sluice_chunk chunk = make_chunk(self, format, done, size);
    chunk.has_time = done == 0 ? events_have_data
                               : size > 0 && done >= LARGE_CHUNK && done < LARGE_CHUNK + self->chunk_size;
    chunk.time = done == 0 ? FIRST_TIME : SECOND_TIME;
    chunk.end_of_stream = size == 0 || (events_have_data && done + size == units);
    give(self, &chunk);
    drain(self);
    expect(self, self->seen.ends == chunk.end_of_stream,
           "it must mark its last chunk, and no other, as the end of the stream");
    size = chunk.end_of_stream ? 0 : size;
  }
  expect(self,
         self->seen.times == 1 + (units > LARGE_CHUNK) || (self->seen.units == 0 && self->seen.times == 0),
         "a time must come out exactly once");
  return self->seen;
}

static void expect_same(checker *self, outcome found, const outcome *fresh, const char *rule) {
  bool same_samples = self->config.is_random || memcmp(found.hashes, fresh->hashes, sizeof found.hashes) == 0;
  expect(self, found.units == fresh->units && same_samples, rule);
}

static void set_input(checker *self, sluice_audio_format format) {
  sluice_filter *filter = self->filter;
  if (expect(self, sluice_sink_query_input(&filter->sink, format),
             "query_input must accept the formats of the config") &&
      expect_ok(self, sluice_sink_set_input(&filter->sink, format),
                "set_input must take what query_input accepts")) {
    expect(self, input_is(self, format), "get_input must be the format that was set");
    expect(self,
           filter->output_depends_on_data ||
               sluice_format_is_known(sluice_source_get_output(&filter->source)),
           "its output must be known, unless it says that it depends on the data");
  }
}

static void bring_to(checker *self, fullness state) {
  set_input(self, self->config.format);
  self->seen = (outcome){0};
  for (size_t done = 0; state != FRESH && done < LONG_UNITS && !self->has_failed; done += self->chunk_size) {
    drain(self);
    sluice_chunk chunk = make_chunk(self, self->config.format, done + 1, self->chunk_size);
    give(self, &chunk);
    if (done + self->chunk_size >= SHORT_UNITS / 2 && (state == USED || !is_empty(self))) {
      break;
    }
  }
  if (state == USED) {
    drain(self);
  }
}

static void change_to_refused(checker *self, route way) {
  sluice_sink *sink = &self->filter->sink;
  sluice_audio_format format = self->config.refused_format;
  sluice_chunk chunk = make_chunk(self, format, 0, way == BY_DATA ? SMALL_CHUNK : 0);
  sluice_result result =
      way == BY_SET_INPUT ? sluice_sink_set_input(sink, format) : sluice_sink_process(sink, &chunk);
  expect(self, result != SLUICE_OK && !sluice_sink_query_input(sink, format),
         "it must refuse the refused format");
  expect(self, input_is(self, self->config.format) || input_is(self, UNKNOWN_FORMAT),
         "after a refusal its input must be the old format or the unknown one");
}

static void offer_unknown_chunk(checker *self, route way) {
  bool was_empty = is_empty(self);
  sluice_chunk chunk = {
      .data = self->noise, .size = way == BY_DATA ? SMALL_CHUNK : 0, .has_time = true, .end_of_stream = true};
  bool is_taken = sluice_sink_process(&self->filter->sink, &chunk) == SLUICE_OK;
  expect(self, is_taken && is_empty(self) == was_empty && input_is(self, self->config.format),
         "it must ignore a chunk of unknown format");
}

/* `fresh` holds what the two accepted formats give. */
static void check_change(checker *self, fullness state, route way, target to, const outcome fresh[2]) {
  static const char *const STATES[] = {"fresh", "full", "used"};
  static const char *const WAYS[] = {"set_input", "an empty chunk", "data"};
  static const char *const TARGETS[] = {"the same", "a new", "a refused", "the unknown"};
  const sluice_audio_format formats[] = {self->config.format, self->config.other_format,
                                         self->config.refused_format};
  if ((to == SAME && way != BY_SET_INPUT) || (to != UNKNOWN && !sluice_format_is_known(formats[to]))) {
    return;
  }
  (void)snprintf(self->scenario, sizeof self->scenario, "a %s filter, changed by %s to %s format",
                 STATES[state], WAYS[way], TARGETS[to]);
  bring_to(self, state);
  if (self->has_failed) {
    return;
  }

  if (to == REFUSED) {
    change_to_refused(self, way);
  } else if (to == UNKNOWN && way != BY_SET_INPUT) {
    offer_unknown_chunk(self, way);
    if (state != FRESH) {
      return;
    }
  } else if (to == UNKNOWN) {
    sluice_sink_set_input(&self->filter->sink, UNKNOWN_FORMAT);
  } else if (way == BY_SET_INPUT) {
    set_input(self, formats[to]);
  } else if (way == BY_EMPTY_CHUNK) {
    give(self, &(sluice_chunk){.format = formats[to]});
  }
  expect(self, is_empty(self) || (to == NEW && way == BY_DATA), "it must be empty after a format change");
  expect_same(self, play(self, formats[to == NEW], SHORT_UNITS, true), &fresh[to == NEW],
              "a format change must drop all buffered audio");
}

static void check_reset(checker *self, fullness state, const outcome *fresh) {
  (void)snprintf(self->scenario, sizeof self->scenario, "a reset");
  bring_to(self, state);
  sluice_filter_reset(self->filter);
  expect(self, is_empty(self), "it must be empty after a reset");
  expect(self, input_is(self, self->config.format), "a reset must keep the input format");
  expect_same(self, play(self, self->config.format, SHORT_UNITS, true), fresh,
              "a reset must drop all buffered audio");
}

static void check_at_size(checker *self, size_t chunk_size, outcome *long_stream) {
  const sluice_audio_format formats[] = {self->config.format, self->config.other_format};
  outcome fresh[2] = {0};
  self->chunk_size = chunk_size;
  (void)snprintf(self->scenario, sizeof self->scenario, "a whole stream");
  for (int index = sluice_format_is_known(formats[1]); index >= 0; index--) {
    set_input(self, formats[index]);
    fresh[index] = play(self, formats[index], SHORT_UNITS, true);
  }
  (void)snprintf(self->scenario, sizeof self->scenario, "a stream after an end of stream");
  expect_same(self, play(self, formats[0], SHORT_UNITS, false), fresh,
              "an end of stream must give out all that it holds");
  if (!self->filter->output_depends_on_data) {
    play(self, formats[0], 0, false);
  }
  *long_stream = play(self, formats[0], LONG_UNITS, true);

  for (fullness state = FRESH; state <= USED; state++) {
    check_reset(self, state, fresh);
    for (route way = BY_SET_INPUT; way <= BY_DATA; way++) {
      for (target to = SAME; to <= UNKNOWN; to++) {
        check_change(self, state, way, to, fresh);
      }
    }
  }
}

void sluice_filter_check_config_init(sluice_filter_check_config *config) {
  if (config != NULL) {
    *config = (sluice_filter_check_config){.format = sluice_linear_format(48000, 2),
                                           .other_format = sluice_linear_format(44100, 1)};
  }
}

sluice_result sluice_filter_check(sluice_filter *filter, const sluice_filter_check_config *config) {
  if (!sluice_check_filter(filter) || !sluice_check_not_null("config", config != NULL) ||
      !sluice_check_format(config->format) ||
      (sluice_format_is_known(config->other_format) && !sluice_check_format(config->other_format))) {
    return sluice_last_error()->code;
  }
  if (sluice_format_equals(config->format, config->other_format)) {
    return sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT, "other_format must differ from format, or be unknown");
  }
  checker *self = calloc(1, sizeof *self + sizeof(float[SLUICE_MAX_CHANNELS][LARGE_CHUNK]));
  if (self == NULL) {
    return sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory to check a filter");
  }
  self->filter = filter;
  self->config = *config;
  outcome small;
  outcome large;
  check_at_size(self, SMALL_CHUNK, &small);
  check_at_size(self, LARGE_CHUNK, &large);
  (void)snprintf(self->scenario, sizeof self->scenario, "a long stream");
  expect_same(self, large, &small,
              "its output must not depend on how its input is cut, nor on a buffer that it kept once empty");

  expect(self, fabs((double)large.units_at_time - (double)small.units_at_time) <= 0.01 * (double)large.units,
         "a later time must stay with its frame too");
  sluice_filter_reset(filter); /* It may still point at the noise. */
  sluice_result result = self->has_failed ? sluice_fail_again(&self->first_error) : SLUICE_OK;
  free(self);
  return result;
}
