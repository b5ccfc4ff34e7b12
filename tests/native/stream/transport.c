/* What a media player needs: the heard position, a discard, and carrying on after a lost device. */
#include <pthread.h>

#include "support/rig.h"

enum { LATENCY = 960 };

static test_rig rig;
static test_rig other;

static void prepare(void) {
  sluice_null_device_config device = test_device();
  device.latency_frames = LATENCY;
  use_device(device);
  rig_init(&rig, SLUICE_OUTPUT);
}

static int64_t heard(void) {
  return sluice_stream_get_frames_heard(rig.stream);
}

/* The frame that the position names is the one that has just come out of the device's latency. */
static void assert_position_matches_sound(void) {
  assert_counter(frames_played() - LATENCY - 1, frames_played() - LATENCY, heard() - 1);
}

/* Returns: how many of the frames that have come out of the device's latency were not silent. */
static int32_t count_sounding_frames(void) {
  int32_t count = 0;
  for (int32_t frame = 0; frame < frames_played() - LATENCY; frame++) {
    count += played(frame, 0) != 0 || played(frame, 1) != 0;
  }
  return count;
}

TEST(the_heard_position_follows_the_sound_through_a_pause_and_a_drain) {
  prepare();
  rig_open(&rig);
  rig_write(&rig, 4800);
  assert_equal(heard(), 0);
  rig_start(&rig);
  play(1280);
  assert_position_matches_sound();

  assert_ok(sluice_stream_request_pause(rig.stream));
  play(640);
  assert_state(rig, PAUSED);
  assert_position_matches_sound(); /* The frames from before the pause are still on their way. */
  play(1280);
  assert_near(heard(), count_sounding_frames(), 1); /* The fade's last frame is silent. */
  assert_equal(heard(), sluice_stream_get_frames_read(rig.stream));

  rig_start(&rig);
  assert_ok(sluice_stream_request_stop(rig.stream));
  play(2560);
  assert_state(rig, STOPPING);
  assert_position_matches_sound();
  play(1280);
  assert_state(rig, STOPPED);
  assert_position_matches_sound();
  play(1280);
  assert_equal(heard(), 4800);
  rig_destroy(&rig);
}

TEST(the_heard_position_stands_still_once_the_stream_is_closed) {
  prepare();
  rig_start(&rig);
  rig_write(&rig, 4800);
  play(1280);
  assert_ok(sluice_stream_close(rig.stream));
  assert_position_matches_sound();
  play(1280);
  assert_equal(heard(), 1280 - LATENCY);
  rig_destroy(&rig);
}

/* The next sound is the counter from `first` on, after a fade-in. */
static void assert_next_sound_begins_at(int64_t first) {
  int32_t start = frames_played();
  rig_start(&rig);
  if (rig.config.on_data == NULL) {
    rig_write(&rig, 2000);
  }
  play(1280);
  assert_counter(start + FADE_LIMIT, start + 1280, first + FADE_LIMIT);
}

TEST(a_discard_fades_out_and_drops_the_queue_in_each_mode_and_state) {
  static sluice_result (*const BEFORE[])(sluice_stream *) = {NULL, sluice_stream_request_pause,
                                                             sluice_stream_request_stop};
  for (int way = 0; way < 12; way++) {
    prepare();
    if (way % 4 > 0) {
      rig_use_callback(&rig, (sluice_performance_mode)(SLUICE_PERFORMANCE_NONE + way % 4 - 1));
    }
    rig_start(&rig);
    if (way % 4 == 0) {
      rig_write(&rig, 4800);
    }
    play(1280);
    if (BEFORE[way / 4] != NULL) {
      assert_ok(BEFORE[way / 4](rig.stream));
    }
    assert_ok(sluice_stream_discard(rig.stream));
    assert_state(rig, FLUSHED);
    assert_equal(heard(), rig.frames);
    play(1280);
    assert_counter(0, 1280, 0);
    assert_smooth(1280, 2560, counter_at(1280, 0) / 32);
    assert_silence(1280 + FADE_LIMIT, 2560);
    assert_next_sound_begins_at(rig.frames);
    assert_equal(sluice_stream_get_xrun_count(rig.stream), 0);
    rig_destroy(&rig);
  }
}

static bool restarts;
static int64_t first_kept;

static void *discard_and_perhaps_restart(void *unused) {
  sluice_stream_discard(rig.stream);
  if (restarts) {
    sluice_stream_request_start(rig.stream);
  }
  return unused;
}

static void discard_from_another_thread(test_rig *player) {
  pthread_t thread;
  player->in_callback = NULL;
  first_kept = player->frames;
  pthread_create(&thread, NULL, discard_and_perhaps_restart, NULL);
  pthread_join(thread, NULL);
}

TEST(a_discard_also_drops_the_frames_of_a_callback_that_is_in_progress) {
  for (int way = 0; way < 2; way++) {
    prepare();
    restarts = way == 1;
    rig_use_callback(&rig, SLUICE_PERFORMANCE_NONE);
    rig.config.frames_per_callback = 1024;
    rig_start(&rig);
    play(1280);
    rig.in_callback = discard_from_another_thread;
    play(2560);
    if (restarts) {
      /* That callback came at frame 2304. A block later, the ring had been emptied and filled again. */
      assert_counter(2432 + FADE_LIMIT, 3840, first_kept + FADE_LIMIT);
    } else {
      assert_state(rig, FLUSHED);
      assert_next_sound_begins_at(first_kept);
    }
    rig_destroy(&rig);
  }
}

TEST(inputs_and_streams_that_have_ended_are_refused) {
  prepare();
  rig_init(&other, SLUICE_INPUT);
  other.config.survives_device_loss = true;
  assert_refused(sluice_stream_open(&other.config, &other.stream), SLUICE_ERROR_ILLEGAL_ARGUMENT,
                 "for outputs");
  other.config.survives_device_loss = false;
  rig_open(&other);
  assert_refused(sluice_stream_discard(other.stream), SLUICE_ERROR_UNIMPLEMENTED, "input stream");
  assert_refused(sluice_stream_get_frames_heard(other.stream), SLUICE_ERROR_UNIMPLEMENTED, "input stream");
  assert_equal(sluice_stream_discard(NULL), SLUICE_ERROR_NULL);
  assert_equal(sluice_stream_get_frames_heard(NULL), SLUICE_ERROR_NULL);
  rig_open(&rig);
  sluice_null_device_fail("gone");
  play(0);
  assert_refused(sluice_stream_discard(rig.stream), SLUICE_ERROR_DISCONNECTED, "gone");
  sluice_stream_close(rig.stream);
  assert_refused(sluice_stream_discard(rig.stream), SLUICE_ERROR_CLOSED, "closed");
  rig_destroy(&other);
  rig_destroy(&rig);
}

TEST(a_stream_that_survives_a_lost_device_carries_on_with_its_queue) {
  for (int way = 0; way < 4; way++) {
    prepare();
    rig.config.survives_device_loss = true;
    if (way > 0) {
      rig_use_callback(&rig, (sluice_performance_mode)(SLUICE_PERFORMANCE_NONE + way - 1));
    }
    rig_start(&rig);
    if (way == 0) {
      rig_write(&rig, 2000);
    }
    play(1280);
    sluice_null_device_fail("unplugged");
    play(1280);
    assert_state(rig, STARTED);
    assert_equal(sluice_stream_get_error(rig.stream)->code, SLUICE_OK);
    if (way == 0) {
      assert_equal(rig_write(&rig, 2000), 2000);
    }
    sluice_null_device_resume();
    play(2560);
    assert_counter(0, 1280, 0);
    assert_counter(1280 + FADE_LIMIT, 3840, 1280 + FADE_LIMIT);
    assert_position_matches_sound();
    rig_destroy(&rig);
  }
}

TEST(a_stop_while_the_device_is_lost_returns_and_the_queue_plays_on_the_next_device_at_its_rate) {
  prepare();
  rig.config.survives_device_loss = true;
  rig.config.channel_count = 1;
  rig_start(&rig);
  float tone[4800];
  for (int32_t frame = 0; frame < COUNT_OF(tone); frame++) {
    tone[frame] = (float)(0.5 * sin(6.283185307179586 * frame / 48));
  }
  assert_equal(sluice_stream_write(rig.stream, tone, COUNT_OF(tone), 0), COUNT_OF(tone));
  play(1280);
  sluice_null_device_fail("unplugged");
  assert_ok(sluice_stream_stop(rig.stream, 1000 * MS));

  sluice_null_device_config device = test_device();
  device.sample_rate = 24000;
  use_device(device);
  play(2400);
  assert_near(played_tone(FADE_LIMIT, 1700, 0, 1000).amplitude, 0.5, 0.01);
  assert_silence(2000, 2400);
  assert_equal(heard(), COUNT_OF(tone));
  rig_destroy(&rig);
}

TEST(the_removal_of_a_chosen_output_still_disconnects) {
  prepare();
  rig.config.survives_device_loss = true;
  rig.config.device_id = sluice_null_device_plug(SLUICE_OUTPUT, "headphones");
  rig_start(&rig);
  rig_write(&rig, 4800);
  play(1280);
  sluice_null_device_unplug(rig.config.device_id);
  play(1280);
  assert_state(rig, DISCONNECTED);
  assert_silence(1280 + FADE_LIMIT, 2560);
  rig_destroy(&rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_heard_position_follows_the_sound_through_a_pause_and_a_drain),
      cmocka_unit_test(the_heard_position_stands_still_once_the_stream_is_closed),
      cmocka_unit_test(a_discard_fades_out_and_drops_the_queue_in_each_mode_and_state),
      cmocka_unit_test(a_discard_also_drops_the_frames_of_a_callback_that_is_in_progress),
      cmocka_unit_test(inputs_and_streams_that_have_ended_are_refused),
      cmocka_unit_test(a_stream_that_survives_a_lost_device_carries_on_with_its_queue),
      cmocka_unit_test(
          a_stop_while_the_device_is_lost_returns_and_the_queue_plays_on_the_next_device_at_its_rate),
      cmocka_unit_test(the_removal_of_a_chosen_output_still_disconnects),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
