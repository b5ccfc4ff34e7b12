/* Clients that report an unusual or an invalid status. */
#include <limits.h>

#include "support/client.h"
#include "support/listen.h"
#include "support/random.h"
#include "support/test.h"

static test_client client;
static source_status forced;
static rng random_source;

static void open_client(void) {
  sluice_null_device_config device = test_device();
  device.latency_frames = 500;
  use_device(device);
  client_init(&client);
  client.config.frames_per_channel = 9000;
  client_open(&client);
}

TEST(frames_appended_after_the_end_play_bit_for_bit) {
  open_client();
  client.ends = true;
  client.length = 1000;
  play(2000);
  client.length = 2000;
  play(2000);
  client.length = ENDLESS; /* This clears the flag. */
  play(2000);
  assert_counter(0, 1000, 0);
  assert_silence(1000, 2000);
  assert_counter(2000, 3000, 1000);
  assert_silence(3000, 4000);
  assert_counter(4000, 6000, 2000);
  assert_equal(sluice_starboard_get_underrun_count(client.sink), 0);
  client_close(&client);
}

TEST(a_new_offset_is_a_seek_that_drops_the_old_frames) {
  open_client();
  play(3000);
  client.consumed = client.written = 20000;
  play(3000);
  assert_counter(0, 3000, 0);
  assert_counter(3000 + FADE_LIMIT, 6000, 20000 + FADE_LIMIT);
  assert_smooth(0, 6000, 0.005);
  assert_equal(client.consumed, 22500);
  assert_equal(sluice_starboard_get_underrun_count(client.sink), 0);
  client_close(&client);
}

TEST(frames_that_are_taken_back_are_not_played) {
  open_client();
  play(3000);
  client.written = client.length = 4000;
  client.ends = true;
  play(3000);
  assert_counter(3000 + FADE_LIMIT, 4000, 3000 + FADE_LIMIT);
  assert_silence(4000, 6000);
  assert_equal(client.consumed, 4000);
  client_close(&client);
}

static void force_status(test_client *source, source_status *status) {
  (void)source;
  *status = forced;
}

TEST(an_invalid_status_is_reported_once_and_loses_nothing) {
  static const source_status invalid[] = {{-1, 0, true, false},     {9001, 0, true, false},
                                          {INT_MAX, 0, true, true}, {10, -1, true, false},
                                          {10, 9000, true, false},  {10, INT_MIN, true, true}};
  open_client();
  for (int index = 0; index < COUNT_OF(invalid); index++) {
    play(1000);
    forced = invalid[index];
    client.edit_status = force_status;
    play(1000);
    client.edit_status = NULL;
    assert_equal(client.error_calls, index + 1);
    assert_false(client.capability_changed);
    assert_contains(client.error_message, index < 3 ? "frames_in_buffer" : "offset_in_frames");
  }
  assert_counter(0, frames_played(), 0);
  sluice_error error = sluice_starboard_get_error(client.sink);
  assert_equal(error.code, SLUICE_ERROR_OUT_OF_RANGE);
  assert_string_equal(error.message, "the source's offset_in_frames -2147483648 is outside 0..8999");
  client_close(&client);
}

static int random_number(int capacity) {
  const int choices[] = {0,
                         capacity,
                         capacity - 1,
                         rng_between(&random_source, 0, capacity),
                         rng_between(&random_source, -3 * capacity, 3 * capacity),
                         rng_between(&random_source, INT_MIN, INT_MAX)};
  return choices[rng_between(&random_source, 0, COUNT_OF(choices) - 1)];
}

static void random_status(int *fill, int *offset, bool *playing, bool *ended, void *capacity) {
  *fill = random_number(*(int *)capacity);
  *offset = random_number(*(int *)capacity);
  *playing = rng_between(&random_source, 0, 9) > 0;
  *ended = rng_between(&random_source, 0, 1);
}

static void check_step(int frames, void *capacity) {
  if (frames < 1 || frames > *(int *)capacity) {
    client.breach = "an impossible number of frames was reported";
  }
}

/* The ring is positive and the memory around it is very negative, so a stray read is heard. */
TEST(random_reports_never_cause_a_read_outside_the_ring) {
  enum { GUARD = 4000 };
  static float memory[3 * GUARD];
  random_source = rng_create(1);
  client_init(&client);
  for (int round = 0; round < 12; round++) {
    int capacity = round < 2 ? 1 + round : rng_between(&random_source, 3, 1000);
    for (int index = 0; index < COUNT_OF(memory); index++) {
      memory[index] = index >= GUARD && index < GUARD + 2 * capacity ? 0.25F : -1e6F;
    }
    use_device(test_device());
    SbAudioSink sink = SbAudioSinkCreate(2, round % 2 == 0 ? 48000 : 44100, kSbMediaAudioSampleTypeFloat32,
                                         kSbMediaAudioFrameStorageTypeInterleaved, (void *[]){memory + GUARD},
                                         capacity, random_status, check_step, &capacity);
    play(30000);
    SbAudioSinkDestroy(sink);
    float loudest = 0;
    for (int32_t frame = 0; frame < 30000; frame++) {
      loudest = fmaxf(loudest, fmaxf(fabsf(played(frame, 0)), fabsf(played(frame, 1))));
    }
    assert_that(loudest > 0 && loudest < 1, "the loudest sample is %g", loudest);
  }
  client_close(&client);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(frames_appended_after_the_end_play_bit_for_bit),
      cmocka_unit_test(a_new_offset_is_a_seek_that_drops_the_old_frames),
      cmocka_unit_test(frames_that_are_taken_back_are_not_played),
      cmocka_unit_test(an_invalid_status_is_reported_once_and_loses_nothing),
      cmocka_unit_test(random_reports_never_cause_a_read_outside_the_ring),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
