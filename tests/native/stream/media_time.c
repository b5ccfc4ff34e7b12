/* Writes with timestamps, timed fades and start times. */
#include "base/system.h"
#include "support/rig.h"

#define FADE 192

static test_rig rig;
static float frames[2 * 48000];

static void prepare(int32_t capacity) {
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.buffer_capacity_frames = capacity;
  rig_open(&rig);
  sluice_stream_set_buffer_size(rig.stream, capacity);
}

static int32_t write_counter_at(int64_t first, int32_t frame_count, int64_t time_ns) {
  make_counter(sluice_stream_get_config(rig.stream), frames, first, frame_count);
  return sluice_stream_write_at(rig.stream, frames, frame_count, time_ns, 0);
}

static const float *level(float value, int32_t frame_count) {
  for (int32_t index = 0; index < 2 * frame_count; index++) {
    frames[index] = value;
  }
  return frames;
}

static int64_t media_time(void) {
  int64_t time_ns = 0;
  assert_ok(sluice_stream_get_media_time(rig.stream, &time_ns));
  return time_ns;
}

TEST(rounded_timestamps_and_repeated_frames_leave_the_sound_bit_for_bit) {
  prepare(48000);
  for (int64_t first = 0; first < 20480; first += 1024) {
    assert_equal(write_counter_at(first, 1024, (5000 + first / 48) * MS), 1024);
  }
  assert_equal(write_counter_at(480, 1000, 5010 * MS), 1000);
  assert_equal(write_counter_at(19200, 4800, 5400 * MS), 4800);
  assert_equal(media_time(), 5000 * MS);
  assert_ok(sluice_stream_request_start(rig.stream));
  play(25600);
  assert_counter(0, 24000, 0);
  assert_equal(media_time(), 5500 * MS);

  assert_ok(sluice_stream_discard(rig.stream));
  assert_equal(write_counter_at(0, 480, -20 * MS), 480);
  assert_equal(media_time(), -20 * MS);
  rig_destroy(&rig);
}

TEST(a_gap_longer_than_the_buffer_becomes_silence_and_no_cut_clicks) {
  prepare(2048);
  assert_equal(sluice_stream_write_at(rig.stream, level(0.5F, 960), 960, 0, 0), 960);
  assert_ok(sluice_stream_request_start(rig.stream));
  for (int32_t done = 0; done < 960; play(32)) {
    done += sluice_stream_write_at(rig.stream, level(0.25F, 960), 960 - done, 200 * MS + done * MS / 48, 0);
  }
  play(1024);
  assert_equal(sluice_stream_write_at(rig.stream, level(-0.25F, 960), 960, 210 * MS, 0), 960);
  play(2048);
  assert_equal(played(959, 0), 0.5);
  assert_silence(960 + FADE, 9600);
  assert_true(played(9600, 0) > 0);
  assert_equal(played(9600 + FADE, 1), 0.25);
  assert_equal(played(11039, 1), -0.25);
  assert_smooth(1, frames_played(), 0.51 / FADE);
  assert_equal(media_time(), 230 * MS);
  assert_refused(sluice_stream_write_at(rig.stream, frames, 1, INT64_MAX, 0), SLUICE_ERROR_OUT_OF_RANGE,
                 "timestamp");
  assert_refused(sluice_stream_write_at(rig.stream, NULL, 1, 0, 0), SLUICE_ERROR_NULL, "frames");
  rig_destroy(&rig);
}

TEST(a_fade_is_linear_from_the_volume_just_set_and_may_pass_1) {
  prepare(48000);
  sluice_stream_write(rig.stream, level(0.125F, 24000), 24000, 0);
  assert_ok(sluice_stream_set_volume(rig.stream, 0));
  assert_ok(sluice_stream_fade(rig.stream, 4, 100 * MS));
  assert_ok(sluice_stream_request_start(rig.stream));
  play(6400);
  for (int32_t frame = 0; frame < 6400; frame++) {
    assert_near(played(frame, 0), 0.5 * fmin(1, (frame + 1) / 4800.0), 1e-6);
  }
  /* A later fade takes over, even to the same volume, and so does a setting. */
  assert_ok(sluice_stream_fade(rig.stream, 0, 9000 * MS));
  play(1280);
  assert_ok(sluice_stream_fade(rig.stream, 0, 50 * MS));
  play(2560);
  assert_silence(7680 + 2400, frames_played());
  assert_ok(sluice_stream_fade(rig.stream, 8, 50 * MS));
  assert_ok(sluice_stream_set_volume(rig.stream, 1));
  play(2560);
  assert_equal(played(10240 + FADE, 0), 0.125);
  assert_equal(played(frames_played() - 1, 0), 0.125);
  assert_smooth(1, frames_played(), 0.126 / FADE);
  assert_refused(sluice_stream_fade(rig.stream, 17, 0), SLUICE_ERROR_OUT_OF_RANGE, "0..16");
  assert_refused(sluice_stream_fade(rig.stream, 1, -1), SLUICE_ERROR_OUT_OF_RANGE, "duration");
  rig_destroy(&rig);
}

static sluice_callback_result play_ramp(sluice_stream *stream, void *samples, int32_t frame_count,
                                        void *context) {
  (void)stream;
  _Atomic int64_t *count = context;
  for (int32_t frame = 0; frame < frame_count; frame++) {
    ((float *)samples)[frame] = 0.25F + (float)(*count)++ / 480000;
  }
  return SLUICE_CONTINUE;
}

/* Returns: how far the stream's sound is behind a start at `time_ns`. */
static int64_t lag_ns(const sluice_stream *stream, int64_t time_ns) {
  sluice_timestamp stamp;
  assert_ok(sluice_stream_get_timestamp(stream, &stamp));
  return stamp.time_ns - time_ns - stamp.position * MS / 48;
}

/* Start times are on the system's clock, so this device runs in real time. The margin is for a busy machine.
 */
TEST(a_start_time_is_kept_and_a_late_stream_joins_in) {
  for (int late = 0; late < 2; late++) {
    sluice_null_device_config device = test_device();
    device.hand_driven = false;
    device.latency_frames = 4800;
    use_device(device);
    rig_init(&rig, SLUICE_OUTPUT);
    rig.config.channel_count = 1;
    rig.config.on_data = play_ramp;
    rig.config.context = &rig.frames;
    rig.config.performance_mode = SLUICE_PERFORMANCE_LOW_LATENCY;
    rig_open(&rig);
    int64_t time_ns = sluice_now_ns() + (late ? -200 : 300) * MS;
    assert_ok(sluice_stream_start_at(rig.stream, time_ns));
    assert_refused(sluice_stream_start_at(rig.stream, time_ns), SLUICE_ERROR_INVALID_STATE, "pause it first");
    wait_until(sluice_now_ns() > time_ns + (late ? 600 : 50) * MS &&
               llabs(lag_ns(rig.stream, time_ns)) < 45 * MS);
    rig_destroy(&rig);
    int32_t count = sluice_null_device_read(frames, 48000);
    ptrdiff_t first = 0;
    while (first < count && frames[2 * first] == 0) {
      first++;
    }
    assert_true(first + 480 < count);
    double seconds = (frames[2 * (first + 480)] - 0.25) * 10;
    assert_that(late ? seconds > 0.3 : seconds < 0.02 && first > 4800, "it began %g s in, at frame %d",
                seconds, (int)first);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(rounded_timestamps_and_repeated_frames_leave_the_sound_bit_for_bit),
      cmocka_unit_test(a_gap_longer_than_the_buffer_becomes_silence_and_no_cut_clicks),
      cmocka_unit_test(a_fade_is_linear_from_the_volume_just_set_and_may_pass_1),
      cmocka_unit_test(a_start_time_is_kept_and_a_late_stream_joins_in),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
