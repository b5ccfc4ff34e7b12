/* An actor that records the counter through input streams: by reads, through a source, or in a data callback.
 * The counter may jump only where the stream was started or overflowed. */
#include "model/states.h"

enum { MOST_READ = 600 };

typedef struct recorder {
  modelled_stream model;
  sluice_source *source; /* NULL unless it reads through one. */
  bool is_exact;
  int starts;
  int64_t unbroken; /* The latest frames of this recovery phase that have no gap. */

  /* Written by whoever takes the frames. */
  int64_t taken; /* With those that were dropped, */
  int drops;     /* which only a start may do. */
  float last;
  int jumps;
} recorder;

/* Up to `most` frames came, and the first `frame_count` of them are looked at. */
static void take(recorder *self, const char *frames, int32_t frame_count, int32_t most) {
  sluice_sample_format format = self->model.config.format;
  for (int32_t frame = 0; frame < frame_count; frame++) {
    float sample = 0;
    sluice_convert_samples(format, frames + (ptrdiff_t)frame * sluice_bytes_per_sample(format),
                           SLUICE_SAMPLE_F32, &sample, 1);
    self->jumps += sample != counter_at(lrintf(self->last * 32768), 0);
    self->last = sample;
  }
  int64_t read = sluice_stream_get_frames_read(self->model.stream);
  assert_true(read >= self->taken + frame_count);
  self->drops += read > self->taken + most;
  self->taken = read;
}

/* Returns: the frames before the silence that fills up the last callback of a take. */
static int32_t without_padding(const recorder *self, const char *frames, int32_t frame_count) {
  int32_t bytes = sluice_bytes_per_sample(self->model.config.format);
  int32_t end = frame_count * bytes;
  while (end > 0 && frames[end - 1] == 0) {
    end--;
  }
  return (end + bytes - 1) / bytes;
}

static sluice_callback_result on_data(sluice_stream *stream, void *frames, int32_t frame_count,
                                      void *context) {
  recorder *self = context;
  int32_t exact_count = self->model.config.frames_per_callback;
  assert_true(frame_count > 0 && (exact_count == 0 || frame_count == exact_count));
  int64_t before = self->taken;
  int32_t count = without_padding(self, frames, frame_count);
  take(self, frames, count, frame_count);
  assert_true(sluice_stream_get_frames_read(stream) - before >= (exact_count == 0 ? frame_count : 1));
  return model_callback_result(&self->model);
}

static void read_source(recorder *self) {
  while (!sluice_source_is_empty(self->source)) {
    sluice_chunk chunk;
    sluice_result result = sluice_source_get_chunk(self->source, &chunk);
    assert_true(result == SLUICE_OK || (result == SLUICE_ERROR_DISCONNECTED && self->model.may_be_lost));
    int32_t count = (int32_t)chunk.size / sluice_bytes_per_sample(chunk.format.sample_format);
    take(self, chunk.data, count, count);
    assert_true(count == 0 || chunk.time == (double)(self->taken - count) / chunk.format.sample_rate);
  }
}

static void read_some(recorder *self, int32_t frame_count, int64_t timeout_ns) {
  if (self->source != NULL) {
    read_source(self);
  } else if (self->model.config.on_data == NULL) {
    float frames[MOST_READ];
    int32_t available = sluice_stream_get_available_frames(self->model.stream);
    int32_t count = sluice_stream_read(self->model.stream, frames, frame_count, timeout_ns);
    model_check_transfer(&self->model, count);
    assert_true(count < 0 || count == frame_count || count >= available || self->model.may_be_lost);
    count = count < 0 ? 0 : count;
    take(self, (char *)frames, count, count);
  }
}

/* No callback may be running. */
static void check_gaps(const recorder *self) {
  bool has_dropped = sluice_stream_get_frames_read(self->model.stream) != self->taken;
  assert_true(self->drops + has_dropped <= self->starts);
  assert_true(!self->is_exact ||
              self->jumps <= self->starts + sluice_stream_get_xrun_count(self->model.stream));
}

static void end_stream(recorder *self) {
  if (self->model.stream != NULL) {
    model_request(&self->model, CLOSE);
    check_gaps(self);
  }
  sluice_source_destroy(self->source);
  model_destroy(&self->model);
}

static void replace_stream(recorder *self, rng *random) {
  end_stream(self);
  sluice_stream_config config = choose_config(random, SLUICE_INPUT, on_data);
  config.channel_count = 1;
  *self = (recorder){.model.actor = self->model.actor,
                     .is_exact = config.sample_rate == RATE && !world.may_change_format};
  if (model_open(&self->model, &config) && config.on_data == NULL && one_in(random, 2)) {
    self->source = sluice_stream_source_create(self->model.stream);
    assert_non_null(self->source);
  }
}

static void act(void *context, rng *random) {
  recorder *self = context;
  model_note_device_events(&self->model);
  self->is_exact &= !world.may_change_format;
  if (self->model.stream == NULL ||
      one_in(random, model_check_state(&self->model) >= SLUICE_STREAM_CLOSING ? 4 : 30)) {
    replace_stream(self, random);
  }
  for (int count = rng_between(random, 0, 2); self->model.stream != NULL && count > 0; count--) {
    if (one_in(random, 2)) {
      self->starts += model_make_random_request(&self->model, random) == START;
    } else {
      read_some(self, rng_between(random, 1, MOST_READ), one_in(random, 12) ? SHORT_TIMEOUT_NS : 0);
    }
  }
}

/* Returns: whether the stream has got just what its state calls for since the latest look. */
static bool has_kept_pace(recorder *self, int64_t written_before) {
  bool runs = model_check_state(&self->model) == SLUICE_STREAM_STARTED;
  int64_t count = self->model.frames_written - written_before;
  bool has_kept = count == (runs ? BLOCK_FRAMES * self->model.config.sample_rate / RATE : 0);
  self->unbroken = has_kept && world.block_number > 1 ? self->unbroken + count : 0;
  return has_kept;
}

static bool recover(void *context) {
  recorder *self = context;
  if (self->model.stream == NULL) {
    return true;
  }
  int64_t written_before = self->model.frames_written;
  bool lasts = model_is_steady(&self->model);
  read_some(self, MOST_READ, 0);
  return has_kept_pace(self, written_before) && lasts;
}

static void check(void *context) {
  recorder *self = context;
  if (self->model.stream == NULL) {
    return;
  }
  assert_true(has_kept_pace(self, self->model.frames_written));
  read_some(self, MOST_READ, 0);
  check_gaps(self);
  int32_t unread = sluice_stream_get_available_frames(self->model.stream);
  if (self->model.config.sample_rate == RATE && unread < self->unbroken) {
    assert_equal(self->last, counter_at(world.frames_played - unread - 1, 0));
  }
}

static void destroy_actor(void *context) {
  end_stream(context);
  free(context);
}

actor *recorder_create(void) {
  recorder *self = calloc(1, sizeof *self);
  assert_that(self != NULL, "no memory");
  self->model.actor = (actor){act, recover, check, destroy_actor};
  return &self->model.actor;
}
