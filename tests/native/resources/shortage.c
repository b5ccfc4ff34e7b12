/* Each allocation fails in turn: once, and then for good. A call that fails must say that memory ran out, and
 * must work when it is made again. The sound must then be right, and nothing may be left on the heap. */
#include "support/shortage.h"

#include "player/player.h"
#include "resources/resources.h"
#include "support/collector.h"

static int refusals_answered;

/* Ends the shortage, once it has explained a failure. */
static void expect_no_memory(const sluice_error *error, const char *call) {
  assert_that(allocations_refused > refusals_answered && strstr(error->message, "no memory") != NULL &&
                  (error->code == SLUICE_ERROR_NO_MEMORY || error->code == SLUICE_ERROR_NULL),
              "%s gave %d: %s", call, error->code, error->message);
  allocations_to_allow = -1;
  refusals_answered = allocations_refused;
}

#define retry(call)                                                                                          \
  while ((call) != SLUICE_OK) {                                                                              \
    expect_no_memory(sluice_last_error(), #call);                                                            \
  }

#define retry_create(made, call) retry(((made) = (call)) == NULL)

static void fail_each_allocation_of(void (*scenario)(void)) {
  int blocks_before = blocks_in_use;
  for (int brief = 0; brief <= 1; brief++) {
    shortage_is_brief = brief;
    int allowed = 0;
    do {
      allocations_refused = refusals_answered = 0;
      allocations_to_allow = allowed++;
      scenario();
      allocations_to_allow = -1;
      assert_equal(refusals_answered, allocations_refused);
      assert_equal(blocks_in_use, blocks_before);
    } while (allocations_refused > 0);
    assert_true(allowed > 1);
  }
}

static sluice_null_device_config small_device(int32_t sample_rate) {
  sluice_null_device_config device = test_device();
  device.sample_rate = sample_rate;
  device.block_frames = 512;
  device.record_frames = device.feed_frames = 1024;
  return device;
}

/* No allocation fails in this. */
static void swap_device(int32_t sample_rate) {
  int allowed = atomic_exchange(&allocations_to_allow, -1);
  use_device(small_device(sample_rate));
  allocations_to_allow = allowed;
}

static sluice_filter *make_filter(int number) {
  switch (number) {
  case 0:
    return sluice_linear_filter_create();
  case 1:
    return sluice_channel_filter_create(2, false);
  case 2:
    return sluice_rate_filter_create(6000, SLUICE_QUALITY_LOW);
  case 3:
    return sluice_raw_filter_create(SLUICE_SAMPLE_S32);
  case 4:
    return sluice_stretch_filter_create(1);
  default:
    return sluice_gain_filter_create(2);
  }
}

static collector collected;

static sluice_result run_chain(sluice_filter *chain) {
  sluice_chunk chunk = counter_chunk(sluice_raw_format(SLUICE_SAMPLE_S16, 3000, 1), 0, 100);
  sluice_source *source = sluice_memory_source_create(chunk.format, chunk.data, chunk.size);
  collector_init(&collected);
  sluice_result result =
      source == NULL ? sluice_last_error()->code : sluice_transfer_through(source, chain, &collected.sink);
  sluice_source_destroy(source);
  return result;
}

static void chain_every_filter(void) {
  sluice_filter *chain = NULL;
  retry_create(chain, sluice_chain_create(&(sluice_chain_config){
                          sluice_raw_format(SLUICE_SAMPLE_S24, 12000, 1), .quality = SLUICE_QUALITY_LOW}));
  for (int number = 0; number < 6; number++) {
    retry(sluice_chain_append(chain, make_filter(number)));
  }
  retry(run_chain(chain));
  assert_equal(collected.frames, 400);
  assert_equal(collected.time_count, 1);
  assert_near(collected.samples[200], 2 * counter_at(50, 0), 2e-5);
  sluice_filter_destroy(chain);
}

TEST(filters_and_the_chain) {
  fail_each_allocation_of(chain_every_filter);
}

static void stream_chunks(void) {
  float frames[400];
  sluice_streamer *streamer = NULL;
  sluice_sink *sink = NULL;
  sluice_chunk chunk = counter_chunk(sluice_raw_format(SLUICE_SAMPLE_S16, 3000, 1), 0, 100);
  chunk.has_time = chunk.end_of_stream = true;
  retry_create(streamer, sluice_memory_streamer_create(&(sluice_streamer_config){
                             SLUICE_SAMPLE_F32, .sample_rate = 12000, .channel_count = 1}));
  retry_create(sink, sluice_streamer_sink_create(streamer, SLUICE_QUALITY_LOW));
  retry(sluice_sink_process(sink, &chunk));
  if (sluice_streamer_get_report(streamer, NULL) == SLUICE_OK) {
    assert_equal(sluice_memory_streamer_read(streamer, frames, 400), 400);
    assert_near(frames[200], counter_at(50, 0), 1e-5);
  } else {
    expect_no_memory(sluice_last_error(), "the streamer"); /* Its failure is permanent. */
  }
  sluice_sink_destroy(sink);
  sluice_streamer_release(streamer);

  retry_create(streamer, sluice_null_streamer_create(NULL));
  sluice_streamer_release(streamer);
  retry_create(streamer, sluice_wav_streamer_create("never opened.wav", NULL));
  sluice_streamer_release(streamer);
}

TEST(streamers_and_their_sink) {
  fail_each_allocation_of(stream_chunks);
}

/* A whole check makes hundreds of allocations, and is slow. The first few are one of each kind. */
TEST(the_checker_does_not_blame_a_filter_for_a_shortage) {
  sluice_filter_check_config config;
  sluice_filter_check_config_init(&config);
  for (int allowed = 0; allowed < 4; allowed++) {
    sluice_filter *filter = sluice_gain_filter_create(1);
    allocations_to_allow = allowed;
    sluice_result result = sluice_filter_check(filter, &config);
    allocations_to_allow = -1;
    assert_refused(result, SLUICE_ERROR_NO_MEMORY, "no memory");
    sluice_filter_destroy(filter);
  }
}

static test_rig output;
static test_rig input;

static void open_pair(void) {
  input.config.buffer_capacity_frames = output.config.buffer_capacity_frames = 1024;
  retry(sluice_stream_open(&output.config, &output.stream));
  retry(sluice_stream_open(&input.config, &input.stream));
}

static void relay_through_adapters(void) {
  sluice_source *source = NULL;
  sluice_sink *sink = NULL;
  sluice_fifo *fifo = NULL;
  sluice_latency_tuner *tuner = NULL;
  swap_device(48000);
  rig_init(&output, SLUICE_OUTPUT);
  rig_init(&input, SLUICE_INPUT);
  input.config.format = SLUICE_SAMPLE_S16;
  open_pair();
  retry(sluice_stream_set_speed(output.stream, 2));
  assert_ok(sluice_stream_set_speed(output.stream, 1));
  retry(sluice_latency_tuner_create(output.stream, 0, &tuner));
  retry(sluice_fifo_create(&(sluice_fifo_config){.item_bytes = 1, .capacity = 1}, &fifo));
  retry_create(source, sluice_stream_source_create(input.stream));
  retry_create(sink, sluice_stream_sink_create(output.stream));

  rig_start(&input);
  feed_counter(0, 512);
  play(512);
  sluice_chunk chunk;
  assert_ok(sluice_source_get_chunk(source, &chunk));
  retry(sluice_sink_process(sink, &chunk));
  play(512);
  assert_counter(512, 1024, 0);

  sluice_sink_destroy(sink);
  sluice_source_destroy(source);
  sluice_fifo_destroy(fifo);
  sluice_latency_tuner_destroy(tuner);
  rig_destroy(&output);
  rig_destroy(&input);
}

TEST(streams_and_what_is_built_on_them) {
  fail_each_allocation_of(relay_through_adapters);
}

static sluice_callback_result stop_both(const void *from, int32_t from_count, void *to, int32_t to_count,
                                        void *context) {
  (void)from, (void)from_count, (void)to, (void)to_count, (void)context;
  return SLUICE_STOP;
}

static void start_duplex(void) {
  sluice_duplex *duplex = NULL;
  swap_device(48000);
  rig_init(&output, SLUICE_OUTPUT);
  rig_init(&input, SLUICE_INPUT);
  rig_use_callback(&output, SLUICE_PERFORMANCE_LOW_LATENCY);
  open_pair();
  retry_create(duplex, sluice_duplex_create());
  retry(sluice_duplex_start(
      duplex, &(sluice_duplex_config){.input = input.stream, .output = output.stream, .on_both = stop_both}));
  play(100);
  assert_counter(0, 100, 0);
  assert_equal(sluice_stream_get_available_frames(input.stream), 100);
  rig_destroy(&output);
  rig_destroy(&input);
  sluice_duplex_destroy(duplex);
}

TEST(a_duplex) {
  fail_each_allocation_of(start_duplex);
}

/* Through a change of format, a stream either plays on or is disconnected with the reason. A streamer loses
 * frames, and counts them, until there is memory again. */
static void change_format(void) {
  sluice_engine *engine = sluice_default_engine();
  sluice_output outputs;
  sluice_output_init(&outputs);
  outputs.use_device = true;
  outputs.buffer_ms = 20;
  swap_device(48000);
  rig_init(&output, SLUICE_OUTPUT);
  rig_use_callback(&output, SLUICE_PERFORMANCE_LOW_LATENCY);
  retry(sluice_stream_open(&output.config, &output.stream));
  retry_create(outputs.streamers[0],
               sluice_null_streamer_create(&(sluice_streamer_config){.channel_count = 1}));
  retry(sluice_engine_set_output(engine, &outputs));
  assert_ok(sluice_engine_stop(engine));
  retry(sluice_engine_start(engine));
  rig_start(&output);

  swap_device(96000);
  play(512);
  const sluice_error *error = sluice_stream_get_error(output.stream);
  if (error->code == SLUICE_OK) {
    assert_near(played(400, 0), counter_at(200, 0), 1e-5);
  } else {
    expect_no_memory(error, "the stream");
    assert_silence(0, 512);
  }
  allocations_to_allow = -1;
  refusals_answered = allocations_refused;
  play(512);

  sluice_streamer_status status;
  sluice_streamer_report report;
  assert_ok(sluice_engine_get_streamer_status(engine, outputs.streamers[0], &status));
  assert_ok(sluice_streamer_get_report(outputs.streamers[0], &report));
  assert_true(report.frame_count > 0);
  assert_near(report.frame_count + status.frames_lost, 512, 64); /* The resampler holds the rest. */
  sluice_streamer_release(outputs.streamers[0]);
  outputs.streamers[0] = NULL;
  assert_ok(sluice_engine_set_output(engine, &outputs));
  rig_destroy(&output);
}

TEST(the_engines_outputs_and_a_change_of_the_devices_format) {
  fail_each_allocation_of(change_format);
}

/* The package's JavaScript words these failures. */
static void end_shortage(void) {
  assert_true(allocations_refused > refusals_answered);
  allocations_to_allow = -1;
  refusals_answered = allocations_refused;
}

static void play_for_the_package(void) {
  static sluice_mixer mixer;
  float frames[400];
  sluice_player_config config = {.sample_rate = 3000,
                                 .channel_count = 1,
                                 .quality = SLUICE_QUALITY_LOW,
                                 .capacity = 400,
                                 .device_rate = 6000,
                                 .device_channels = 1};
  sluice_player *player = NULL;
  while ((player = sluice_player_open(&mixer, &config)) == NULL) {
    end_shortage();
  }
  while (!sluice_player_set_speed(player, 2)) {
    end_shortage();
  }
  assert_true(sluice_player_set_speed(player, 1));
  for (int32_t frame = 0; frame < 400; frame++) {
    frames[frame] = counter_at(frame, 0);
  }
  sluice_player_write(player, SLUICE_SAMPLE_F32, frames, 400);
  sluice_mixer_render(&mixer, &(sluice_block){{frames, 400, 1}, 400, 6000, 0});
  assert_near(frames[300], counter_at(150, 0), 2e-5);
  sluice_player_close(player);
}

TEST(the_packages_player) {
  fail_each_allocation_of(play_for_the_package);
}

static void reconfigure(void) {
  sluice_null_device_config device = small_device(48000);
  retry(sluice_null_device_configure(&device));
  feed_counter(0, device.feed_frames);
}

TEST(the_null_device) {
  reconfigure();
  fail_each_allocation_of(reconfigure);
}

int run_shortage_tests(void) {
  const struct CMUnitTest shortage_tests[] = {
      cmocka_unit_test(filters_and_the_chain),
      cmocka_unit_test(streamers_and_their_sink),
      cmocka_unit_test(the_checker_does_not_blame_a_filter_for_a_shortage),
      cmocka_unit_test(streams_and_what_is_built_on_them),
      cmocka_unit_test(a_duplex),
      cmocka_unit_test(the_engines_outputs_and_a_change_of_the_devices_format),
      cmocka_unit_test(the_packages_player),
      cmocka_unit_test(the_null_device),
  };
  return cmocka_run_group_tests(shortage_tests, NULL, NULL);
}
