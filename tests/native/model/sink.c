/* An actor that plays the counter through Starboard sinks. Their rings are so small that each frame is
 * reported as soon as it is mixed. */
#include "model/ear.h"

typedef struct sink_actor {
  actor actor;
  test_client client;
  int lane;
  int64_t origin; /* The position of the sink's first frame. */
  _Atomic bool says_playing;
  bool rate_is_zero;
  bool may_hear_of_failure;
  bool must_hear_of_failure;
  int64_t consumed_before; /* The latest stride. */
} sink_actor;

static sink_actor *owner_of(const test_client *client) {
  return (sink_actor *)((char *)client - offsetof(sink_actor, client));
}

static float lane_signal(const test_client *client, int64_t frame, int channel) {
  return channel == owner_of(client)->lane ? counter_at(owner_of(client)->origin + frame, 0) : 0;
}

static void edit_status(test_client *client, source_status *status) {
  status->playing = owner_of(client)->says_playing;
}

static void open_sink(sink_actor *self, rng *random) {
  sluice_starboard_config *config = &self->client.config;
  client_init(&self->client);
  self->client.signal = lane_signal;
  self->client.edit_status = edit_status;
  config->channels = LANE_COUNT;
  config->frames_per_channel = rng_between(random, 3 * STRIDE, 800);
  config->sample_type =
      one_in(random, 2) ? kSbMediaAudioSampleTypeFloat32 : kSbMediaAudioSampleTypeInt16Deprecated;
  config->storage_type =
      one_in(random, 2) ? kSbMediaAudioFrameStorageTypePlanar : kSbMediaAudioFrameStorageTypeInterleaved;
  self->rate_is_zero = self->must_hear_of_failure = false;
  self->may_hear_of_failure = world.may_be_failed;
  client_open(&self->client);
}

static void close_sink(sink_actor *self) {
  client_close(&self->client);
  self->origin += self->client.written;
  ear_note_cut(self->lane, self->origin);
}

static void act(void *context, rng *random) {
  sink_actor *self = context;
  SbAudioSink sink = self->client.sink;
  self->may_hear_of_failure |= world.may_be_failed;
  self->must_hear_of_failure |= world.fails_now && !world.is_rough;
  if (one_in(random, 24)) {
    close_sink(self);
    open_sink(self, random);
  } else if (one_in(random, 4)) {
    self->says_playing = !one_in(random, 3);
  } else if (one_in(random, 6)) {
    self->rate_is_zero = one_in(random, 4);
    assert_ok(sluice_starboard_set_playback_rate(sink, self->rate_is_zero ? 0 : 1));
  } else if (one_in(random, 12)) {
    assert_ok(sluice_starboard_set_volume(sink, one_in(random, 2) ? 0.5 : 1));
  } else {
    assert_true(sluice_starboard_get_error(sink).code == SLUICE_OK || self->may_hear_of_failure);
  }
}

static bool settle(void *context) {
  sink_actor *self = context;
  assert_ok(sluice_starboard_set_volume(self->client.sink, 1));
  self->consumed_before = self->client.consumed;
  return true;
}

static void check(void *context) {
  const sink_actor *self = context;
  bool plays = self->says_playing && !self->rate_is_zero;
  assert_equal(self->client.consumed - self->consumed_before, plays ? STRIDE : 0);
  assert_true(self->client.error_calls > 0 ? self->may_hear_of_failure && self->client.capability_changed
                                           : !self->must_hear_of_failure);
  if (plays) {
    ear_check_stride(self->lane, self->origin + self->client.consumed);
  } else {
    assert_true(is_silent(self->lane));
  }
}

static void retire(void *context) {
  close_sink(context);
  free(context);
}

actor *sink_create(int lane) {
  sink_actor *self = calloc(1, sizeof *self);
  assert_that(self != NULL, "no memory");
  *self = (sink_actor){{act, settle, check, retire}, .lane = lane, .says_playing = true};
  ear_expect(lane, 0);
  rng random = rng_create(100 + lane);
  open_sink(self, &random);
  return &self->actor;
}
