/* Chains, streamers and engines on a system that is short of memory or threads. */
#include "support/shortage.h"
#include "support/collector.h"

/* Each step is skipped or fails harmlessly once one before it has failed. Returns: the frames baked. */
static int32_t bake_everything(void) {
  static float frames[2000];
  sluice_chunk input = counter_chunk(sluice_raw_format(SLUICE_SAMPLE_S16, 8000, 2), 0, 800);
  sluice_source *source = sluice_memory_source_create(input.format, input.data, input.size);
  sluice_filter *chain =
      sluice_chain_create(&(sluice_chain_config){{.sample_rate = 16000}, .quality = SLUICE_QUALITY_LOW});
  sluice_output output;
  sluice_output_init(&output);
  sluice_streamer *streamer = output.streamers[0] =
      sluice_memory_streamer_create(&(sluice_streamer_config){.channel_count = 1});
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  sluice_stream *stream = NULL;
  sluice_sink *sink = NULL;
  bool is_baked =
      !sluice_chain_append(chain, sluice_stretch_filter_create(2)) &&
      !sluice_engine_create(&(sluice_engine_config){.sample_rate = 24000, .channel_count = 2, .baking = true},
                            &config.engine) &&
      !sluice_engine_set_output(config.engine, &output) && !sluice_stream_open(&config, &stream) &&
      !sluice_stream_set_speed(stream, 2) && (sink = sluice_stream_sink_create(stream)) != NULL &&
      !sluice_stream_request_start(stream) && !sluice_engine_start(config.engine) &&
      !sluice_transfer_through(source, chain, sink) && !sluice_engine_wait(config.engine, INT64_MAX);
  int32_t count = is_baked && !sluice_streamer_get_report(streamer, NULL)
                      ? sluice_memory_streamer_read(streamer, frames, 2000)
                      : 0;
  sluice_sink_destroy(sink);
  sluice_stream_destroy(stream);
  sluice_engine_destroy(config.engine);
  sluice_streamer_release(streamer);
  sluice_filter_destroy(chain);
  sluice_source_destroy(source);
  return count;
}

TEST(each_allocation_may_fail) {
  int allowed = 0;
  for (int32_t frames = 0; frames == 0; allowed++) {
    allocations_to_allow = allowed;
    frames = bake_everything();
    allocations_to_allow = -1;
    assert_true(frames == 0 || frames == 600);
  }
  assert_true(allowed > 30);
}

TEST(with_no_thread_an_engine_stays_stopped) {
  sluice_engine *engine = NULL;
  assert_ok(sluice_engine_create(
      &(sluice_engine_config){.sample_rate = 48000, .channel_count = 2, .baking = false}, &engine));
  refuse_threads = true;
  assert_refused(sluice_engine_start(engine), SLUICE_ERROR_UNAVAILABLE, "could not start a thread");
  refuse_threads = false;
  assert_ok(sluice_engine_wait(engine, 0));
  assert_ok(sluice_engine_destroy(engine));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_allocation_may_fail),
      cmocka_unit_test(with_no_thread_an_engine_stays_stopped),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
