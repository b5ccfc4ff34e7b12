#include "model/states.h"

enum {
  OPEN = SLUICE_STREAM_OPEN,
  STARTING,
  STARTED,
  PAUSING,
  PAUSED,
  FLUSHING,
  FLUSHED,
  STOPPING,
  STOPPED,
  CLOSING,
  CLOSED,
  LOST,
  STATE_END,
  NO = SLUICE_ERROR_INVALID_STATE,
  GONE = SLUICE_ERROR_DISCONNECTED
};

#define BIT(state) (1U << (state))
#define RUNNING (BIT(STARTING) | BIT(STARTED))
#define TRANSIENT                                                                                            \
  (BIT(STARTING) | BIT(PAUSING) | BIT(FLUSHING) |                                                            \
   BIT(STOPPING)) /* Each leads to the state numbered after it. */
#define ENDED (BIT(CLOSING) | BIT(CLOSED) | BIT(LOST))

/* Returns: the state that a request leads to, or its error. */
static int outcome(const modelled_stream *self, int state, request which) {
  static const int TABLE[STATE_END][STOP + 1] = {
      /* clang-format off */
      [OPEN]     = {STARTING, PAUSED,  FLUSHING, STOPPED},
      [FLUSHED]  = {STARTING, PAUSED,  FLUSHING, STOPPED},
      [STARTING] = {NO,       PAUSING, NO,       STOPPING},
      [STARTED]  = {NO,       PAUSING, NO,       STOPPING},
      [PAUSING]  = {STARTING, PAUSING, NO,       NO},
      [PAUSED]   = {STARTING, PAUSED,  FLUSHING, STOPPED},
      [FLUSHING] = {STARTING, NO,      NO,       NO},
      [STOPPING] = {STARTING, NO,      NO,       STOPPING},
      [STOPPED]  = {STARTING, PAUSED,  FLUSHING, STOPPED},
      [CLOSING]  = {NO,       NO,      NO,       NO},
      [LOST]     = {GONE,     GONE,    GONE,     LOST},
      /* clang-format on */
  };
  if (state == CLOSED) {
    return SLUICE_ERROR_CLOSED;
  }
  if (which > STOP) {
    return which == RELEASE ? CLOSING : CLOSED;
  }
  if (self->config.direction == SLUICE_INPUT && (which == PAUSE || which == FLUSH)) {
    return SLUICE_ERROR_UNIMPLEMENTED;
  }
  return TABLE[state][which] == STARTING && !self->config.show_starting ? STARTED : TABLE[state][which];
}

/* Adds the states that it can come to with no request. */
static uint32_t add_reachable_states(const modelled_stream *self, uint32_t states) {
  states |= self->may_stop_itself && (states & RUNNING) ? BIT(STOPPING) : 0;
  states |= (states & TRANSIENT) << 1;
  states |= self->may_be_lost && (states & ~ENDED) ? BIT(LOST) : 0;
  /* Its own close may also overtake a release. */
  bool may_close = self->may_be_lost && self->config.on_data != NULL && (states & (BIT(LOST) | BIT(CLOSING)));
  return states | (may_close ? BIT(CLOSED) : 0);
}

static void narrow_states(modelled_stream *self, uint32_t states, const char *what, int result) {
  assert_that(states != 0, "%s gave %d, which none of the states 0x%x explains", what, result,
              add_reachable_states(self, self->possible));
  self->possible = states;
}

static void note_error(sluice_stream *stream, const sluice_error *error, void *context) {
  assert_equal(error->code, SLUICE_ERROR_DISCONNECTED);
  assert_equal(sluice_stream_get_state(stream), CLOSED);
  assert_equal(((modelled_stream *)context)->errors_reported++, 0);
}

sluice_stream_config choose_config(rng *random, sluice_direction direction, sluice_data_func on_data) {
  static const sluice_sample_format FORMATS[] = {SLUICE_SAMPLE_S16, SLUICE_SAMPLE_F32, SLUICE_SAMPLE_S24,
                                                 SLUICE_SAMPLE_S32};
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.direction = direction;
  config.format = pick(random, FORMATS);
  config.sample_rate = one_in(random, 6) ? RATE / 2 : RATE;
  config.discrete_channels = true;
  config.performance_mode =
      (sluice_performance_mode)rng_between(random, SLUICE_PERFORMANCE_NONE, SLUICE_PERFORMANCE_LOW_LATENCY);
  config.buffer_capacity_frames = rng_between(random, 4 * BLOCK_FRAMES, 1000);
  config.device_id = one_in(random, 4) ? world.plugged_ids[direction] : SLUICE_UNSPECIFIED;
  config.on_data = one_in(random, 2) ? on_data : NULL;
  config.frames_per_callback = one_in(random, 3) ? rng_between(random, 16, 200) : SLUICE_UNSPECIFIED;
  config.show_starting = one_in(random, 2);
  return config;
}

static bool is_unplugging(const sluice_stream_config *config) {
  return world.unplugging_id != 0 && config->device_id == world.unplugging_id;
}

bool model_open(modelled_stream *self, const sluice_stream_config *config) {
  *self = (modelled_stream){self->actor, .config = *config, .possible = BIT(OPEN)};
  self->config.context = self;
  self->config.on_error_after_close = config->on_data != NULL ? note_error : NULL;
  self->must_be_lost = is_unplugging(config);
  self->may_be_lost = self->must_be_lost || world.may_be_failed;
  sluice_result result = sluice_stream_open(&self->config, &self->stream);
  assert_that(
      result == SLUICE_OK || (result == SLUICE_ERROR_DISCONNECTED && self->may_be_lost) ||
          (result == SLUICE_ERROR_ILLEGAL_ARGUMENT && (self->must_be_lost || world.may_change_format)),
      "an open gave %d: %s", result, sluice_last_error()->message);
  assert_equal(self->stream != NULL, result == SLUICE_OK);
  return result == SLUICE_OK;
}

void model_destroy(modelled_stream *self) {
  assert_ok(sluice_stream_destroy(self->stream));
  self->stream = NULL;
}

void model_note_device_events(modelled_stream *self) {
  /* An engine that is off the device does not see it fail. */
  self->must_be_lost |= is_unplugging(&self->config) || (world.fails_now && !world.may_change_format);
  self->may_be_lost |= self->must_be_lost || world.may_be_failed;
}

bool model_request(modelled_stream *self, request which) {
  static const struct {
    sluice_result (*make)(sluice_stream *stream);
    const char *name;
  } CALLS[] = {{sluice_stream_request_start, "a start"}, {sluice_stream_request_pause, "a pause"},
               {sluice_stream_request_flush, "a flush"}, {sluice_stream_request_stop, "a stop"},
               {sluice_stream_release, "a release"},     {sluice_stream_close, "a close"}};
  sluice_result result = CALLS[which].make(self->stream);
  uint32_t before = add_reachable_states(self, self->possible);
  uint32_t after = 0;
  for (int state = OPEN; state < STATE_END; state++) {
    int next = outcome(self, state, which);
    if ((before & BIT(state)) && result == (next < 0 ? next : SLUICE_OK)) {
      after |= BIT(next < 0 ? state : next);
    }
  }
  narrow_states(self, after, CALLS[which].name, result);
  self->was_ended |= which > STOP;
  return result == SLUICE_OK;
}

static void wait_a_moment(modelled_stream *self) {
  sluice_stream_state from = model_check_state(self);
  sluice_stream_state next = SLUICE_STREAM_UNINITIALIZED;
  sluice_result result = sluice_stream_wait_for_state_change(self->stream, from, &next, SHORT_TIMEOUT_NS);
  narrow_states(self, add_reachable_states(self, self->possible) & BIT(next), "a wait", (int)next);
  assert_true(result == (next == from ? SLUICE_ERROR_TIMEOUT : SLUICE_OK) ||
              (result == SLUICE_ERROR_CLOSED && next == SLUICE_STREAM_CLOSED));
}

int model_make_random_request(modelled_stream *self, rng *random) {
  static const request USUAL[] = {START, START, START, START, PAUSE, PAUSE, FLUSH, FLUSH, STOP};
  if (one_in(random, 12)) {
    wait_a_moment(self);
  } else if (one_in(random, 12) && self->config.on_data != NULL) {
    self->should_stop_itself = self->may_stop_itself = true;
  } else {
    request which = one_in(random, 50) ? (request)rng_between(random, RELEASE, CLOSE) : pick(random, USUAL);
    return model_request(self, which) ? (int)which : -1;
  }
  return -1;
}

void model_check_transfer(modelled_stream *self, int32_t result) {
  uint32_t driven = self->config.on_data != NULL ? RUNNING : 0;
  uint32_t fitting = result >= 0                            ? ~(ENDED | driven)
                     : result == SLUICE_ERROR_CLOSED        ? BIT(CLOSED)
                     : result == SLUICE_ERROR_DISCONNECTED  ? BIT(LOST)
                     : result == SLUICE_ERROR_INVALID_STATE ? BIT(CLOSING) | driven
                                                            : 0;
  narrow_states(self, add_reachable_states(self, self->possible) & fitting, "a read or a write", result);
}

sluice_stream_state model_check_state(modelled_stream *self) {
  sluice_stream_state state = sluice_stream_get_state(self->stream);
  narrow_states(self, add_reachable_states(self, self->possible) & BIT(state), "a look at the state",
                (int)state);
  int64_t read = sluice_stream_get_frames_read(self->stream);
  int64_t written = sluice_stream_get_frames_written(self->stream);
  assert_true(self->frames_read <= read && read <= written && self->frames_written <= written);
  self->frames_read = read;
  self->frames_written = written;
  return state;
}

bool model_is_steady(modelled_stream *self) {
  self->should_stop_itself = false;
  uint32_t state = BIT(model_check_state(self));
  self->may_stop_itself = false;
  if (world.block_number == 0 || (state & TRANSIENT)) {
    return false;
  }
  bool is_lost = sluice_stream_get_error(self->stream)->code != SLUICE_OK;
  assert_true(is_lost ? self->may_be_lost && (state & ENDED) : !self->must_be_lost || self->was_ended);
  bool closes_itself = is_lost && self->config.on_data != NULL;
  return self->was_ended || self->errors_reported == closes_itself;
}

sluice_callback_result model_callback_result(modelled_stream *self) {
  return atomic_exchange(&self->should_stop_itself, false) ? SLUICE_STOP : SLUICE_CONTINUE;
}
