/* An actor that plays the counter through Starboard sinks. Their rings are so small that each frame is
 * reported as soon as it is mixed. */
#include "model/continuity.h"

typedef struct sink_actor {
  actor actor;
  test_client client;
  int channel;
  int64_t origin; /* The position of the sink's first frame. */
  _Atomic bool says_playing;
  bool rate_is_zero;
  bool may_hear_of_failure;
  bool must_hear_of_failure;
  int64_t consumed_before; /* The latest block. */
} sink_actor;

static sink_actor *owner_of(const test_client *client) {
  return (sink_actor *)((char *)client - offsetof(sink_actor, client));
}

static float channel_signal(const test_client *client, int64_t frame, int channel) {
  return channel == owner_of(client)->channel ? counter_at(owner_of(client)->origin + frame, 0) : 0;
}

static void edit_status(test_client *client, source_status *status) {
  status->playing = owner_of(client)->says_playing;
}

static void open_sink(sink_actor *self, rng *random) {
  sluice_starboard_config *config = &self->client.config;
  client_init(&self->client);
  self->client.signal = channel_signal;
  self->client.edit_status = edit_status;
  config->channels = CHANNEL_COUNT;
  config->frames_per_channel = rng_between(random, 3 * BLOCK_FRAMES, 800);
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
  continuity_note_cut(self->channel, self->origin);
}

static void act(void *context, rng *random) {
  sink_actor *self = context;
  SbAudioSink sink = self->client.sink;
  self->may_hear_of_failure |= world.may_be_failed;
  self->must_hear_of_failure |= world.fails_now && !world.may_change_format;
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

static bool recover(void *context) {
  sink_actor *self = context;
  assert_ok(sluice_starboard_set_volume(self->client.sink, 1));
  self->consumed_before = self->client.consumed;
  return true;
}

static void check(void *context) {
  const sink_actor *self = context;
  bool plays = self->says_playing && !self->rate_is_zero;
  assert_equal(self->client.consumed - self->consumed_before, plays ? BLOCK_FRAMES : 0);
  assert_true(self->client.error_calls > 0 ? self->may_hear_of_failure && self->client.capability_changed
                                           : !self->must_hear_of_failure);
  if (plays) {
    continuity_check_block(self->channel, self->origin + self->client.consumed);
  } else {
    assert_true(is_silent(self->channel));
  }
}

static void destroy_actor(void *context) {
  close_sink(context);
  free(context);
}

actor *sink_create(int channel) {
  sink_actor *self = calloc(1, sizeof *self);
  assert_that(self != NULL, "no memory");
  *self = (sink_actor){{act, recover, check, destroy_actor}, .channel = channel, .says_playing = true};
  continuity_expect(channel, 0);
  rng random = rng_create(100 + channel);
  open_sink(self, &random);
  return &self->actor;
}
