/* When frames are reported consumed. */
#include "support/client.h"
#include "support/listen.h"
#include "support/test.h"

static test_client client;

static void open_client(int32_t latency, int ring_frames, int rate) {
  sluice_null_device_config device = test_device();
  device.latency_frames = latency;
  use_device(device);
  client_init(&client);
  client.config.frames_per_channel = ring_frames;
  client.config.sampling_frequency_hz = rate;
  client_open(&client);
}

static int minimum(void) {
  return SbAudioSinkGetMinBufferSizeInFrames(2, kSbMediaAudioSampleTypeFloat32, 48000);
}

TEST(frames_are_reported_when_they_are_heard_and_in_small_steps) {
  for (int rate = 48000; rate >= 44100; rate -= 3900) {
    open_client(9600, 30000, rate);
    for (int32_t time = 100; time <= 20000; time += 100) {
      play(100);
      assert_equal(client.consumed, floor(fmax(0, time - 9600) * rate / 48000));
    }
    assert_true(client.largest_step <= 100);
    client_close(&client);
  }
}

TEST(the_minimum_ring_gets_true_reports_at_an_ordinary_latency) {
  open_client(3000, minimum(), 48000);
  play(30000);
  assert_equal(client.consumed, 27000);
  assert_counter(0, 30000, 0);
  client_close(&client);
}

TEST(underrun_silence_is_never_reported) {
  open_client(3000, 30000, 48000);
  client.length = 10000;
  play(10500);
  client.length = ENDLESS;
  play(2700);
  assert_equal(client.consumed, 10000); /* The gap is being heard. */
  play(400);
  assert_equal(client.consumed, 10100);
  client_close(&client);
}

TEST(after_a_gap_the_reports_allow_for_the_resamplers_delay) {
  open_client(0, 30000, 16000);
  client.signal = level_signal;
  client.length = 16000;
  client.ends = true;
  play(49000);
  client.length = 32000;
  play(3000);
  int32_t onset = 49000;
  while (played(onset, 0) < 0.25) {
    onset++;
  }
  assert_near(client.consumed, 16000 + (52000 - onset) / 3.0, 1.5);
  client_close(&client);
}

/* Writes only whole blocks of 1,024 frames, and only at every 16th poll. */
static void feed_in_lumps(test_client *source, source_status *status) {
  if (source->status_calls % 16 == 0) {
    source->length += (minimum() - status->fill) / 1024 * INT64_C(1024);
  }
}

TEST(a_long_latency_never_starves_a_client_that_keeps_the_minimum) {
  for (int ring_frames = minimum(); ring_frames <= 8 * minimum(); ring_frames *= 8) {
    open_client(24000, ring_frames, 48000);
    client.length = minimum();
    client.edit_status = feed_in_lumps;
    play(60000);
    assert_counter(0, 60000, 0);
    client_close(&client);
  }
}

TEST(a_device_that_renders_in_long_bursts_is_kept_fed) {
  sluice_null_device_config device = test_device();
  device.latency_frames = 24000;
  device.block_frames = 4800;
  use_device(device);
  client_init(&client);
  client.config.frames_per_channel = 19200;
  client_open(&client);
  play(96000);
  assert_counter(0, 96000, 0);
  client_close(&client);
}

TEST(a_client_that_keeps_little_in_a_large_ring_is_kept_fed) {
  open_client(2400, 16384, 48000);
  client.keep = 2048;
  play(30000);
  assert_counter(0, 30000, 0);
  client_close(&client);
}

TEST(an_ended_source_is_not_reported_early) {
  open_client(24000, 40000, 48000);
  client.length = 30000;
  client.ends = true;
  play(53999);
  assert_equal(client.consumed, 29999);
  play(1);
  assert_equal(client.consumed, 30000);
  client_close(&client);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(frames_are_reported_when_they_are_heard_and_in_small_steps),
      cmocka_unit_test(the_minimum_ring_gets_true_reports_at_an_ordinary_latency),
      cmocka_unit_test(underrun_silence_is_never_reported),
      cmocka_unit_test(after_a_gap_the_reports_allow_for_the_resamplers_delay),
      cmocka_unit_test(a_long_latency_never_starves_a_client_that_keeps_the_minimum),
      cmocka_unit_test(a_device_that_renders_in_long_bursts_is_kept_fed),
      cmocka_unit_test(a_client_that_keeps_little_in_a_large_ring_is_kept_fed),
      cmocka_unit_test(an_ended_source_is_not_reported_early),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
