/* What comes out of a sink. */
#include "support/client.h"
#include "support/listen.h"
#include "support/random.h"
#include "support/test.h"

/* The steepest step of a fade from 0.5 that takes 3 ms, at 48 kHz. */
#define GENTLE (0.5 / 144)

static test_client client;

static void open_level(int rate) {
  use_device(test_device());
  client_init(&client);
  client.config.sampling_frequency_hz = rate;
  client.signal = level_signal;
  client_open(&client);
}

TEST(every_format_comes_out_bit_for_bit_in_any_blocks) {
  rng random = rng_create(1);
  for (int round = 0; round < 32; round++) {
    sluice_null_device_config device = test_device();
    device.channel_count = 1 + round / 4;
    device.block_frames = rng_between(&random, 50, 700);
    use_device(device);
    client_init(&client);
    client.config.channels = device.channel_count;
    client.config.sample_type = (SbMediaAudioSampleType)(round % 2);
    client.config.storage_type = (SbMediaAudioFrameStorageType)(round / 2 % 2);
    client.config.frames_per_channel = rng_between(&random, 1500, 3000);
    client.length = 7001;
    client.ends = true;
    client_open(&client);
    while (frames_played() < 8000) {
      play(rng_block(&random, 1500));
    }
    assert_counter(0, 7001, 0);
    assert_silence(7001, 8000);
    assert_equal(client.consumed, 7001);
    assert_equal(sluice_starboard_get_underrun_count(client.sink), 0);
    client_close(&client);
  }
}

TEST(any_rate_plays_at_its_pitch_and_to_its_last_frame) {
  static const int rates[] = {3000, 8000, 22050, 44100, 47999, 96000, 768000};
  for (int index = 0; index < COUNT_OF(rates); index++) {
    use_device(test_device());
    client_init(&client);
    client.config.sampling_frequency_hz = rates[index];
    client.config.frames_per_channel =
        SbAudioSinkGetMinBufferSizeInFrames(2, client.config.sample_type, rates[index]);
    client.signal = tone_signal;
    client.frequency = 997;
    client.length = rates[index] / 4;
    client.ends = true;
    client_open(&client);
    play(14000);
    /* At 3,000 Hz the filter rings for 800 frames of the device on each side of the sound's ends. */
    tone_fit tone = played_tone(800, 11200, 1, 997);
    assert_near(tone.amplitude, 0.5, 0.005);
    assert_near(tone.phase, 0, 1e-4);
    assert_true(decibels(tone.amplitude / tone.residual) >= 96);
    assert_silence(12850, 14000);
    assert_equal(client.consumed, client.length);
    client_close(&client);
  }
}

TEST(the_quality_can_be_chosen) {
  use_device(test_device());
  client_init(&client);
  client.config.sampling_frequency_hz = 44100;
  client.config.quality = SLUICE_QUALITY_BEST;
  client.signal = tone_signal;
  client.frequency = 19800;
  client_open(&client);
  play(3000);
  assert_true(decibels(0.5 / played_tone(200, 3000, 0, 19800).residual) >= 130);
  client_close(&client);
}

TEST(surround_is_mixed_down_with_its_centre) {
  use_device(test_device());
  client_init(&client);
  client.config.channels = 8;
  client_open(&client);
  play(500);
  for (int32_t frame = 0; frame < 500; frame++) {
    double others = counter_at(frame, 2) + counter_at(frame, 4) + counter_at(frame, 6);
    assert_near(played(frame, 0), counter_at(frame, 0) + sqrt(0.5) * others, 1e-6);
  }
  client_close(&client);
}

TEST(a_partly_filled_ring_plays_out_without_an_end_of_stream) {
  for (int rate = 48000; rate >= 44100; rate -= 3900) {
    open_level(rate);
    client.length = rate / 100;
    play(1000);
    assert_equal(client.consumed, client.length);
    assert_near(played(440, 0), 0.5, 1e-4);
    assert_smooth(100, 1000, GENTLE);
    assert_silence(480 + FADE_LIMIT + (rate == 48000 ? 0 : 16), 1000); /* A resampler rings on a little. */
    client_close(&client);
  }
}

TEST(an_underrun_is_counted_once_faded_and_loses_nothing) {
  use_device(test_device());
  client_init(&client);
  client.length = 0;
  client_open(&client);
  play(512);
  assert_equal(sluice_starboard_get_underrun_count(client.sink), 0); /* It has not begun. */
  client.length = 1000;
  play(2048);
  assert_equal(client.consumed, 1000);
  client.length = ENDLESS;
  play(1024);

  assert_silence(0, 512);
  assert_counter(512, 1512, 0);
  assert_silence(1512 + FADE_LIMIT, 2560);
  assert_counter(2560 + FADE_LIMIT, 3584, 1000 + FADE_LIMIT);
  assert_smooth(512, 3584, 0.0004);
  assert_equal(client.consumed, 2024);
  assert_equal(sluice_starboard_get_underrun_count(client.sink), 1);
  client_close(&client);
}

TEST(pauses_underruns_and_volume_never_click_however_they_fall) {
  rng random = rng_create(2);
  for (int rate = 48000; rate >= 44100; rate -= 3900) {
    open_level(rate);
    client.length = 500;
    play(200);
    for (int step = 0; step < 1500; step++) {
      client.playing = rng_between(&random, 0, 4) > 0;
      client.length += rng_between(&random, 0, 1) == 0 ? 0 : rng_block(&random, 200);
      sluice_starboard_set_volume(client.sink, rng_between(&random, 0, 2) / 2.0);
      play(rng_block(&random, 200));
    }
    client.playing = true;
    play((int32_t)(client.length - client.consumed) * 2 + 500);
    assert_smooth(100, frames_played(), 2 * GENTLE); /* A fade-out and a volume ramp may coincide. */
    assert_equal(client.consumed, client.length);
    assert_true(sluice_starboard_get_underrun_count(client.sink) > 10);
    client_close(&client);
  }
}

TEST(the_volume_ramps_and_refuses_invalid_values) {
  use_device(test_device());
  client_init(&client);
  client.signal = level_signal;
  client.config.volume = 0.25;
  client_open(&client);
  play(500);
  assert_equal(sluice_starboard_set_volume(client.sink, 1), SLUICE_OK);
  assert_equal(sluice_starboard_set_volume(client.sink, -0.1), SLUICE_ERROR_OUT_OF_RANGE);
  assert_equal(sluice_starboard_set_volume(client.sink, 1.5), SLUICE_ERROR_OUT_OF_RANGE);
  assert_string_equal(sluice_last_error()->message, "volume 1.5 is outside 0..1");
  play(500);
  sluice_starboard_set_volume(client.sink, 0);
  play(500);
  assert_equal(played(0, 0), 0.125);
  assert_equal(played(500 + FADE_LIMIT, 0), 0.5);
  assert_silence(1000 + FADE_LIMIT, 1500);
  assert_smooth(0, 1500, GENTLE);
  assert_equal(client.consumed, 1500);
  client_close(&client);
}

TEST(destroying_a_sink_fades_it_out) {
  open_level(48000);
  play(500);
  client_close(&client);
  play(500);
  assert_equal(played(499, 0), 0.5);
  assert_smooth(0, 1000, GENTLE);
  assert_silence(500 + FADE_LIMIT, 1000);
}

static float garbage_then_level(const test_client *source, int64_t frame, int channel) {
  static const float garbage[] = {NAN, INFINITY, -INFINITY, 3e38F};
  return frame < 1000 ? garbage[frame % COUNT_OF(garbage)] : level_signal(source, frame, channel);
}

TEST(garbage_samples_are_silent_and_spoil_nothing) {
  static test_client other;
  open_level(44100);
  client.signal = garbage_then_level;
  client_init(&other);
  client_open(&other);
  play(2000);
  assert_counter(0, 1000, 0);
  assert_near(played(1999, 0), counter_at(1999, 0) + 0.5, 1e-4);
  client_close(&client);
  client_close(&other);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_format_comes_out_bit_for_bit_in_any_blocks),
      cmocka_unit_test(any_rate_plays_at_its_pitch_and_to_its_last_frame),
      cmocka_unit_test(the_quality_can_be_chosen),
      cmocka_unit_test(surround_is_mixed_down_with_its_centre),
      cmocka_unit_test(a_partly_filled_ring_plays_out_without_an_end_of_stream),
      cmocka_unit_test(an_underrun_is_counted_once_faded_and_loses_nothing),
      cmocka_unit_test(pauses_underruns_and_volume_never_click_however_they_fall),
      cmocka_unit_test(the_volume_ramps_and_refuses_invalid_values),
      cmocka_unit_test(destroying_a_sink_fades_it_out),
      cmocka_unit_test(garbage_samples_are_silent_and_spoil_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
