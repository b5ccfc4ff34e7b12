/* Streams on which every thread and every player's callback makes calls at once, in no order. Each result
 * must be one that the call documents, no frame may be miscounted, and afterwards they must still stop. */
#include "base/arith.h"
#include "model/states.h"

enum { STREAM_COUNT = 2, MOST_FRAMES = 200 };

typedef struct shared_stream {
  sluice_stream *stream;
  sluice_sink *sink;     /* NULL unless it can have one. */
  _Atomic int64_t moved; /* By all reads, writes and callbacks. */
} shared_stream;

static struct {
  actor actor;
  int channel;
  rng random; /* For the recovery phase. */
  shared_stream streams[STREAM_COUNT];
  float level[MOST_FRAMES * CHANNEL_COUNT];
} contention;

static bool is_output(const shared_stream *self) {
  return sluice_stream_get_config(self->stream)->direction == SLUICE_OUTPUT;
}

static sluice_callback_result on_data(sluice_stream *stream, void *frames, int32_t frame_count,
                                      void *context) {
  (void)stream;
  shared_stream *self = context;
  for (int32_t frame = 0; is_output(self) && frame < frame_count; frame++) {
    ((float *)frames)[frame * CHANNEL_COUNT + contention.channel] = contention.level[contention.channel];
  }
  while (!is_output(self) && frame_count > 0 &&
         ((float *)frames)[(ptrdiff_t)(frame_count - 1) * CHANNEL_COUNT] == 0) {
    frame_count--; /* Silence fills up the last callback of a take. */
  }
  return (self->moved += frame_count) % 13 == 0 ? SLUICE_STOP : SLUICE_CONTINUE;
}

static int32_t move_frames(shared_stream *self, int32_t frame_count, int64_t timeout_ns) {
  float frames[MOST_FRAMES * CHANNEL_COUNT];
  int32_t count = is_output(self)
                      ? sluice_stream_write(self->stream, contention.level, frame_count, timeout_ns)
                      : sluice_stream_read(self->stream, frames, frame_count, timeout_ns);
  assert_true(count <= frame_count);
  self->moved += max_i32(0, count);
  return count;
}

static int32_t make_call(shared_stream *self, rng *random, bool is_in_callback) {
  static sluice_result (*const REQUESTS[])(sluice_stream *, int64_t) = {
      sluice_stream_start, sluice_stream_start, sluice_stream_pause, sluice_stream_flush, sluice_stream_stop};
  int64_t timeout_ns = one_in(random, 16) ? SHORT_TIMEOUT_NS : 0;
  if (one_in(random, 2)) {
    return pick(random, REQUESTS)(self->stream, timeout_ns);
  }
  if (one_in(random, 8)) {
    return sluice_stream_set_buffer_size(self->stream, rng_between(random, 0, 1000));
  }
  if (one_in(random, 12) && self->sink != NULL) {
    return sluice_stream_sink_stop(self->sink);
  }
  if (one_in(random, 24)) {
    return sluice_stream_discard(self->stream);
  }
  if (one_in(random, 200)) {
    return sluice_stream_set_speed(self->stream, rng_between(random, 2, 16) / 4.0);
  }
  if (one_in(random, 200) && !is_in_callback) {
    return one_in(random, 2) ? sluice_stream_release(self->stream) : sluice_stream_close(self->stream);
  }
  return move_frames(self, rng_between(random, 1, MOST_FRAMES), timeout_ns);
}

static void make_checked_call(rng *random, bool is_in_callback) {
  shared_stream *self = &pick(random, contention.streams);
  int64_t read_before = sluice_stream_get_frames_read(self->stream);
  int64_t heard_before = sluice_stream_get_frames_heard(self->stream);
  int32_t result = make_call(self, random, is_in_callback);
  int64_t heard = sluice_stream_get_frames_heard(self->stream);
  assert_true(heard_before <= heard && heard <= sluice_stream_get_frames_written(self->stream));
  int64_t read = sluice_stream_get_frames_read(self->stream);
  assert_true(read_before <= read && read <= sluice_stream_get_frames_written(self->stream));
  assert_that(
      result >= 0 || result == SLUICE_ERROR_INVALID_STATE || result == SLUICE_ERROR_TIMEOUT ||
          (result == SLUICE_ERROR_UNIMPLEMENTED && !is_output(self)) ||
          (result == SLUICE_ERROR_CLOSED && sluice_stream_get_state(self->stream) == SLUICE_STREAM_CLOSED) ||
          (result == SLUICE_ERROR_DISCONNECTED && sluice_stream_get_error(self->stream)->code == result),
      "a call gave %d: %s", result, sluice_last_error()->message);
}

void contend_from_callback(rng *random) {
  if (world.is_stress_phase) {
    make_checked_call(random, true);
  }
}

static void act(void *context, rng *random) {
  (void)context;
  for (int count = rng_between(random, 0, 3); count > 0; count--) {
    make_checked_call(random, false);
  }
}

static bool has_stopped(shared_stream *self) {
  if (world.block_number == 0) {
    sluice_stream_request_start(self->stream); /* So that the stop plays out all that is queued. */
    sluice_stream_request_stop(self->stream);
  }
  sluice_stream_state state = sluice_stream_get_state(self->stream);
  return state == SLUICE_STREAM_STOPPED || state >= SLUICE_STREAM_CLOSING;
}

static bool recover(void *context) {
  (void)context;
  bool is_steady = is_silent(contention.channel);
  for (shared_stream *each = contention.streams; each < contention.streams + STREAM_COUNT; each++) {
    is_steady &= has_stopped(each);
  }
  return is_steady;
}

static void open_streams(void) {
  for (shared_stream *each = contention.streams; each < contention.streams + STREAM_COUNT; each++) {
    sluice_direction direction = one_in(&contention.random, 4) ? SLUICE_INPUT : SLUICE_OUTPUT;
    sluice_stream_config config = choose_config(&contention.random, direction, on_data);
    config.format = SLUICE_SAMPLE_F32;
    config.channel_count = CHANNEL_COUNT;
    config.context = each;
    *each = (shared_stream){0};
    assert_ok(sluice_stream_open(&config, &each->stream));
    each->sink = sluice_stream_sink_create(each->stream);
  }
}

static void destroy_actor(void *context) {
  (void)context;
  for (shared_stream *each = contention.streams; each < contention.streams + STREAM_COUNT; each++) {
    sluice_sink_destroy(each->sink);
    assert_ok(sluice_stream_destroy(each->stream));
  }
}

static void check(void *context) {
  assert_true(is_silent(contention.channel));
  for (shared_stream *each = contention.streams; each < contention.streams + STREAM_COUNT; each++) {
    int64_t written = sluice_stream_get_frames_written(each->stream);
    int64_t read = sluice_stream_get_frames_read(each->stream);
    /* An input's start drops what was unread, and counts it as read. */
    assert_true(is_output(each) ? written == each->moved : read >= each->moved);
    assert_true(!is_output(each) || read == written ||
                sluice_stream_get_state(each->stream) != SLUICE_STREAM_STOPPED);
  }
  destroy_actor(context);
  open_streams();
}

actor *contention_create(int channel) {
  contention.actor = (actor){act, recover, check, destroy_actor};
  contention.channel = channel;
  contention.random = rng_create(100 + channel);
  for (int frame = 0; frame < MOST_FRAMES; frame++) {
    contention.level[frame * CHANNEL_COUNT + channel] = 0.25F;
  }
  open_streams();
  return &contention.actor;
}
