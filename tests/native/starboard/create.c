/* What a sink says that it supports, and what it refuses. */
#include <limits.h>

#include "support/client.h"
#include "support/listen.h"
#include "support/test.h"

#define INT16 kSbMediaAudioSampleTypeInt16
#define FLOAT32 kSbMediaAudioSampleTypeFloat32

static test_client client;

static SbAudioSink create(const sluice_starboard_config *config, SbAudioSinkConsumeFramesFunc consume) {
  return SbAudioSinkCreate(config->channels, config->sampling_frequency_hz, config->sample_type,
                           config->storage_type, config->frame_buffers, config->frames_per_channel,
                           config->update_source_status, consume, config->context);
}

TEST(the_enums_have_starboards_values) {
  assert_equal(kSbMediaAudioSampleTypeInt16Deprecated, 0);
  assert_equal(INT16, 0);
  assert_equal(FLOAT32, 1);
  assert_equal(kSbMediaAudioFrameStorageTypeInterleaved, 0);
  assert_equal(kSbMediaAudioFrameStorageTypePlanar, 1);
  for (int value = -1; value <= 2; value++) {
    bool known = value == 0 || value == 1;
    assert_equal(SbAudioSinkIsAudioSampleTypeSupported((SbMediaAudioSampleType)value), known);
    assert_equal(SbAudioSinkIsAudioFrameStorageTypeSupported((SbMediaAudioFrameStorageType)value), known);
  }
  assert_equal(SbAudioSinkGetMaxChannels(), 8);
}

TEST(the_nearest_rate_is_positive_and_maps_to_itself) {
  static const int rates[][2] = {{INT_MIN, 3000},  {-1, 3000},       {0, 3000},
                                 {2999, 3000},     {3001, 3001},     {44100, 44100},
                                 {768000, 768000}, {768001, 768000}, {INT_MAX, 768000}};
  for (int index = 0; index < COUNT_OF(rates); index++) {
    assert_equal(SbAudioSinkGetNearestSupportedSampleFrequency(rates[index][0]), rates[index][1]);
    assert_equal(SbAudioSinkGetNearestSupportedSampleFrequency(rates[index][1]), rates[index][1]);
  }
}

TEST(the_minimum_buffer_suits_cobalts_clients) {
  for (int rate = 3000; rate <= 768000; rate += 750) {
    int frames = SbAudioSinkGetMinBufferSizeInFrames(1 + rate % 8, FLOAT32, rate);
    assert_true(frames >= 2048 && frames % 1024 == 0 && (rate > 48000 || frames <= 16384));
  }
  assert_equal(SbAudioSinkGetMinBufferSizeInFrames(0, INT16, 48000), -1);
  assert_equal(SbAudioSinkGetMinBufferSizeInFrames(9, INT16, 48000), -1);
  assert_equal(SbAudioSinkGetMinBufferSizeInFrames(2, (SbMediaAudioSampleType)2, 48000), -1);
  assert_equal(SbAudioSinkGetMinBufferSizeInFrames(2, INT16, 0), -1);
}

static void assert_refused(SbAudioSink sink, sluice_result code, const char *message) {
  assert_false(SbAudioSinkIsValid(sink));
  assert_equal(sluice_last_error()->code, code);
  assert_contains(sluice_last_error()->message, message);
  play(256);
  assert_equal(client.status_calls + client.consume_calls + client.error_calls, 0);
}

/* Spoils one field of a good config. */
#define ASSERT_REFUSED(field, value, code, message)                                                          \
  config = client.config;                                                                                    \
  config.field = value;                                                                                      \
  assert_refused(sluice_starboard_create(&config), code, message)

#define ASSERT_BOTH_REFUSE(field, value, code, message)                                                      \
  ASSERT_REFUSED(field, value, code, message);                                                               \
  assert_refused(create(&config, client_consume), code, message)

TEST(bad_input_gets_no_sink_no_callback_and_a_reason) {
  use_device(test_device());
  client_init(&client);
  client_allocate(&client);
  sluice_starboard_config config;
  ASSERT_BOTH_REFUSE(channels, 0, SLUICE_ERROR_OUT_OF_RANGE, "channel count 0 is outside 1..8");
  ASSERT_BOTH_REFUSE(channels, 9, SLUICE_ERROR_OUT_OF_RANGE, "channel count 9");
  ASSERT_BOTH_REFUSE(sampling_frequency_hz, 2999, SLUICE_ERROR_INVALID_RATE, "sample rate 2999");
  ASSERT_BOTH_REFUSE(sampling_frequency_hz, 900000, SLUICE_ERROR_INVALID_RATE,
                     "sample rate 900000 is outside 3000..768000");
  ASSERT_BOTH_REFUSE(sample_type, (SbMediaAudioSampleType)2, SLUICE_ERROR_INVALID_FORMAT, "sample type 2");
  ASSERT_BOTH_REFUSE(storage_type, (SbMediaAudioFrameStorageType)2, SLUICE_ERROR_INVALID_FORMAT,
                     "storage type 2");
  ASSERT_BOTH_REFUSE(storage_type, kSbMediaAudioFrameStorageTypePlanar, SLUICE_ERROR_NULL,
                     "frame_buffers[1] is null");
  ASSERT_BOTH_REFUSE(frame_buffers, NULL, SLUICE_ERROR_NULL, "frame_buffers is null");
  ASSERT_BOTH_REFUSE(frames_per_channel, 0, SLUICE_ERROR_OUT_OF_RANGE, "frames_per_channel 0");
  ASSERT_BOTH_REFUSE(frames_per_channel, -5, SLUICE_ERROR_OUT_OF_RANGE, "frames_per_channel -5");
  ASSERT_BOTH_REFUSE(update_source_status, NULL, SLUICE_ERROR_NULL, "update_source_status");
  ASSERT_REFUSED(consume_frames, NULL, SLUICE_ERROR_NULL, "consume_frames");
  ASSERT_REFUSED(volume, NAN, SLUICE_ERROR_OUT_OF_RANGE, "volume nan");
  ASSERT_REFUSED(quality, (sluice_quality)6, SLUICE_ERROR_ILLEGAL_ARGUMENT, "quality 6 is outside 1..5");
  assert_refused(create(&client.config, NULL), SLUICE_ERROR_NULL, "consume_frames");
  assert_refused(sluice_starboard_create(NULL), SLUICE_ERROR_NULL, "config");
  assert_silence(0, frames_played());
  client_close(&client);
}

TEST(the_invalid_handle_is_harmless) {
  assert_null(kSbAudioSinkInvalid);
  SbAudioSinkDestroy(kSbAudioSinkInvalid);
  assert_equal(sluice_starboard_set_volume(kSbAudioSinkInvalid, 1), SLUICE_ERROR_INVALID_HANDLE);
  assert_equal(sluice_starboard_set_playback_rate(kSbAudioSinkInvalid, 1), SLUICE_ERROR_INVALID_HANDLE);
  assert_equal(sluice_starboard_get_underrun_count(kSbAudioSinkInvalid), SLUICE_ERROR_INVALID_HANDLE);
  assert_equal(sluice_starboard_get_error(kSbAudioSinkInvalid).code, SLUICE_ERROR_INVALID_HANDLE);
}

TEST(the_public_create_plays_a_ring_far_below_the_minimum) {
  use_device(test_device());
  client_init(&client);
  client.config.frames_per_channel = 300;
  client_allocate(&client);
  client.sink = create(&client.config, client_consume);
  assert_true(SbAudioSinkIsValid(client.sink));
  play(5000);
  assert_counter(0, 5000, 0);
  assert_equal(client.consumed, 5000);
  client_close(&client);
}

static float own_bit(const test_client *source, int64_t frame, int channel) {
  (void)channel;
  return (float)(source->frequency + (double)(frame % 7)) / 65536;
}

TEST(all_128_streams_are_heard_and_one_more_is_refused) {
  static test_client clients[SLUICE_MAX_STREAMS];
  use_device(test_device());
  for (int index = 0; index < SLUICE_MAX_STREAMS; index++) {
    client_init(&clients[index]);
    clients[index].config.frames_per_channel = 400;
    clients[index].signal = own_bit;
    clients[index].frequency = index + 1;
    client_open(&clients[index]);
  }
  client_init(&client);
  client_allocate(&client);
  assert_refused(create(&client.config, client_consume), SLUICE_ERROR_NO_FREE_HANDLES,
                 "128 streams are open");
  play(1000);
  for (int32_t frame = 0; frame < frames_played(); frame++) {
    assert_equal(played(frame, 1) * 65536, 64 * 129 + 128 * (frame % 7));
  }

  client_close(&clients[5]);
  client_open(&client);
  client_close(&client);
  for (int index = 0; index < SLUICE_MAX_STREAMS; index++) {
    client_close(&clients[index]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_enums_have_starboards_values),
      cmocka_unit_test(the_nearest_rate_is_positive_and_maps_to_itself),
      cmocka_unit_test(the_minimum_buffer_suits_cobalts_clients),
      cmocka_unit_test(bad_input_gets_no_sink_no_callback_and_a_reason),
      cmocka_unit_test(the_invalid_handle_is_harmless),
      cmocka_unit_test(the_public_create_plays_a_ring_far_below_the_minimum),
      cmocka_unit_test(all_128_streams_are_heard_and_one_more_is_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
