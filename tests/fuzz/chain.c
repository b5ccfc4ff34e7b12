/* Builds a chain, and plays streams through it in any format, cut anywhere, and broken off at any point.
 *
 * Each chunk that comes out must keep the contract. Each stream that is played to its end must have the
 * length and the times that its filters lead to, and the same bytes as from a new chain that gets it in one
 * piece. If no filter changes the sound, it must be the input. */
#include "base/arith.h"
#include "fuzz.h"
#include "sluice/filters.h"
#include "support/late_filter.h"
#include "support/rig.h"

enum { MOST_STEPS = 4, MOST_SAMPLES = 6000, MOST_GROWTH = 500, MOST_STREAMS = 4 };

#define FIRST_TIME 100.0

typedef enum step_kind { GAIN, RAW, LINEAR, CHANNELS, RATE, STRETCH, CHOOSY } step_kind;

typedef struct step {
  step_kind kind;
  sluice_audio_format format; /* Each kind of filter takes its parameters from these two. */
  double factor;
  bool is_nested;
  sluice_filter *filter; /* The filter in the latest chain that was built from this design. */
} step;

typedef struct design {
  sluice_chain_config config;
  int step_count;
  step steps[MOST_STEPS];
} design;

/* What a design should output for a stream. */
typedef struct prediction {
  sluice_audio_format format;
  double fewest_frames;
  double most_frames;
  double work;  /* The most samples at any step. */
  double speed; /* Seconds of input for each one of output. */
  double time_slack;
  bool is_transparent;
} prediction;

typedef struct playback {
  const design *plan;
  sluice_filter *chain;
  sluice_audio_format input;
  bool is_wild;    /* Its samples are any bits at all, NaN among them. */
  bool is_hurried; /* Its gains and speeds rise and fall, never below those of the design. */
  prediction expected;
  int64_t frames;
  uint64_t hash;
  int times_given;
  int times_found;
  bool more_follows; /* As the latest chunk that went in said. */
  bool has_ended;
} playback;

static sluice_audio_format choose_format(script *input) {
  static const sluice_sample_format KINDS[] = {SLUICE_SAMPLE_F32, SLUICE_SAMPLE_S16, SLUICE_SAMPLE_S24,
                                               SLUICE_SAMPLE_S32, SLUICE_SAMPLE_U8};
  static const int32_t RATES[] = {8000, 8000, 8000, 8000, 3000, 12000, 16000, 48000};
  sluice_audio_format format = {.linear = one_in(input, 3)};
  format.sample_format = format.linear ? SLUICE_SAMPLE_F32 : choose_from(input, KINDS);
  format.sample_rate = one_in(input, 64) ? choose(input, SLUICE_MIN_SAMPLE_RATE, SLUICE_MAX_SAMPLE_RATE)
                                         : choose_from(input, RATES);
  format.channel_count = one_in(input, 8) ? choose(input, 1, SLUICE_MAX_CHANNELS) : choose(input, 1, 2);
  format.discrete = one_in(input, 8);
  return format;
}

static design choose_design(script *input) {
  design plan = {.config.quality =
                     (sluice_quality)choose(input, SLUICE_QUALITY_FASTEST, SLUICE_QUALITY_BEST)};
  sluice_audio_format *output = &plan.config.output;
  *output = choose_format(input);
  output->sample_rate *= one_in(input, 3);
  output->channel_count *= one_in(input, 3);
  plan.step_count = choose(input, 0, MOST_STEPS);
  for (step *each = plan.steps; each < plan.steps + plan.step_count; each++) {
    each->kind = (step_kind)choose(input, GAIN, CHOOSY);
    each->format = choose_format(input);
    each->factor = one_in(input, 2) ? choose(input, 4, 64) / 16.0 : 1;
    each->is_nested = one_in(input, 4);
  }
  return plan;
}

static sluice_filter *create_filter(const step *own, sluice_quality quality) {
  switch (own->kind) {
  case GAIN:
    return sluice_gain_filter_create(own->factor);
  case RAW:
    return sluice_raw_filter_create(own->format.sample_format);
  case LINEAR:
    return sluice_linear_filter_create();
  case CHANNELS:
    return sluice_channel_filter_create(own->format.channel_count, own->format.discrete);
  case RATE:
    return sluice_rate_filter_create(own->format.sample_rate, quality);
  case STRETCH:
    return sluice_stretch_filter_create(own->factor);
  default:
    return late_filter_create((late_options){.only_rate = 8000, .only_channels = 2});
  }
}

static sluice_filter *create_chain(design *plan) {
  sluice_filter *chain = sluice_chain_create(&plan->config);
  for (step *each = plan->steps; each < plan->steps + plan->step_count; each++) {
    sluice_filter *filter = each->filter = create_filter(each, plan->config.quality);
    if (each->is_nested) {
      sluice_filter *inner = sluice_chain_create(&(sluice_chain_config){.quality = plan->config.quality});
      assert_ok(sluice_chain_append(inner, filter));
      filter = inner;
    }
    assert_ok(sluice_chain_append(chain, filter));
  }
  return chain;
}

/* A rate or a count of 0 stays as it is. */
static void predict_conversion(prediction *own, int32_t rate, int32_t channel_count) {
  sluice_audio_format *format = &own->format;
  if (rate != 0 && rate != format->sample_rate) {
    own->fewest_frames = ceil(own->fewest_frames * rate / format->sample_rate);
    own->most_frames = ceil(own->most_frames * rate / format->sample_rate);
    own->is_transparent = false;
    /* A resampler moves a time on by a part of a frame, and cannot know of a change of speed before it. */
    own->time_slack += fabs(own->speed - 1) / rate;
    format->sample_rate = rate;
  }
  if (channel_count != 0 && channel_count != format->channel_count) {
    own->is_transparent = false;
    format->channel_count = channel_count;
  }
  own->work = fmax(own->work, own->most_frames * format->channel_count);
}

static void predict_stretch(prediction *own, double speed) {
  own->fewest_frames = floor(own->fewest_frames / speed);
  own->most_frames = ceil(own->most_frames / speed);
  own->time_slack += speed == 1 ? 0 : 2 * fmax(1, speed) * fmax(1, own->speed) / own->format.sample_rate;
  own->speed *= speed;
}

static prediction predict(const design *plan, sluice_audio_format format, int32_t frame_count) {
  prediction own = {format, frame_count, frame_count, .speed = 1, .time_slack = 1e-7, .is_transparent = true};
  for (const step *each = plan->steps; each < plan->steps + plan->step_count; each++) {
    if (each->kind == STRETCH) {
      predict_stretch(&own, each->factor);
    }
    own.is_transparent &= each->factor == 1 || (each->kind != GAIN && each->kind != STRETCH);
    predict_conversion(&own,
                       each->kind == RATE     ? each->format.sample_rate
                       : each->kind == CHOOSY ? 8000
                                              : 0,
                       each->kind == CHANNELS ? each->format.channel_count
                       : each->kind == CHOOSY ? 2
                                              : 0);
  }
  predict_conversion(&own, plan->config.output.sample_rate, plan->config.output.channel_count);
  own.format.sample_format = plan->config.output.sample_format;
  own.format.linear = plan->config.output.linear;
  return own;
}

/* Exact in every format. */
static float sample_at(int64_t frame, int32_t channel) {
  return (float)((frame * 7 + (int64_t)channel * 31) % 251 - 125) / 128;
}

static size_t units_per_frame(sluice_audio_format format) {
  return format.linear ? 1
                       : (size_t)format.channel_count * (size_t)sluice_bytes_per_sample(format.sample_format);
}

static char *address_of(const sluice_chunk *chunk, size_t frame, int32_t channel) {
  return chunk->format.linear ? (char *)(chunk->planes[channel] + frame)
                              : (char *)chunk->data + frame * units_per_frame(chunk->format) +
                                    (ptrdiff_t)channel * sluice_bytes_per_sample(chunk->format.sample_format);
}

/* A whole stream in one chunk, which lasts until the next call. */
static sluice_chunk make_stream(const playback *self, int32_t frame_count) {
  static float memory[MOST_SAMPLES + SLUICE_MAX_CHANNELS]; /* And a part of one more frame. */
  sluice_chunk chunk = {self->input, memory, .size = (size_t)frame_count * units_per_frame(self->input)};
  for (int32_t channel = 0; channel < self->input.channel_count; channel++) {
    chunk.planes[channel] = memory + (ptrdiff_t)channel * frame_count;
    for (int32_t frame = 0; frame < frame_count; frame++) {
      char *to = address_of(&chunk, (size_t)frame, channel);
      uint32_t bits = (uint32_t)(frame + channel) * 0x9E3779B1U | (frame % 5 == 0 ? 0x7F000000U : 0);
      if (self->is_wild) {
        memcpy(to, &bits, (size_t)sluice_bytes_per_sample(self->input.sample_format));
      } else {
        sluice_convert_samples(SLUICE_SAMPLE_F32, &(float){sample_at(frame, channel)},
                               self->input.sample_format, to, 1);
      }
    }
  }
  return chunk;
}

/* It then overwrites the frame, as any receiver may. */
static void check_frame(playback *self, const sluice_chunk *chunk, size_t frame) {
  for (int32_t channel = 0; channel < chunk->format.channel_count; channel++) {
    char *bytes = address_of(chunk, frame, channel);
    float sample = 0;
    sluice_convert_samples(chunk->format.sample_format, bytes, SLUICE_SAMPLE_F32, &sample, 1);
    if (self->expected.is_transparent && !self->is_wild) {
      assert_equal(sample, sample_at(self->frames, channel));
    }
    for (int32_t index = 0; index < sluice_bytes_per_sample(chunk->format.sample_format); index++) {
      self->hash = (self->hash + (uint8_t)bytes[index] + 1) * UINT64_C(0x100000001B3);
      bytes[index] = 0x3F;
    }
  }
  self->frames++;
}

static void set_factors(const design *plan, double hurry) {
  for (const step *each = plan->steps; each < plan->steps + plan->step_count; each++) {
    if (each->kind == GAIN || each->kind == STRETCH) {
      double factor = fmin(each->factor * hurry, SLUICE_MAX_SPEED);
      assert_ok(
          (each->kind == GAIN ? sluice_gain_filter_set : sluice_stretch_filter_set)(each->filter, factor));
    }
  }
}

static void take_chunk(playback *self) {
  const prediction *expected = &self->expected;
  sluice_audio_format promised = sluice_source_get_output(&self->chain->source);
  sluice_chunk chunk;
  assert_false(self->has_ended);
  assert_ok(sluice_source_get_chunk(&self->chain->source, &chunk));
  assert_true(sluice_format_equals(chunk.format, promised));
  promised.discrete = expected->format.discrete;
  assert_true(sluice_format_equals(promised, expected->format));
  assert_equal(chunk.size % units_per_frame(chunk.format), 0);
  if (chunk.has_time && chunk.size > 0) {
    assert_near(chunk.time, FIRST_TIME + (double)self->frames * expected->speed / chunk.format.sample_rate,
                expected->time_slack);
  }
  self->times_found += chunk.has_time;
  assert_true(self->times_found <= self->times_given);
  assert_equal(chunk.more_follows, chunk.end_of_stream && self->more_follows);
  self->has_ended = chunk.end_of_stream;
  for (size_t frame = 0; frame < chunk.size / units_per_frame(chunk.format); frame++) {
    check_frame(self, &chunk, frame);
  }
  assert_true((double)self->frames <= expected->most_frames);
}

/* Gives the chain a copy of a part of `whole`, in memory of just that size, and takes all that comes of it.
 * Returns: false if the script has broken the stream off, with the chain in any state. */
static bool give(playback *self, script *input, const sluice_chunk *whole, size_t first, size_t size) {
  size_t unit_bytes = whole->format.linear ? sizeof(float) : 1;
  size_t frame = (first + units_per_frame(whole->format) - 1) / units_per_frame(whole->format);
  sluice_chunk piece = {whole->format, .size = size,
                        .time = FIRST_TIME + (double)frame / whole->format.sample_rate};
  piece.has_time = self->times_given == 0 || one_in(input, 3);
  piece.end_of_stream = first + size == whole->size && (size == 0 || !one_in(input, 2));
  piece.more_follows = self->more_follows = piece.end_of_stream && one_in(input, 2);
  self->times_given += piece.has_time;
  int32_t row_count = whole->format.linear ? whole->format.channel_count : 1;
  for (int32_t row = 0; size > 0 && row < row_count; row++) {
    piece.data = piece.planes[row] = malloc(size * unit_bytes);
    memcpy(piece.data, (char *)whole->planes[row] + first * unit_bytes, size * unit_bytes);
  }

  assert_ok(sluice_sink_process(&self->chain->sink, &piece));
  assert_true(sluice_format_equals(sluice_sink_get_input(&self->chain->sink), piece.format));
  bool goes_on = !one_in(input, 40);
  for (; goes_on && !sluice_source_is_empty(&self->chain->source); goes_on = !one_in(input, 80)) {
    if (one_in(input, 16)) {
      assert_equal(sluice_sink_process(&self->chain->sink, &piece), SLUICE_ERROR_INVALID_STATE);
      assert_ok(sluice_sink_process(&self->chain->sink, &(sluice_chunk){.size = 1, .end_of_stream = true}));
    }
    if (self->is_hurried) {
      set_factors(self->plan, choose(input, 4, 32) / 4.0);
    }
    take_chunk(self);
  }
  assert_true(!goes_on || self->has_ended == piece.end_of_stream);
  for (int32_t row = 0; row < row_count; row++) {
    free(piece.planes[row]);
  }
  return goes_on;
}

/* An empty script gives it in one piece. Returns: as give() does. */
static bool play_stream(playback *self, script *input, int32_t frame_count) {
  sluice_chunk whole = make_stream(self, frame_count);
  whole.size += (size_t)choose(input, 0, (int32_t)units_per_frame(whole.format) - 1); /* To be dropped. */
  for (size_t done = 0, size = 0; !self->has_ended; done += size) {
    int32_t left = (int32_t)(whole.size - done);
    size = (size_t)(one_in(input, 2) ? choose(input, 0, min_i32(left, 9)) : left - choose(input, 0, left));
    if (!give(self, input, &whole, done, size)) {
      return false;
    }
  }
  assert_true((double)self->frames >= self->expected.fewest_frames);
  assert_true(self->times_found > 0 || self->frames == 0);
  return true;
}

/* Each way drops all that the chain holds. */
static void break_off(sluice_filter *chain, script *input) {
  sluice_audio_format format = sluice_sink_get_input(&chain->sink);
  switch (choose(input, 0, 4)) {
  case 0:
    sluice_filter_reset(chain);
    assert_true(sluice_format_equals(sluice_sink_get_input(&chain->sink), format));
    break;
  case 1:
    assert_ok(sluice_sink_set_input(&chain->sink, format));
    break;
  case 2:
    assert_ok(sluice_sink_set_input(&chain->sink, (sluice_audio_format){0}));
    break;
  case 3:
    format.discrete = !format.discrete;
    assert_ok(sluice_sink_process(&chain->sink, &(sluice_chunk){.format = format}));
    break;
  default:
    format.channel_count = choose(input, INT32_MIN, 0);
    assert_false(sluice_sink_query_input(&chain->sink, format));
    assert_equal(sluice_sink_process(&chain->sink, &(sluice_chunk){.format = format}),
                 SLUICE_ERROR_OUT_OF_RANGE);
  }
  assert_true(sluice_source_is_empty(&chain->source));
}

static void check_stream(const design *plan, sluice_filter *chain, sluice_audio_format format,
                         script *input) {
  if (predict(plan, format, 1).work > MOST_GROWTH) {
    return;
  }
  int32_t frame_count = choose(input, 0, one_in(input, 4) ? MOST_SAMPLES / format.channel_count : 100);
  while (predict(plan, format, frame_count).work > MOST_SAMPLES) {
    frame_count /= 2;
  }
  playback used = {plan, chain, format, .expected = predict(plan, format, frame_count)};
  used.is_wild = one_in(input, 8);
  used.is_hurried = one_in(input, 8);
  if (used.is_hurried) {
    used.expected.fewest_frames = 0;
    used.expected.time_slack = INFINITY;
    used.expected.is_transparent = false;
  }
  playback fresh = used;
  if (!play_stream(&used, input, frame_count)) {
    break_off(chain, input);
  }
  set_factors(plan, 1);
  if (!used.has_ended || used.is_hurried) {
    return;
  }
  design same_plan = *plan;
  fresh.chain = create_chain(&same_plan);
  play_stream(&fresh, &(script){0}, frame_count);
  sluice_filter_destroy(fresh.chain);
  assert_equal(used.frames, fresh.frames);
  assert_same(used.hash, fresh.hash);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  end_program_at_first_failure();
  script input = {data, size};
  design plan = choose_design(&input);
  sluice_filter *chain = create_chain(&plan);
  sluice_audio_format format = choose_format(&input);
  for (int stream = 0; stream < MOST_STREAMS && input.left > 0; stream++) {
    check_stream(&plan, chain, format, &input);
    format = one_in(&input, 2) ? choose_format(&input) : format;
  }
  sluice_filter_destroy(chain);
  return 0;
}
