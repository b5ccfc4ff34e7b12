/* An actor that plays the counter through output streams, by writes or from a data callback. */
#include "base/arith.h"
#include "model/continuity.h"
#include "model/states.h"

enum { MOST_WRITE = 600 };

typedef struct player {
  modelled_stream model;
  int channel;
  int64_t origin;        /* The position of the stream's first frame, */
  _Atomic int64_t given; /* and of the next that it will get. */
  rng callback_random;
  bool is_stretched;
  bool has_sounded;     /* In this recovery phase. */
  bool may_count_early; /* Frames may count as read while they still take up room. */
  int32_t underruns;
  bool was_started;      /* And has not been paused or flushed since, so a stop must play it out, */
  int64_t stop_position; /* up to here if it is written to. -1 until the stop. */
} player;

/* Its channel is its stream's last channel. */
static void fill(const player *self, void *frames, int32_t frame_count) {
  sluice_sample_format format = self->model.config.format;
  size_t sample_bytes = (size_t)sluice_bytes_per_sample(format);
  int64_t first = self->given;
  memset(frames, 0, (size_t)frame_count * (size_t)(self->channel + 1) * sample_bytes);
  for (int32_t frame = 0; frame < frame_count; frame++) {
    sluice_convert_samples(
        SLUICE_SAMPLE_F32, &(float){counter_at(first + frame, 0)}, format,
        (char *)frames + (size_t)(frame * (self->channel + 1) + self->channel) * sample_bytes, 1);
  }
}

static sluice_callback_result on_data(sluice_stream *stream, void *frames, int32_t frame_count,
                                      void *context) {
  player *self = context;
  int32_t exact_count = self->model.config.frames_per_callback;
  assert_true(frame_count > 0 && (exact_count == 0 || frame_count == exact_count));
  assert_equal(sluice_stream_get_frames_written(stream), self->given - self->origin);
  fill(self, frames, frame_count);
  self->given += frame_count;
  contend_from_callback(&self->callback_random);
  return model_callback_result(&self->model);
}

static bool is_exact(const player *self) {
  return !self->is_stretched && self->model.config.sample_rate == RATE;
}

static void note_request(player *self, int granted) {
  if (granted == START || granted == PAUSE || granted == FLUSH) {
    self->was_started = granted == START;
    self->stop_position = -1;
  }
  if (granted == STOP && self->stop_position < 0) {
    self->stop_position = self->given;
  }
  if (granted == FLUSH) {
    continuity_note_cut(self->channel, self->given);
    assert_equal(sluice_stream_get_frames_read(self->model.stream), self->given - self->origin);
  }
}

static void replace_stream(player *self, rng *random) {
  model_destroy(&self->model);
  self->origin = self->given;
  self->is_stretched = self->may_count_early = self->was_started = false;
  continuity_note_cut(self->channel, self->origin);
  sluice_stream_config config = choose_config(random, SLUICE_OUTPUT, on_data);
  config.channel_count = self->channel + 1;
  if (model_open(&self->model, &config) && one_in(random, 2) && model_request(&self->model, START)) {
    note_request(self, START);
  }
}

static void write_some(player *self, int32_t frame_count, int64_t timeout_ns) {
  float frames[MOST_WRITE * CHANNEL_COUNT];
  sluice_stream *stream = self->model.stream;
  fill(self, frames, frame_count);
  int64_t limit = sluice_stream_get_buffer_size(stream) - (self->given - self->origin);
  int64_t least = min_i64(frame_count, limit + sluice_stream_get_frames_read(stream));
  int32_t count = sluice_stream_write(stream, frames, frame_count, timeout_ns);
  int64_t most = min_i64(frame_count, limit + sluice_stream_get_frames_read(stream));
  model_check_transfer(&self->model, count);
  assert_true(count <= max_i64(0, most));
  assert_true(count < 0 || count >= least || self->may_count_early || self->model.may_be_lost);
  self->given += max_i32(0, count);
  assert_equal(sluice_stream_get_frames_written(stream), self->given - self->origin);
}

static void resize(const player *self, int32_t frame_count) {
  sluice_stream *stream = self->model.stream;
  int32_t size = sluice_stream_set_buffer_size(stream, frame_count);
  assert_true(size == clamp_i32(frame_count, sluice_stream_get_frames_per_burst(stream),
                                sluice_stream_get_config(stream)->buffer_capacity_frames) ||
              (size == SLUICE_ERROR_CLOSED && sluice_stream_get_state(stream) == SLUICE_STREAM_CLOSED));
}

static void change_speed(player *self, double speed) {
  sluice_result result = sluice_stream_set_speed(self->model.stream, speed);
  assert_true(result == SLUICE_OK || model_check_state(&self->model) >= SLUICE_STREAM_CLOSING);
  self->is_stretched |= result == SLUICE_OK;
}

static void make_call(player *self, rng *random) {
  if (one_in(random, 3)) {
    note_request(self, model_make_random_request(&self->model, random));
  } else if (one_in(random, 30)) {
    assert_ok(sluice_stream_set_volume(self->model.stream, one_in(random, 3) ? 0.5 : 1));
  } else if (one_in(random, 12)) {
    resize(self, rng_between(random, -1, 1500));
  } else if (one_in(random, 400)) {
    change_speed(self, rng_between(random, 2, 8) / 4.0);
  } else if (self->model.config.on_data == NULL) {
    write_some(self, rng_between(random, 1, MOST_WRITE), one_in(random, 12) ? SHORT_TIMEOUT_NS : 0);
  }
}

static void act(void *context, rng *random) {
  player *self = context;
  model_note_device_events(&self->model);
  if (self->model.stream == NULL ||
      one_in(random, model_check_state(&self->model) >= SLUICE_STREAM_CLOSING ? 4 : 30)) {
    replace_stream(self, random);
  }
  self->may_count_early |= world.may_be_suspended || world.may_change_format;
  for (int count = rng_between(random, 0, 4); self->model.stream != NULL && count > 0; count--) {
    make_call(self, random);
  }
  if (!is_exact(self)) {
    continuity_suspend(self->channel);
  }
}

static bool recover(void *context) {
  player *self = context;
  modelled_stream *model = &self->model;
  if (model->stream == NULL) {
    return true;
  }
  int64_t read_before = model->frames_read;
  bool lasts = model_is_steady(model);
  sluice_stream_state state = model_check_state(model);
  self->underruns = sluice_stream_get_xrun_count(model->stream);
  self->has_sounded = world.block_number > 0 && (self->has_sounded || !is_silent(self->channel));
  if (state != SLUICE_STREAM_STARTED) {
    return lasts && is_silent(self->channel);
  }
  assert_ok(sluice_stream_set_volume(model->stream, 1));
  resize(self, INT32_MAX);
  if (model->config.on_data == NULL) {
    write_some(self, 3 * BLOCK_FRAMES, 0);
  }
  /* A stretcher takes its frames in bursts, which a small buffer cannot always give. */
  return lasts && self->has_sounded && (self->is_stretched || model->frames_read > read_before);
}

static void check_playing(const player *self, int64_t frames_taken) {
  const modelled_stream *model = &self->model;
  assert_equal(frames_taken, (double)BLOCK_FRAMES * model->config.sample_rate / RATE);
  assert_equal(sluice_stream_get_xrun_count(model->stream), self->underruns);
  assert_false(is_silent(self->channel));
  if (is_exact(self)) {
    sluice_timestamp stamp;
    assert_ok(sluice_stream_get_timestamp(model->stream, &stamp));
    assert_equal(stamp.position, model->frames_read - world.latency_frames);
    continuity_check_block(self->channel, self->origin + model->frames_read);
  }
}

static void check(void *context) {
  player *self = context;
  modelled_stream *model = &self->model;
  if (model->stream == NULL) {
    assert_true(is_silent(self->channel));
    continuity_expect(self->channel, self->given);
    return;
  }
  int64_t read_before = model->frames_read;
  sluice_stream_state state = model_check_state(model);
  assert_equal(model->frames_written, self->given - self->origin);
  if (state == SLUICE_STREAM_STOPPED && self->was_started) {
    assert_equal(self->origin + model->frames_read,
                 model->config.on_data != NULL ? self->given : self->stop_position);
  }
  if (state != SLUICE_STREAM_STARTED) {
    assert_true(is_silent(self->channel));
    assert_equal(model->frames_read, read_before);
  } else if (!self->is_stretched) {
    check_playing(self, model->frames_read - read_before);
  }
}

static void destroy_actor(void *context) {
  model_destroy(context);
  free(context);
}

actor *player_create(int channel) {
  player *self = calloc(1, sizeof *self);
  assert_that(self != NULL, "no memory");
  self->model.actor = (actor){act, recover, check, destroy_actor};
  self->channel = channel;
  self->callback_random = rng_create(100 + channel);
  continuity_expect(channel, 0);
  return &self->model.actor;
}
