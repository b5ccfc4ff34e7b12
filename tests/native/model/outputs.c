/* An actor that changes the default engine's output. Its streamers must get just what the device plays. */
#include "model/world.h"

enum { SLOT_COUNT = 2 };

typedef struct outputs {
  actor actor;
  sluice_output output;
  bool is_started;
  bool has_kept[SLOT_COUNT]; /* The streamer has been there since the last recovery phase ended, */
  int64_t lags[SLOT_COUNT];  /* when it had missed so many of the frames played. */
} outputs;

static sluice_streamer_report report_of(sluice_streamer *streamer) {
  sluice_streamer_report report;
  assert_ok(sluice_streamer_get_report(streamer, &report));
  return report;
}

static void put_in_slot(outputs *self, int slot, sluice_streamer *streamer) {
  sluice_streamer *old = self->output.streamers[slot];
  self->output.streamers[slot] = streamer;
  self->has_kept[slot] = false;
  assert_ok(sluice_engine_set_output(sluice_default_engine(), &self->output));
  if (old != NULL) {
    sluice_streamer_status status;
    assert_false(report_of(old).is_open);
    assert_equal(sluice_engine_get_streamer_status(sluice_default_engine(), old, &status),
                 SLUICE_ERROR_INVALID_HANDLE);
    sluice_streamer_release(old);
  }
}

static void act(void *context, rng *random) {
  outputs *self = context;
  sluice_engine *engine = sluice_default_engine();
  if (one_in(random, 12)) {
    sluice_streamer_config config = {.pace = (sluice_pace)rng_between(random, 0, SLUICE_PACE_MUCH_LESS)};
    put_in_slot(self, rng_between(random, 0, SLOT_COUNT - 1),
                one_in(random, 3) ? NULL : sluice_memory_streamer_create(&config));
  } else if (world.may_change_format && one_in(random, 4)) {
    self->output.use_device = !self->output.use_device;
    assert_ok(sluice_engine_set_output(engine, &self->output));
  } else if (world.may_change_format && one_in(random, 4)) {
    self->is_started = !self->is_started;
    assert_ok(self->is_started ? sluice_engine_start(engine) : sluice_engine_stop(engine));
  }
  assert_equal(sluice_engine_wait(engine, 0), self->is_started ? SLUICE_ERROR_TIMEOUT : SLUICE_OK);
  for (int slot = 0; slot < SLOT_COUNT; slot++) {
    sluice_streamer *streamer = self->output.streamers[slot];
    assert_true(streamer == NULL || report_of(streamer).is_open == self->is_started);
  }
}

/* A streamer keeps the format that it first had, so after a stress phase that may have changed the format it
 * is replaced. */
static void mend(outputs *self) {
  self->output.use_device = self->is_started = true;
  put_in_slot(self, 1, NULL);
  assert_ok(sluice_engine_start(sluice_default_engine()));
  put_in_slot(self, 0, sluice_memory_streamer_create(NULL));
}

static bool recover(void *context) {
  outputs *self = context;
  if (world.may_change_format && world.block_number == 0) {
    mend(self);
  }
  float frames[BLOCK_FRAMES][CHANNEL_COUNT];
  for (int slot = 0; slot < SLOT_COUNT; slot++) {
    while (self->output.streamers[slot] != NULL &&
           sluice_memory_streamer_read(self->output.streamers[slot], frames, BLOCK_FRAMES) > 0) {
    }
  }
  return true;
}

static void check_slot(outputs *self, int slot) {
  sluice_streamer *streamer = self->output.streamers[slot];
  float frames[BLOCK_FRAMES + 1][CHANNEL_COUNT];
  assert_equal(sluice_memory_streamer_read(streamer, frames, BLOCK_FRAMES + 1), BLOCK_FRAMES);
  for (int index = 0; index < BLOCK_FRAMES * CHANNEL_COUNT; index++) {
    assert_equal(frames[index / CHANNEL_COUNT][index % CHANNEL_COUNT],
                 world.block[index / CHANNEL_COUNT][index % CHANNEL_COUNT]);
  }
  sluice_streamer_status status;
  assert_ok(sluice_engine_get_streamer_status(sluice_default_engine(), streamer, &status));
  assert_true(status.is_open && status.frames_lost == 0);
  int64_t lag = world.frames_played - report_of(streamer).frame_count;
  assert_true(!self->has_kept[slot] || lag == self->lags[slot]);
  self->lags[slot] = lag;
  self->has_kept[slot] = true;
}

static void check(void *context) {
  outputs *self = context;
  for (int slot = 0; slot < SLOT_COUNT; slot++) {
    if (self->output.streamers[slot] != NULL) {
      check_slot(self, slot);
    }
  }
}

static void destroy_actor(void *context) {
  for (int slot = 0; slot < SLOT_COUNT; slot++) {
    put_in_slot(context, slot, NULL);
  }
  free(context);
}

actor *outputs_create(void) {
  outputs *self = calloc(1, sizeof *self);
  assert_that(self != NULL, "no memory");
  self->actor = (actor){act, recover, check, destroy_actor};
  sluice_output_init(&self->output);
  self->output.buffer_ms = 50;
  mend(self);
  return &self->actor;
}
