#include <pthread.h>

#include "base/arith.h"
#include "support/random.h"
#include "support/spy.h"

static sluice_engine *engine;
static test_rig rig;
static test_rig other;
static spy baked;

static void begin(void) {
  use_device(test_device());
  sluice_engine_config config;
  sluice_engine_config_init(&config);
  config.baking = true;
  assert_ok(sluice_engine_create(&config, &engine));
  spy_init(&baked);
  baked.pace = SLUICE_PACE_MUCH_LESS;
  assert_ok(use_spies(engine, false, &baked, NULL));
  rig_init(&rig, SLUICE_OUTPUT);
  rig_init(&other, SLUICE_OUTPUT);
  rig.config.engine = other.config.engine = engine;
}

static void finish(void) {
  rig_destroy(&rig);
  rig_destroy(&other);
  assert_ok(sluice_engine_destroy(engine));
  assert_released(&baked);
}

TEST(it_starts_stopped_outruns_real_time_and_ends_at_the_last_frame) {
  begin();
  rig_use_callback(&rig, SLUICE_PERFORMANCE_NONE);
  rig.config.frames_per_callback = 1001;
  rig.stop_at = INT64_C(1001) * 1000; /* 21 seconds. */
  rig_start(&rig);
  sleep_ms(20);
  assert_true(rig.calls == 0 && baked.opens == 0);
  assert_ok(sluice_engine_start(engine));
  assert_ok(sluice_engine_wait(engine, 20000 * MS));
  assert_equal(baked.frames, rig.stop_at);
  assert_spied(&baked, 0, 100000, 0);
  assert_equal(baked.closes, 1);
  assert_refused(sluice_engine_destroy(engine), SLUICE_ERROR_INVALID_STATE, "1 open streams");
  finish();
}

TEST(its_length_is_the_longest_streams_at_any_rate_and_speed) {
  static const struct {
    int32_t rate;
    int32_t frames;
    double speed;
  } CASES[] = {{48000, 1024, 1},   {48000, 1, 1},      {44100, 4411, 1}, {3000, 100, 1},
               {768000, 30000, 1}, {48000, 9000, 0.5}, {8000, 3000, 3}};
  for (int index = 0; index < COUNT_OF(CASES); index++) {
    begin();
    rig.config.sample_rate = CASES[index].rate;
    rig_start(&rig);
    rig_start(&other);
    sluice_stream_set_speed(rig.stream, CASES[index].speed);
    assert_equal(rig_write(&rig, CASES[index].frames), CASES[index].frames);
    rig_write(&other, 1);
    sluice_stream_request_stop(rig.stream);
    sluice_stream_request_stop(other.stream);
    assert_ok(sluice_engine_bake(engine, 0));
    assert_equal(baked.frames, ceil(CASES[index].frames / CASES[index].speed * 48000 / CASES[index].rate));
    finish();
  }
}

TEST(with_no_source_it_makes_an_empty_stream_and_it_can_be_run_again) {
  begin();
  assert_ok(sluice_engine_bake(engine, 0));
  assert_true(baked.closes == 1 && baked.frames == 0);
  rig_start(&rig);
  rig_write(&rig, 700);
  assert_refused(sluice_engine_bake(engine, 5 * MS), SLUICE_ERROR_TIMEOUT, "write more");
  assert_equal(sluice_engine_wait(engine, 0), SLUICE_ERROR_TIMEOUT);
  assert_ok(sluice_engine_stop(engine));
  rig_write(&rig, 700);
  sluice_stream_request_stop(rig.stream);
  assert_ok(sluice_engine_bake(engine, 0));
  assert_true(baked.closes == 3 && baked.frames == 1400);
  assert_spied(&baked, 0, 1400, 0);
  finish();
}

static int round_number;

static void *write_fitfully(void *argument) {
  test_rig *own = argument;
  rng random = rng_create(2 * round_number + (own == &rig));
  while (own->frames < 30000) {
    rig_write(own, rng_block(&random, (int32_t)min_i64(8000, 30000 - own->frames)));
    sleep_ms(rng_between(&random, 0, 9) == 0);
  }
  sluice_stream_request_stop(own->stream);
  return NULL;
}

TEST(it_gives_the_same_output_however_its_writers_are_timed_and_live_sound_goes_on) {
  static float first_output[RIG_SAMPLES];
  static test_rig live;
  for (round_number = 0; round_number < 4; round_number++) {
    begin();
    rig.config.sample_rate = 44100;
    rig_start(&rig);
    rig_start(&other);
    sluice_stream_set_speed(rig.stream, 0.8);
    rig_init(&live, SLUICE_OUTPUT);
    rig_use_callback(&live, SLUICE_PERFORMANCE_NONE);
    rig_start(&live);
    assert_ok(sluice_engine_start(engine));
    pthread_t writers[2];
    pthread_create(&writers[0], NULL, write_fitfully, &rig);
    pthread_create(&writers[1], NULL, write_fitfully, &other);
    play(5000);
    assert_ok(sluice_engine_wait(engine, INT64_MAX));
    pthread_join(writers[0], NULL);
    pthread_join(writers[1], NULL);

    assert_counter(0, 5000, 0);
    assert_equal(baked.frames, 40817);
    assert_equal(sluice_stream_get_xrun_count(rig.stream) + sluice_stream_get_xrun_count(other.stream), 0);
    if (round_number == 0) {
      memcpy(first_output, baked.samples, sizeof first_output);
    }
    assert_memory_equal(baked.samples, first_output, sizeof(float[40817][2]));
    rig_destroy(&live);
    finish();
  }
}

TEST(what_needs_a_device_is_refused) {
  begin();
  assert_refused(use_spies(engine, true, NULL, NULL), SLUICE_ERROR_ILLEGAL_ARGUMENT,
                 "only the default engine");
  rig.config.direction = SLUICE_INPUT;
  assert_refused(sluice_stream_open(&rig.config, &rig.stream), SLUICE_ERROR_ILLEGAL_ARGUMENT,
                 "uses the device");
  assert_refused(sluice_engine_bake(sluice_default_engine(), 0), SLUICE_ERROR_INVALID_STATE,
                 "keeps real time");
  finish();
  assert_equal(
      sluice_engine_create(&(sluice_engine_config){.sample_rate = 48000, .channel_count = 0, .baking = true},
                           &engine),
      SLUICE_ERROR_OUT_OF_RANGE);
  assert_equal(sluice_engine_start(engine), SLUICE_ERROR_NULL);
}

TEST(nothing_of_one_bake_is_heard_in_the_next_and_a_tiny_buffer_makes_no_difference) {
  begin();
  rig_start(&rig);
  rig_write(&rig, 600);
  assert_equal(sluice_engine_bake(engine, 0), SLUICE_ERROR_TIMEOUT);
  sluice_engine_stop(engine);
  rig_destroy(&rig);
  other.config.buffer_capacity_frames = 1;
  rig_start(&other);
  sluice_stream_set_speed(other.stream, 4);
  assert_equal(rig_write(&other, 12000), 12000);
  sluice_stream_request_stop(other.stream);
  assert_ok(sluice_engine_bake(engine, 0));
  assert_spied(&baked, 512, 1024, 0);
  assert_equal(baked.frames, 512 + 3000);
  finish();
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(it_starts_stopped_outruns_real_time_and_ends_at_the_last_frame),
      cmocka_unit_test(its_length_is_the_longest_streams_at_any_rate_and_speed),
      cmocka_unit_test(with_no_source_it_makes_an_empty_stream_and_it_can_be_run_again),
      cmocka_unit_test(it_gives_the_same_output_however_its_writers_are_timed_and_live_sound_goes_on),
      cmocka_unit_test(what_needs_a_device_is_refused),
      cmocka_unit_test(nothing_of_one_bake_is_heard_in_the_next_and_a_tiny_buffer_makes_no_difference),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
