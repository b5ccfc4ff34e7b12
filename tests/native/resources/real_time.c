/* The audio thread never allocates, frees, locks, sleeps or waits. Each test also shows, by the sound or by
 * the counts, that it went down the paths that it names. */
#include <time.h>

#include "base/system.h"
#include "resources/resources.h"
#include "support/real_time_check.h"
#include "support/spy.h"

#define TIMEOUT_NS (10 * MS) /* Enough to make a call wait, on any other thread. */

static test_rig host; /* Its low-latency callback makes the calls. */
static test_rig output;
static test_rig input;
static test_client client;
static void (*pending_call)(void);

static int begin(void **state) {
  (void)state;
  use_device(test_device());
  take_real_time_violation();
  rig_init(&host, SLUICE_OUTPUT);
  rig_init(&output, SLUICE_OUTPUT);
  rig_init(&input, SLUICE_INPUT);
  return 0;
}

static int end(void **state) {
  (void)state;
  rig_destroy(&host);
  rig_destroy(&output);
  rig_destroy(&input);
  play(FADE_LIMIT);
  assert_string_equal(take_real_time_violation(), "none");
  return 0;
}

static void run_pending_call(test_rig *rig) {
  (void)rig;
  if (pending_call != NULL && is_in_real_time_code()) {
    pending_call();
    pending_call = NULL;
  }
}

static void start_host(void) {
  rig_use_callback(&host, SLUICE_PERFORMANCE_LOW_LATENCY);
  host.in_callback = run_pending_call;
  rig_open(&host);
  assert_ok(sluice_stream_set_volume(host.stream, 0));
  rig_start(&host);
}

static void on_audio_thread(void (*function)(void)) {
  pending_call = function;
  play(128);
  assert_true(pending_call == NULL);
}

static void *volatile memory;

static void allocate(void) {
  memory = malloc(1);
}

static void release(void) {
  free(memory);
}

static void lock(void) {
  (void)sluice_device_get_status();
}

static void sleep_briefly(void) {
  sleep_ms(0);
}

static void await_signal(void) {
  sluice_sleep(1);
}

TEST(the_check_catches_each_kind_of_call) {
  static const struct {
    void (*commit)(void);
    const char *name;
  } OFFENCES[] = {{allocate, "malloc"},
                  {release, "free"},
                  {lock, "pthread_mutex_lock"},
                  {sleep_briefly, "nanosleep"},
                  {await_signal, "syscall"}};
  start_host();
  for (int index = 0; index < COUNT_OF(OFFENCES); index++) {
    on_audio_thread(OFFENCES[index].commit);
    assert_string_equal(take_real_time_violation(), OFFENCES[index].name);
  }
}

static bool is_sounding(void) {
  return played(frames_played() - 1, 0) != 0;
}

static void play_through_a_life(void) {
  rig_start(&output);
  rig_write(&output, 1000);
  play(500);
  assert_true(is_sounding());
  assert_ok(sluice_stream_set_volume(output.stream, 0.5));
  assert_ok(sluice_stream_request_pause(output.stream));
  play(500);
  assert_false(is_sounding());
  rig_start(&output);
  play(1000);
  assert_equal(sluice_stream_get_xrun_count(output.stream), 1);

  assert_ok(sluice_stream_set_speed(output.stream, 2));
  rig_write(&output, 6000);
  assert_ok(sluice_stream_request_stop(output.stream));
  play(2000);
  sluice_null_device_suspend();
  sluice_null_device_resume();
  play(128);
  assert_true(is_sounding());
  rig_destroy(&output);
  play(FADE_LIMIT);
  assert_false(is_sounding());
}

TEST(mixing_resampling_stretching_fades_and_underruns) {
  static const struct {
    sluice_sample_format format;
    int32_t sample_rate;
    int32_t channel_count;
  } KINDS[] = {{SLUICE_SAMPLE_F32, 48000, 2}, {SLUICE_SAMPLE_S16, 44100, 1}, {SLUICE_SAMPLE_S24, 48001, 6}};
  for (int index = 0; index < COUNT_OF(KINDS); index++) {
    rig_init(&output, SLUICE_OUTPUT);
    output.config.format = KINDS[index].format;
    output.config.sample_rate = KINDS[index].sample_rate;
    output.config.channel_count = KINDS[index].channel_count;
    output.config.buffer_capacity_frames = 6000;
    play_through_a_life();
  }
}

TEST(capture_overruns_and_callbacks_that_stop_their_streams) {
  rig_init(&host, SLUICE_INPUT);
  rig_use_callback(&host, SLUICE_PERFORMANCE_LOW_LATENCY);
  rig_use_callback(&output, SLUICE_PERFORMANCE_LOW_LATENCY);
  output.config.frames_per_callback = 100;
  host.stop_at = output.stop_at = 1000;
  input.config.sample_rate = 16000;
  input.config.channel_count = 1;
  input.config.buffer_capacity_frames = 1;
  rig_start(&host);
  rig_start(&output);
  rig_start(&input);
  feed_counter(0, 1500);
  play(1500);
  assert_recorded(&host, 0, 1000, 0);
  assert_counter(0, 1000, 0);
  assert_state(host, STOPPED);
  assert_state(output, STOPPED);
  assert_equal(sluice_stream_get_xrun_count(input.stream), 1);
}

TEST(sinks_taps_a_new_format_and_a_stopped_engine) {
  static spy tap;
  spy_init(&tap);
  client_init(&client);
  client.config.storage_type = kSbMediaAudioFrameStorageTypePlanar;
  client_open(&client);
  assert_ok(use_spies(sluice_default_engine(), true, &tap, NULL));
  play(500);
  assert_spied(&tap, 0, 500, 0);

  sluice_null_device_config device = test_device();
  device.sample_rate = 96000;
  device.block_frames = 1000;
  use_device(device);
  play(1000);
  assert_true(is_sounding() && tap.frames > 900);
  assert_ok(sluice_engine_stop(sluice_default_engine()));
  play(1000);
  assert_false(is_sounding());
  assert_ok(use_spies(sluice_default_engine(), true, NULL, NULL));
  assert_ok(sluice_engine_start(sluice_default_engine()));
  client_close(&client);
}

static sluice_fifo *fifo;
static sluice_latency_tuner *tuner;
static sluice_duplex *duplex;
static sluice_sink *renderer;

static void relay(void) {
  float frames[2 * 1000];
  assert_equal(sluice_stream_read(input.stream, frames, 1000, TIMEOUT_NS), 128);
  assert_equal(sluice_fifo_write(fifo, frames, 128), 128);
  assert_equal(sluice_fifo_read(fifo, frames, 1000), 128);
  assert_ok(sluice_latency_tuner_tune(tuner));
  assert_equal(sluice_stream_write(output.stream, frames, 1000, TIMEOUT_NS), 256);
  assert_ok(sluice_stream_start(output.stream, TIMEOUT_NS));
}

static void ask_and_adjust(void) {
  sluice_stream *stream = output.stream;
  sluice_timestamp stamp;
  double number = 0;
  assert_ok(sluice_stream_get_timestamp_on_clock(stream, CLOCK_BOOTTIME, &stamp));
  assert_ok(sluice_stream_get_latency_ms(stream, &number));
  assert_ok(sluice_stream_sink_get_time(renderer, &number));
  assert_ok(sluice_stream_get_error(stream)->code);
  assert_equal(sluice_stream_get_available_frames(stream), 128);
  assert_equal(sluice_stream_wait_for_available_frames(stream, 200, TIMEOUT_NS), SLUICE_ERROR_TIMEOUT);
  assert_equal(sluice_stream_wait_for_state_change(stream, SLUICE_STREAM_STARTED, NULL, TIMEOUT_NS),
               SLUICE_ERROR_TIMEOUT);
  assert_equal(sluice_stream_set_buffer_size(stream, 512), 512);
  assert_ok(sluice_stream_set_volume(stream, 0.5));
  assert_ok(sluice_stream_set_speed(host.stream, 1));
  assert_ok(sluice_stream_pause(stream, TIMEOUT_NS));
  assert_ok(sluice_stream_stop(input.stream, TIMEOUT_NS));
  assert_ok(sluice_starboard_set_volume(client.sink, 0.5));
  assert_ok(sluice_starboard_set_playback_rate(client.sink, 0));
  assert_equal(sluice_starboard_get_underrun_count(client.sink), 0);
}

static void flush_and_destroy(void) {
  assert_ok(sluice_stream_flush(output.stream, TIMEOUT_NS));
  assert_ok(sluice_stream_sink_stop(renderer));
  rig_destroy(&output);
  rig_destroy(&host);
}

TEST(all_that_a_low_latency_callback_may_call) {
  output.config.show_starting = true;
  rig_open(&output);
  rig_start(&input);
  start_host();
  client_init(&client);
  client.playing = false;
  client_open(&client);
  renderer = sluice_stream_sink_create(output.stream);
  assert_ok(sluice_fifo_create(&(sluice_fifo_config){.item_bytes = 8, .capacity = 200}, &fifo));
  assert_ok(sluice_latency_tuner_create(output.stream, 0, &tuner));
  feed_counter(0, 128);

  on_audio_thread(relay);
  assert_counter(0, 128, 0);
  on_audio_thread(ask_and_adjust);
  play(FADE_LIMIT);
  on_audio_thread(flush_and_destroy);

  sluice_latency_tuner_destroy(tuner);
  sluice_fifo_destroy(fifo);
  sluice_sink_destroy(renderer);
  client_close(&client);
}

static sluice_callback_result copy_through(const void *from, int32_t from_count, void *to, int32_t to_count,
                                           void *context) {
  (void)to_count, (void)context;
  memcpy(to, from, (size_t)from_count * sizeof(float[2]));
  return SLUICE_CONTINUE;
}

static sluice_callback_result run_duplex(sluice_stream *stream, void *frames, int32_t frame_count,
                                         void *context) {
  (void)stream, (void)context;
  return sluice_duplex_process(duplex, frames, frame_count);
}

static sluice_duplex_config open_duplex(void) {
  output.config.on_data = run_duplex;
  output.config.performance_mode = SLUICE_PERFORMANCE_LOW_LATENCY;
  rig_open(&output);
  rig_open(&input);
  duplex = sluice_duplex_create();
  return (sluice_duplex_config){.input = input.stream, .output = output.stream, .on_both = copy_through};
}

static void stop_duplex(void) {
  assert_ok(sluice_duplex_stop(duplex));
}

TEST(full_duplex) {
  sluice_duplex_config config = open_duplex();
  assert_ok(sluice_duplex_start(duplex, &config));
  feed_counter(0, 7000);
  play(7000);
  assert_counter(6500, 7000, 6500);
  start_host();
  on_audio_thread(stop_duplex);
  play(FADE_LIMIT);
  assert_state(output, STOPPED);
  sluice_duplex_destroy(duplex);
}

static void ask_too_much(void) {
  const sluice_result refused = SLUICE_ERROR_INVALID_STATE;
  sluice_duplex_config config = {.input = input.stream, .output = output.stream, .on_both = copy_through};
  sluice_stream *stream = NULL;
  sluice_engine *engine = NULL;
  assert_refused(sluice_stream_open(&output.config, &stream), refused, "audio thread");
  assert_refused(sluice_stream_release(output.stream), refused, "audio thread");
  assert_refused(sluice_stream_close(output.stream), refused, "audio thread");
  assert_refused(sluice_stream_set_speed(output.stream, 2), refused, "audio thread");
  assert_refused(sluice_duplex_start(duplex, &config), refused, "audio thread");
  assert_refused(sluice_stream_request_stop(host.stream), refused, "its own stream");
  assert_refused(
      sluice_engine_create(&(sluice_engine_config){.sample_rate = 48000, .channel_count = 2, .baking = true},
                           &engine),
      refused, "audio thread");
  assert_refused(sluice_engine_stop(sluice_stream_get_config(host.stream)->engine), refused, "callback");
  assert_refused(sluice_stream_set_volume(output.stream, 1.5), SLUICE_ERROR_OUT_OF_RANGE, "1.5");

  assert_false(SbAudioSinkIsValid(sluice_starboard_create(&client.config)));
  assert_refused(sluice_last_error()->code, refused, "create a sink on the audio thread");
  assert_refused(sluice_starboard_get_error(client.sink).code, refused, "error on the audio thread");
  SbAudioSinkDestroy(client.sink);
  assert_refused(sluice_last_error()->code, refused, "destroy a sink on the audio thread");
}

TEST(what_a_low_latency_callback_may_not_call_is_refused_before_it_does_harm) {
  open_duplex();
  start_host();
  client_init(&client);
  client_open(&client);
  on_audio_thread(ask_too_much);
  play(128);
  assert_true(is_sounding());
  client_close(&client);
  sluice_duplex_destroy(duplex);
}

#define watched(test) cmocka_unit_test_setup_teardown(test, begin, end)

int run_real_time_tests(void) {
  const struct CMUnitTest real_time_tests[] = {
      watched(the_check_catches_each_kind_of_call),
      watched(mixing_resampling_stretching_fades_and_underruns),
      watched(capture_overruns_and_callbacks_that_stop_their_streams),
      watched(sinks_taps_a_new_format_and_a_stopped_engine),
      watched(all_that_a_low_latency_callback_may_call),
      watched(full_duplex),
      watched(what_a_low_latency_callback_may_not_call_is_refused_before_it_does_harm),
  };
  return cmocka_run_group_tests(real_time_tests, NULL, NULL);
}
