/* An actor that now and then bakes two streams on an engine of its own, whatever the device is doing. One
 * gets its frames through a chain and a sink, or by a write. The other has a data callback. */
#include "base/arith.h"
#include "model/world.h"

enum { BAKE_RATE = 3000, MOST_FRAMES = 12000, MOST_USUAL_FRAMES = 1500, CALLBACK_FRAMES = 100 };

typedef struct baker {
  actor actor;
  int32_t callback_length;
  float frames[MOST_FRAMES + 1];
} baker;

static sluice_callback_result on_data(sluice_stream *stream, void *frames, int32_t frame_count,
                                      void *context) {
  int64_t first = sluice_stream_get_frames_written(stream);
  make_counter(sluice_stream_get_config(stream), frames, first, frame_count);
  return first + frame_count < ((baker *)context)->callback_length ? SLUICE_CONTINUE : SLUICE_STOP;
}

static sluice_stream *start_stream(baker *self, sluice_engine *engine, sluice_data_func callback) {
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.engine = engine;
  config.channel_count = 1;
  config.on_data = callback;
  config.frames_per_callback = CALLBACK_FRAMES;
  config.context = self;
  sluice_stream *stream = NULL;
  assert_ok(sluice_stream_open(&config, &stream));
  assert_ok(sluice_stream_request_start(stream));
  return stream;
}

static void bake_through_chain(const baker *self, sluice_engine *engine, sluice_stream *stream,
                               int32_t length) {
  sluice_source *source = sluice_memory_source_create(sluice_raw_format(SLUICE_SAMPLE_F32, BAKE_RATE, 1),
                                                      self->frames, (size_t)length * sizeof(float));
  sluice_filter *chain = sluice_chain_create(&(sluice_chain_config){.quality = SLUICE_QUALITY_LOW});
  sluice_sink *sink = sluice_stream_sink_create(stream);
  assert_ok(sluice_chain_append(chain, sluice_gain_filter_create(1)));
  assert_ok(sluice_engine_start(engine));
  assert_ok(sluice_transfer_through(source, chain, sink));
  assert_ok(sluice_engine_wait(engine, INT64_MAX));
  sluice_sink_destroy(sink);
  sluice_filter_destroy(chain);
  sluice_source_destroy(source);
}

static void bake_here(const baker *self, sluice_engine *engine, sluice_stream *stream, int32_t length) {
  assert_equal(sluice_engine_bake(engine, 0), SLUICE_ERROR_TIMEOUT);
  assert_equal(sluice_stream_write(stream, self->frames, length, 0), length);
  assert_ok(sluice_stream_request_stop(stream));
  assert_ok(sluice_engine_bake(engine, 0));
}

static void bake(baker *self, rng *random) {
  sluice_engine *engine = NULL;
  sluice_output output;
  sluice_output_init(&output);
  output.streamers[0] = sluice_memory_streamer_create(NULL);
  assert_ok(sluice_engine_create(
      &(sluice_engine_config){.sample_rate = BAKE_RATE, .channel_count = 1, .baking = true}, &engine));
  assert_ok(sluice_engine_set_output(engine, &output));
  bool uses_chain = one_in(random, 2);
  int32_t length = rng_between(random, 1, uses_chain && one_in(random, 8) ? MOST_FRAMES : MOST_USUAL_FRAMES);
  self->callback_length = CALLBACK_FRAMES * rng_between(random, 1, 10);
  sluice_stream *written = start_stream(self, engine, NULL);
  sluice_stream *called = start_stream(self, engine, on_data);
  make_counter(sluice_stream_get_config(written), self->frames, 0, length);

  (uses_chain ? bake_through_chain : bake_here)(self, engine, written, length);

  int32_t count = sluice_memory_streamer_read(output.streamers[0], self->frames, MOST_FRAMES + 1);
  assert_equal(count, max_i32(length, self->callback_length));
  for (int32_t frame = 0; frame < count; frame++) {
    assert_equal(self->frames[frame],
                 counter_at(frame, 0) * (float)((frame < length) + (frame < self->callback_length)));
  }
  assert_equal(sluice_engine_destroy(engine), SLUICE_ERROR_INVALID_STATE);
  assert_ok(sluice_stream_destroy(written));
  assert_ok(sluice_stream_destroy(called));
  assert_ok(sluice_engine_destroy(engine));
  sluice_streamer_release(output.streamers[0]);
}

static void act(void *context, rng *random) {
  if (one_in(random, 12)) {
    bake(context, random);
  }
}

actor *baker_create(void) {
  baker *self = calloc(1, sizeof *self);
  assert_that(self != NULL, "no memory");
  self->actor = (actor){.act = act, .destroy_actor = free};
  return &self->actor;
}
