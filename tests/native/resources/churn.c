/* Opening and closing, over and over, and up to the limit. */
#include <pthread.h>

#include "resources/resources.h"
#include "support/random.h"
#include "support/rig.h"
#include "support/shortage.h"

enum { CHURNERS = 2, HELD_AT_ONCE = 5, RING_FRAMES = 256 };

/* A stream, a sink, or neither. */
typedef struct handles {
  sluice_stream *stream;
  SbAudioSink sink;
} handles;

typedef struct churner {
  pthread_t thread;
  rng random;
  int opens_left;
  sluice_error refusal; /* The latest that a lost device does not explain. */
  _Atomic bool is_done;
} churner;

static float ring[2 * RING_FRAMES];

static sluice_callback_result keep_playing(sluice_stream *stream, void *frames, int32_t frame_count,
                                           void *context) {
  (void)stream, (void)frames, (void)frame_count, (void)context;
  return SLUICE_CONTINUE;
}

static void offer_ring(int *fill, int *offset, bool *playing, bool *ended, void *context) {
  (void)context;
  *fill = RING_FRAMES;
  *offset = 0;
  *playing = true;
  *ended = false;
}

static void ignore_report(int frames, void *context) {
  (void)frames, (void)context;
}

static SbAudioSink open_sink(int sample_rate) {
  return SbAudioSinkCreate(2, sample_rate, kSbMediaAudioSampleTypeFloat32,
                           kSbMediaAudioFrameStorageTypeInterleaved, (void *[]){ring}, RING_FRAMES,
                           offer_ring, ignore_report, NULL);
}

static handles open_any(rng *random) {
  handles made = {0};
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.sample_rate = rng_between(random, 0, 3) == 0 ? 24000 : 48000;
  if (rng_between(random, 0, 3) == 0) {
    made.sink = open_sink(config.sample_rate);
    return made;
  }
  config.direction = rng_between(random, 0, 2) == 0 ? SLUICE_INPUT : SLUICE_OUTPUT;
  config.on_data = rng_between(random, 0, 1) ? keep_playing : NULL;
  config.performance_mode =
      (sluice_performance_mode)rng_between(random, SLUICE_PERFORMANCE_NONE, SLUICE_PERFORMANCE_LOW_LATENCY);
  config.buffer_capacity_frames = RING_FRAMES;
  sluice_stream_open(&config, &made.stream);
  return made;
}

/* It takes a stream a random part of the way through a life. Whatever each call answers, nothing may leak. */
static void age(sluice_stream *stream, rng *random) {
  static sluice_result (*const LIFE[])(sluice_stream *) = {
      sluice_stream_request_start, sluice_stream_request_pause, sluice_stream_request_start,
      sluice_stream_request_stop,  sluice_stream_release,       sluice_stream_close};
  sluice_stream_write(stream, ring, RING_FRAMES, 0);
  sluice_stream_set_speed(stream, rng_between(random, 0, 15) == 0 ? 2 : 1);
  for (int step = 0, end = rng_between(random, 0, COUNT_OF(LIFE)); step < end; step++) {
    LIFE[step](stream);
  }
}

static void close_handles(handles *held) {
  sluice_stream_destroy(held->stream);
  SbAudioSinkDestroy(held->sink);
  *held = (handles){0};
}

static void *churn(void *context) {
  churner *self = context;
  handles held[HELD_AT_ONCE] = {0};
  while (self->opens_left > 0 && self->refusal.code == SLUICE_OK) {
    handles *place = &held[rng_between(&self->random, 0, HELD_AT_ONCE - 1)];
    close_handles(place);
    *place = open_any(&self->random);
    if (place->stream != NULL || place->sink != NULL) {
      self->opens_left--;
      age(place->stream, &self->random);
    } else if (sluice_last_error()->code != SLUICE_ERROR_DISCONNECTED) {
      self->refusal = *sluice_last_error();
    }
  }
  for (int index = 0; index < HELD_AT_ONCE; index++) {
    close_handles(&held[index]);
  }
  self->is_done = true;
  return NULL;
}

/* The calling thread does `meanwhile` over and over, until the others have opened and closed so many. */
static void churn_leaves_nothing(int open_count, void (*meanwhile)(rng *random)) {
  int blocks_before = blocks_in_use;
  assert_equal(threads_in_use, 0);
  rng random = rng_create(0);
  churner churners[CHURNERS];
  for (int index = 0; index < CHURNERS; index++) {
    churners[index] = (churner){.random = rng_create(1 + index), .opens_left = open_count / CHURNERS};
    assert_equal(pthread_create(&churners[index].thread, NULL, churn, &churners[index]), 0);
  }
  for (churner *each = churners; each < churners + CHURNERS; each++) {
    while (!each->is_done) {
      meanwhile(&random);
    }
    pthread_join(each->thread, NULL);
  }
  for (churner *each = churners; each < churners + CHURNERS; each++) {
    assert_string_equal(each->refusal.message, "");
  }
  seconds_skipped += 2; /* A spare poller thread stays for one second. */
  wait_until(threads_in_use == 0);
  assert_equal(blocks_in_use, blocks_before);
}

static void wait_a_millisecond(rng *random) {
  (void)random;
  sleep_ms(1);
}

static void disturb_device(rng *random) {
  int32_t choice = rng_between(random, 0, 9);
  if (choice == 0) {
    sluice_null_device_fail(NULL);
    sluice_null_device_resume();
  } else if (choice == 1) {
    sluice_null_device_suspend();
  } else {
    sluice_null_device_resume();
  }
  if (sluice_null_device_advance(128) != SLUICE_OK) {
    wait_a_millisecond(random); /* The device runs in real time. */
  }
}

static void assert_a_stream_plays(void) {
  static test_rig rig;
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig_start(&rig);
  rig_write(&rig, 500);
  play(500);
  assert_counter(0, 500, 0);
  rig_destroy(&rig);
}

TEST(churn_leaves_nothing_behind_before_the_device_has_ever_started) {
  sluice_null_device_suspend();
  churn_leaves_nothing(200, wait_a_millisecond);
}

TEST(churn_leaves_nothing_behind_as_the_device_comes_and_goes_in_real_time) {
  churn_leaves_nothing(200, disturb_device);
  assert_equal(sluice_device_get_status().state, SLUICE_DEVICE_IDLE);
}

TEST(churn_leaves_nothing_behind_between_and_within_blocks) {
  use_device(test_device());
  churn_leaves_nothing(1000, disturb_device);
  assert_a_stream_plays();
}

TEST(every_stream_up_to_the_limit_is_heard_and_the_next_is_refused_until_one_closes) {
  sluice_stream *streams[SLUICE_MAX_STREAMS];
  sluice_stream *extra = NULL;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.buffer_capacity_frames = RING_FRAMES;
  use_device(test_device());
  for (int index = 0; index < SLUICE_MAX_STREAMS; index++) {
    assert_ok(sluice_stream_open(&config, &streams[index]));
  }
  int blocks_before = blocks_in_use;
  assert_refused(sluice_stream_open(&config, &extra), SLUICE_ERROR_NO_FREE_HANDLES,
                 "128 streams are open, which is the limit; close one first");
  assert_null(extra);
  assert_null(open_sink(48000));
  assert_equal(sluice_last_error()->code, SLUICE_ERROR_NO_FREE_HANDLES);
  assert_equal(blocks_in_use, blocks_before);
  assert_ok(sluice_stream_destroy(streams[64]));
  assert_ok(sluice_stream_open(&config, &streams[64]));

  /* Each sounds in one frame, which is its own. */
  for (int index = 0; index < SLUICE_MAX_STREAMS; index++) {
    float frames[SLUICE_MAX_STREAMS][2] = {0};
    make_counter(sluice_stream_get_config(streams[index]), frames[index], index, 1);
    assert_equal(sluice_stream_write(streams[index], frames, SLUICE_MAX_STREAMS, 0), SLUICE_MAX_STREAMS);
    assert_ok(sluice_stream_request_start(streams[index]));
  }
  play(SLUICE_MAX_STREAMS);
  assert_counter(0, SLUICE_MAX_STREAMS, 0);
  for (int index = 0; index < SLUICE_MAX_STREAMS; index++) {
    assert_ok(sluice_stream_destroy(streams[index]));
  }
}

int run_churn_tests(void) {
  const struct CMUnitTest churn_tests[] = {
      cmocka_unit_test(churn_leaves_nothing_behind_before_the_device_has_ever_started),
      cmocka_unit_test(churn_leaves_nothing_behind_as_the_device_comes_and_goes_in_real_time),
      cmocka_unit_test(churn_leaves_nothing_behind_between_and_within_blocks),
      cmocka_unit_test(every_stream_up_to_the_limit_is_heard_and_the_next_is_refused_until_one_closes),
  };
  return cmocka_run_group_tests(churn_tests, NULL, NULL);
}
