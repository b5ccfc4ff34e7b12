/* prebuffer_ms and live_delay_ms: when a written sound starts, and how far behind its writer it stays. */
#include <pthread.h>

#include "support/random.h"
#include "support/rig.h"

/* A low rate keeps long tests quick, and lets the counter last for ten seconds. */
enum { RATE = 3000, BLOCK = 30, DELAY_MS = 100, DELAY = 300, PACKET = 60, FADE = 12, LATENCY = 600 };

static test_rig rig;

static void init_output(int32_t prebuffer_ms, int32_t live_delay_ms) {
  sluice_null_device_config device = test_device();
  device.sample_rate = RATE;
  device.block_frames = BLOCK;
  device.latency_frames = LATENCY;
  use_device(device);
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.quality = SLUICE_QUALITY_HIGH;
  rig.config.prebuffer_ms = prebuffer_ms;
  rig.config.live_delay_ms = live_delay_ms;
}

static void write_all(int32_t frame_count) {
  assert_equal(rig_write(&rig, frame_count), frame_count);
}

/* The next `wait` frames are silent, and the counter from `first` to `end` follows, after any fade-in. */
static void assert_plays_after(int32_t wait, int32_t first, int32_t end, int32_t fade) {
  int32_t start = frames_played() + wait;
  play(wait + end - first);
  assert_silence(start - wait, start);
  assert_counter(start + fade, frames_played(), first + fade);
}

/* Returns: the frame of the counter that a resampled stream played at this frame of the device. */
static double counter_frame_at(int32_t frame) {
  return played(frame, 0) * 32768.0 - 1;
}

TEST(a_sound_starts_when_its_prebuffer_is_full_and_then_rides_out_a_late_write) {
  init_output(DELAY_MS, 0);
  rig_start(&rig);
  play(RATE);
  write_all(DELAY - 1);
  play(2 * BLOCK);
  assert_silence(0, frames_played());
  write_all(1);
  assert_plays_after(0, 0, DELAY - BLOCK, 0);
  write_all(PACKET);
  assert_plays_after(0, DELAY - BLOCK, DELAY + PACKET, 0);
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
  rig_destroy(&rig);
}

TEST(a_short_sound_waits_no_longer_than_the_prebuffer_and_not_at_all_after_a_stop) {
  init_output(DELAY_MS - 5, 0);
  rig_start(&rig);
  write_all(PACKET);
  assert_ok(sluice_stream_request_stop(rig.stream));
  assert_plays_after(0, 0, PACKET, 0);
  play(BLOCK);
  assert_state(rig, STOPPED);
  rig_start(&rig);
  write_all(PACKET);
  assert_plays_after(DELAY, PACKET, 2 * PACKET, 0);
  rig_destroy(&rig);
}

TEST(a_flush_begins_a_new_prebuffer_and_a_pause_does_not) {
  init_output(DELAY_MS - 5, 0);
  rig_start(&rig);
  write_all(DELAY);
  assert_plays_after(0, 0, 5 * BLOCK, 0);
  assert_ok(sluice_stream_request_pause(rig.stream));
  play(2 * BLOCK);
  rig_start(&rig);
  assert_plays_after(0, 5 * BLOCK + FADE, 7 * BLOCK + FADE, FADE);
  assert_ok(sluice_stream_request_pause(rig.stream));
  play(2 * BLOCK);
  assert_ok(sluice_stream_flush(rig.stream, 0));
  rig_start(&rig);
  write_all(PACKET);
  assert_plays_after(DELAY, DELAY, DELAY + PACKET, FADE);
  rig_destroy(&rig);
}

TEST(frames_that_come_just_too_late_grow_the_prebuffer_until_the_buffer_is_full) {
  init_output(DELAY_MS - 5, 0);
  rig.config.buffer_capacity_frames = 1;
  rig_start(&rig);
  static const int32_t WAITS[] = {300, 450, 660, 990};
  for (int round = 0; round < COUNT_OF(WAITS); round++) {
    write_all(PACKET);
    assert_plays_after(WAITS[round], round * PACKET, (round + 1) * PACKET, FADE);
    play(2 * BLOCK);
  }
  int32_t first = (int32_t)rig.frames;
  assert_true(rig_write(&rig, RATE) < WAITS[3]);
  assert_plays_after(0, first, first + DELAY, FADE);
  assert_equal(sluice_stream_get_xrun_count(rig.stream), COUNT_OF(WAITS));
  rig_destroy(&rig);
}

/* Plays a reply that is too short to fill the prebuffer. Returns: how many frames its start was held back. */
static int32_t play_short_reply(int32_t gap_after) {
  int32_t start = frames_played();
  write_all(PACKET);
  do {
    play(BLOCK);
  } while (played(frames_played() - 1, 0) == 0);
  int32_t wait = frames_played() - BLOCK - start;
  play(PACKET + gap_after);
  return wait;
}

TEST(a_grown_prebuffer_shrinks_with_each_clean_reply_however_it_ends) {
  enum { BY_SILENCE, BY_STOP, BY_DISCARD };
  for (int ending = BY_SILENCE; ending <= BY_DISCARD; ending++) {
    init_output(DELAY_MS - 5, 0);
    rig_start(&rig);
    for (int late = 0; late < 4; late++) {
      play_short_reply(BLOCK);
    }
    static const int32_t WAITS[] = {1470, 1470, 750, 390, 300, 300};
    for (int reply = 0; reply < COUNT_OF(WAITS); reply++) {
      assert_equal(play_short_reply(ending == BY_SILENCE ? RATE + BLOCK : -BLOCK - BLOCK), WAITS[reply]);
      if (ending != BY_SILENCE) {
        assert_ok(ending == BY_STOP ? sluice_stream_request_stop(rig.stream)
                                    : sluice_stream_discard(rig.stream));
        play(LATENCY + 3 * BLOCK);
        rig_start(&rig);
      }
    }
    assert_equal(sluice_stream_get_target_delay_ms(rig.stream), DELAY_MS - 5);
    rig_destroy(&rig);
  }
}

TEST(the_longest_wait_is_set_apart_from_the_amount) {
  init_output(DELAY_MS, 0);
  rig.config.max_prebuffer_wait_ms = 995;
  rig_start(&rig);
  for (int packet = 1; packet < DELAY / PACKET; packet++) {
    write_all(PACKET);
    play(5 * PACKET);
  }
  assert_silence(0, frames_played());
  write_all(PACKET);
  assert_plays_after(0, 0, DELAY, 0);
  play(RATE);
  assert_equal(play_short_reply(0), RATE);
  rig_destroy(&rig);
}

/* Packets leave every 20 ms by a clock that is fast by `drift`, and each is up to 40 ms late. */
static void send_until(double seconds, double drift, rng *random) {
  while (frames_played() < seconds * RATE) {
    while ((double)rig.frames / (1 + drift) + rng_between(random, 0, 2 * PACKET) <= frames_played()) {
      write_all(PACKET);
    }
    play(BLOCK);
  }
}

TEST(a_live_stream_follows_a_drifting_sender_with_no_gap_and_a_true_timestamp) {
  for (int sign = -1; sign <= 1; sign += 2) {
    rng random = rng_create(sign);
    init_output(0, DELAY_MS);
    rig_start(&rig);
    send_until(39, sign * 0.003, &random);
    /* Without a trim, the queue would by now be off by 117 ms. */
    assert_near(sluice_stream_get_available_frames(rig.stream), DELAY, 2 * PACKET);
    assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
    for (int32_t frame = 31 * RATE; frame < frames_played(); frame++) {
      assert_near(counter_frame_at(frame) - counter_frame_at(frame - 1), 1, 0.1);
    }
    int32_t end = frames_played() - 1;
    assert_near((counter_frame_at(end) - counter_frame_at(end - 8 * RATE)) / (8 * RATE), 1 + sign * 0.003,
                0.001);
    sluice_timestamp timestamp;
    assert_ok(sluice_stream_get_timestamp(rig.stream, &timestamp));
    assert_near(timestamp.position % 30000, counter_frame_at(frames_played() - LATENCY), 3);
    rig_destroy(&rig);
  }
}

TEST(a_live_stream_skips_the_backlog_of_a_stall_with_no_click) {
  rng random = rng_create(1);
  init_output(0, DELAY_MS);
  rig_start(&rig);
  send_until(2, 0, &random);
  play(RATE);
  send_until(3.1, 0, &random);
  assert_true((double)rig.frames - counter_frame_at(frames_played() - 1) > 0.9 * RATE);
  send_until(5, 0, &random);
  assert_near((double)rig.frames - counter_frame_at(frames_played() - 1), DELAY, 2 * PACKET);
  assert_smooth(0, frames_played(), 1.5 * 2 * RATE / 32768 / FADE);
  assert_equal(sluice_stream_get_xrun_count(rig.stream), 1);
  rig_destroy(&rig);
}

TEST(a_live_stream_that_cannot_play_keeps_only_its_newest_frames) {
  enum { NOT_STARTED, PAUSED, SUSPENDED };
  for (int reason = NOT_STARTED; reason <= SUSPENDED; reason++) {
    rng random = rng_create(reason);
    init_output(0, DELAY_MS);
    rig_open(&rig);
    if (reason != NOT_STARTED) {
      rig_start(&rig);
      send_until(1, 0, &random);
    }
    if (reason == PAUSED) {
      assert_ok(sluice_stream_request_pause(rig.stream));
      play(BLOCK);
    } else if (reason == SUSPENDED) {
      sluice_null_device_suspend();
      play(BLOCK);
    }
    while (rig.frames < INT64_C(8) * RATE) {
      write_all(PACKET);
      assert_true(sluice_stream_get_available_frames(rig.stream) <= DELAY);
    }
    if (reason == SUSPENDED) {
      sluice_null_device_resume();
    } else {
      rig_start(&rig);
    }
    play(DELAY / 2);
    assert_near(counter_frame_at(frames_played() - 1), (double)rig.frames - DELAY / 2.0, PACKET);
    rig_destroy(&rig);
  }
}

TEST(a_live_stream_takes_a_burst_longer_than_its_buffer_and_drops_the_oldest) {
  rng random = rng_create(1);
  init_output(0, DELAY_MS);
  rig_start(&rig);
  send_until(1, 0, &random);
  play(7 * RATE);
  send_until(8.1, 0, &random);
  assert_true(counter_frame_at(frames_played() - 1) > 6 * RATE);
  send_until(9, 0, &random);
  assert_near((double)rig.frames - counter_frame_at(frames_played() - 1), DELAY, 2 * PACKET);
  rig_destroy(&rig);
}

static _Atomic bool has_written_all;

static void *write_counter(void *unused) {
  while (rig.frames < 25000) {
    if (rig_write(&rig, 7) < 7) {
      sleep_ms(1);
    }
  }
  has_written_all = true;
  return unused;
}

/* Whatever the timing, a prebuffer loses no frame, and a live stream plays its frames in order to the last.
 */
TEST(a_writer_on_another_thread_is_heard_in_order) {
  for (int is_live = 0; is_live <= 1; is_live++) {
    init_output(is_live ? 0 : DELAY_MS, is_live ? DELAY_MS : 0);
    rig_start(&rig);
    has_written_all = false;
    pthread_t writer;
    pthread_create(&writer, NULL, write_counter, NULL);
    while (!has_written_all) {
      /* The device waits for the writer, so that there is no underrun. */
      if (sluice_stream_get_available_frames(rig.stream) >= 3 * DELAY) {
        play(BLOCK);
      } else {
        sleep_ms(1);
      }
    }
    pthread_join(writer, NULL);
    while (sluice_stream_get_available_frames(rig.stream) > RATE) {
      play(BLOCK);
    }
    write_all(2 * DELAY); /* Nothing is skipped after a stop, so these are heard whole. */
    assert_ok(sluice_stream_request_stop(rig.stream));
    play(3 * RATE);
    int32_t frame_count = (int32_t)rig.frames;
    if (!is_live) {
      assert_counter(0, frame_count, 0);
    }
    double latest = 0;
    int32_t steady_count = 0;
    for (int32_t frame = 2; frame < frames_played(); frame++) {
      double now = counter_frame_at(frame);
      if (fabs(now - counter_frame_at(frame - 1) - 1) < 0.02 &&
          fabs(now - counter_frame_at(frame - 2) - 2) < 0.02) {
        assert_true(now > latest - 1);
        latest = now;
        steady_count++;
      }
    }
    assert_near(latest, frame_count, DELAY / 2.0);
    assert_equal(steady_count < 0.9 * frame_count, is_live);
    assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
    rig_destroy(&rig);
  }
}

TEST(the_buffer_always_has_room_for_the_delay) {
  init_output(0, 3000);
  rig.config.performance_mode = SLUICE_PERFORMANCE_LOW_LATENCY;
  rig_start(&rig);
  assert_equal(sluice_stream_set_buffer_size(rig.stream, 1), 6.1 * RATE);
  write_all(6 * RATE);
  play(DELAY);
  assert_near(counter_frame_at(DELAY - 1), DELAY - 1, 0.1);
  rig_destroy(&rig);
}

#define assert_open_refused(code, words)                                                                     \
  assert_refused(sluice_stream_open(&rig.config, &rig.stream), code, words)

TEST(bad_values_and_combinations_are_refused_with_the_reason) {
  init_output(-1, 0);
  assert_open_refused(SLUICE_ERROR_OUT_OF_RANGE, "prebuffer_ms -1 is outside 0..600000");
  init_output(0, 9);
  assert_open_refused(SLUICE_ERROR_OUT_OF_RANGE, "live_delay_ms 9 is outside 10..300000");
  init_output(INT32_MAX, 0);
  rig.config.sample_rate = 768000;
  rig.config.channel_count = 32;
  assert_open_refused(SLUICE_ERROR_OUT_OF_RANGE, "is outside 0..1315");
  init_output(INT32_MAX, INT32_MAX);
  assert_open_refused(SLUICE_ERROR_ILLEGAL_ARGUMENT, "live_delay_ms cannot be used with prebuffer_ms");
  init_output(DELAY_MS, 0);
  rig.config.direction = SLUICE_INPUT;
  assert_open_refused(SLUICE_ERROR_ILLEGAL_ARGUMENT, "prebuffer_ms cannot be used with an input");
  init_output(0, DELAY_MS);
  rig_use_callback(&rig, SLUICE_PERFORMANCE_NONE);
  assert_open_refused(SLUICE_ERROR_ILLEGAL_ARGUMENT, "live_delay_ms cannot be used with a data callback");

  init_output(0, DELAY_MS);
  rig.config.max_live_delay_ms = DELAY_MS - 1;
  assert_open_refused(SLUICE_ERROR_OUT_OF_RANGE, "max_live_delay_ms 99 is outside 100..300000");
  rig.config.live_delay_ms = 0;
  assert_open_refused(SLUICE_ERROR_ILLEGAL_ARGUMENT, "max_live_delay_ms needs live_delay_ms");
  init_output(DELAY_MS, 0);
  rig.config.max_prebuffer_wait_ms = -1;
  assert_open_refused(SLUICE_ERROR_OUT_OF_RANGE, "max_prebuffer_wait_ms -1 is outside 0..600000");
  rig.config.prebuffer_ms = 0;
  assert_open_refused(SLUICE_ERROR_ILLEGAL_ARGUMENT, "max_prebuffer_wait_ms needs prebuffer_ms");

  init_output(DELAY_MS, 0);
  sluice_engine_config engine;
  sluice_engine_config_init(&engine);
  engine.baking = true;
  assert_ok(sluice_engine_create(&engine, &rig.config.engine));
  assert_open_refused(SLUICE_ERROR_ILLEGAL_ARGUMENT, "a baking engine");
  assert_ok(sluice_engine_destroy(rig.config.engine));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_sound_starts_when_its_prebuffer_is_full_and_then_rides_out_a_late_write),
      cmocka_unit_test(a_short_sound_waits_no_longer_than_the_prebuffer_and_not_at_all_after_a_stop),
      cmocka_unit_test(a_flush_begins_a_new_prebuffer_and_a_pause_does_not),
      cmocka_unit_test(frames_that_come_just_too_late_grow_the_prebuffer_until_the_buffer_is_full),
      cmocka_unit_test(a_grown_prebuffer_shrinks_with_each_clean_reply_however_it_ends),
      cmocka_unit_test(the_longest_wait_is_set_apart_from_the_amount),
      cmocka_unit_test(a_live_stream_follows_a_drifting_sender_with_no_gap_and_a_true_timestamp),
      cmocka_unit_test(a_live_stream_skips_the_backlog_of_a_stall_with_no_click),
      cmocka_unit_test(a_live_stream_that_cannot_play_keeps_only_its_newest_frames),
      cmocka_unit_test(a_live_stream_takes_a_burst_longer_than_its_buffer_and_drops_the_oldest),
      cmocka_unit_test(a_writer_on_another_thread_is_heard_in_order),
      cmocka_unit_test(the_buffer_always_has_room_for_the_delay),
      cmocka_unit_test(bad_values_and_combinations_are_refused_with_the_reason),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
