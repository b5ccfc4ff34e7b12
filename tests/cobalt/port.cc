// The Cobalt port in a stand-in tree, on the null device. It is built once for each generation.
#include <climits>
#include <ctime>

#include "player.h"
#include "sluice/null_device.h"
#include "support/test.h"

extern "C" {
#include "support/printed.h"
}

#if __has_include("sluice/starboard.h")
#error "sluice::core has put Starboard's headers on the include path."
#endif

namespace {

constexpr int kFade = 240;
constexpr int kLatency = 1920;
constexpr int kStep = 640;
constexpr auto kInt16 = kSbMediaAudioSampleTypeInt16Deprecated;

int speakers;
std::vector<float> heard;

void UseDevice(int channels) {
  sluice_null_device_config device;
  sluice_null_device_config_init(&device);
  device.channel_count = speakers = channels;
  device.latency_frames = kLatency;
  device.record_frames = kStep;
  device.hand_driven = true;
  assert_equal(sluice_null_device_configure(&device), SLUICE_OK);
  heard.clear();
}

void Advance() {
  sluice_null_device_advance(kStep);
  float block[kStep * 12];
  heard.insert(heard.end(), block, block + ptrdiff_t{speakers} * sluice_null_device_read(block, kStep));
}

void Play(Player &player, int frames) {
  for (int frame = 0; frame < frames; frame += kStep) {
    player.Decode();
    Advance();
  }
}

void Start(Player &player, int frame = 0, double volume = 1) {
  assert_true(player.Seek(frame, volume));
  player.SetPaused(false);
}

// Device frames `first` to `end` are the track from `track_frame` on, at this gain, bit for bit.
void AssertHeard(int first, int end, int track_frame, float gain = 1) {
  for (int index = first * speakers; index < end * speakers; index++) {
    assert_equal(heard.at(static_cast<size_t>(index)),
                 gain * CounterAt(track_frame + index / speakers - first, index % speakers));
  }
}

int64_t NowUs() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

TEST(a_track_is_heard_whole_and_each_frame_is_reported_once_heard) {
  UseDevice(2);
  Player player(2, 40001);
  Start(player);
  const int64_t before_us = NowUs();
  Play(player, 6400);
  assert_equal(player.progress().position, 6400 - kLatency);
  assert_in_range(player.progress().consumed_at_us, before_us, NowUs());
  Play(player, 57600);
  AssertHeard(0, 40001, 0);
  AssertHeard(40001, 64000, 0, 0);
  assert_equal(player.progress().position, 40001);
  assert_true(player.progress().errors.empty());
}

TEST(a_pause_and_a_rate_of_0_each_hold_the_sound_and_lose_nothing) {
  for (const bool by_rate : {false, true}) {
    UseDevice(2);
    Player player(2, INT_MAX);
    const auto hold = [&](bool is_held) {
      by_rate ? player.sink()->SetPlaybackRate(is_held ? 0 : 1) : player.SetPaused(is_held);
    };
    Start(player);
    Play(player, 6400);
    hold(true);
    Play(player, 6400);
    const int stopped_at = player.progress().position;
    assert_in_range(stopped_at, 6400, 6400 + kFade);
    hold(false);
    Play(player, 6400);
    AssertHeard(stopped_at, 12800, 0, 0);
    AssertHeard(12800 + kFade, 19200, stopped_at + kFade);
  }
}

TEST(the_volume_holds_from_the_first_frame_and_through_a_seek) {
  UseDevice(2);
  Player player(2, INT_MAX);
  Start(player, 10000, 0.25);
  Play(player, 6400);
  AssertHeard(0, 6400, 10000, 0.25F);
  Start(player, 100000, 0.25);
  Play(player, 6400);
  AssertHeard(6400 + kFade, 12800, 100000 + kFade, 0.25F);
  player.sink()->SetVolume(1.5);
  Play(player, 6400);
  AssertHeard(12800 + kFade, 19200, 106400 + kFade);
}

TEST(a_lost_device_is_a_player_error_only_on_request_and_the_sound_goes_on) {
  UseDevice(2);
  Player player(2, INT_MAX);
  Start(player);
  Play(player, 6400);
  sluice_null_device_fail("unplugged");
  Play(player, 6400);
  const int stopped_at = player.progress().position;
  sluice_null_device_resume();
  Play(player, 6400);
  AssertHeard(6400 + kFade, 12800, stopped_at + kFade);
#ifdef SLUICE_COBALT_REPORT_DEVICE_LOSS
  assert_true(player.progress().errors == "unplugged" && player.progress().capability_changed);
#else
  assert_true(player.progress().errors.empty());
#endif
}

TEST(the_speakers_are_reported_before_there_is_a_sink) {
  const int cases[][2] = {{1, 2}, {2, 2}, {12, 8}, {6, 6}};
  for (const auto &[channels, reported] : cases) {
    UseDevice(channels);
#ifdef SLUICE_COBALT_MAX_CHANNELS
    assert_equal(SbAudioSinkGetMaxChannels(), SLUICE_COBALT_MAX_CHANNELS);
#else
    assert_equal(SbAudioSinkGetMaxChannels(), reported);
#endif
  }
  Player player(6, INT_MAX);
  Start(player);
  Play(player, 6400);
  AssertHeard(0, 6400, 0);
}

TEST(the_other_capabilities_are_those_of_the_sink) {
  assert_equal(SbAudioSinkGetNearestSupportedSampleFrequency(INT_MIN), 3000);
  assert_equal(SbAudioSinkGetNearestSupportedSampleFrequency(44100), 44100);
  assert_equal(SbAudioSinkGetNearestSupportedSampleFrequency(INT_MAX), 768000);
  assert_true(SbAudioSinkIsAudioSampleTypeSupported(kInt16));
  assert_true(SbAudioSinkIsAudioSampleTypeSupported(kSbMediaAudioSampleTypeFloat32));
  IF_STORAGE(assert_true(SbAudioSinkIsAudioFrameStorageTypeSupported(kSbMediaAudioFrameStorageTypePlanar)));
  assert_equal(SbAudioSinkGetMinBufferSizeInFrames(2, kInt16, 48000), 8192);
  assert_equal(SbAudioSinkGetMinBufferSizeInFrames(9, kInt16, 48000), -1);
  assert_equal(SbAudioSinkGetMinBufferSizeInFrames(2, kInt16, 0), -1);
}

// The context holds the fill.
void OfferFromStart(int *fill, int *offset, bool *is_playing, bool *has_ended, void *context) {
  *fill = *static_cast<int *>(context);
  *offset = 0;
  *is_playing = *has_ended = true;
}

// It is planar in the generations that can be, and has no error callback.
TEST(the_trees_own_create_plays_16_bits_and_logs_its_errors) {
  UseDevice(2);
  constexpr bool kIsPlanar = TREE != LATE;
  int16_t ring[2 * kStep];
  for (int index = 0; index < 2 * kStep; index++) {
    const float sample =
        kIsPlanar ? CounterAt(index % kStep, index / kStep) : CounterAt(index / 2, index % 2);
    ring[index] = static_cast<int16_t>(32768 * sample);
  }
  void *buffers[] = {ring, ring + kStep};
  int fill = kStep;
  SbAudioSink sink = SbAudioSinkCreate(
      2, kRate, kInt16, IF_STORAGE(kSbMediaAudioFrameStorageTypePlanar, ) buffers, kStep, OfferFromStart,
      [](int, void *) {}, &fill);
  Advance();
  AssertHeard(0, kStep, 0);
  begin_reading_stderr();
  fill = -1;
  Advance();
  const char *log = end_reading_stderr();
  assert_contains(log, "frames_in_buffer -1");
  SbAudioSinkDestroy(sink);
}

TEST(any_other_failure_is_a_player_error) {
  UseDevice(2);
  static std::string error;
  float ring[2 * kStep] = {};
  void *buffers[] = {ring};
  int fill = kStep + 1;
  SbAudioSink sink = SINK_STATICS_CLASS::GetPrimaryType()->Create(
      2, kRate, kSbMediaAudioSampleTypeFloat32,
      IF_STORAGE(kSbMediaAudioFrameStorageTypeInterleaved, ) buffers, kStep, OfferFromStart,
      [](int, int64_t, void *) {},
      [](bool changed, const std::string &message, void *) { error = changed ? "changed" : message; }, &fill);
  Advance();
  assert_contains(error.c_str(), "frames_in_buffer 641");
  SbAudioSinkDestroy(sink);
}

TEST(a_refused_sink_is_invalid_and_the_log_says_why) {
  int16_t ring[9] = {};
  void *buffers[] = {ring};
  const auto assert_refused = [](int channels, void **frames, SbAudioSinkUpdateSourceStatusFunc update_status,
                                 const SbAudioSinkPrivate::ConsumeFramesFunc &consume, const char *reason) {
    begin_reading_stderr();
    SbAudioSink sink = SINK_STATICS_CLASS::GetPrimaryType()->Create(
        channels, kRate, kInt16, IF_STORAGE(kSbMediaAudioFrameStorageTypeInterleaved, ) frames, 1,
        update_status, consume, nullptr, nullptr);
    const char *log = end_reading_stderr();
    assert_false(SbAudioSinkIsValid(sink));
    assert_contains(log, reason);
  };
  const auto ignore = [](int, int64_t, void *) {};
  assert_refused(9, buffers, OfferFromStart, ignore, "channel count 9");
  assert_refused(2, nullptr, OfferFromStart, ignore, "frame_buffers");
  assert_refused(2, buffers, nullptr, ignore, "update_source_status");
  assert_refused(2, buffers, OfferFromStart, nullptr, "consume_frames");
}

TEST(the_platform_can_be_torn_down_and_started_again) {
  SINK_STATICS_CLASS::TearDown();
  assert_null(SINK_STATICS_CLASS::GetPrimaryType());
  SINK_STATICS_CLASS::Initialize();
  UseDevice(2);
  Player player(2, INT_MAX);
  Start(player);
  Play(player, kStep);
  AssertHeard(kFade, kStep, kFade);
}

} // namespace

int main() {
  end_program_at_first_failure(); // A long jump would leave a sink playing from a player that has gone.
  SINK_STATICS_CLASS::Initialize();
  const CMUnitTest tests[] = {
      cmocka_unit_test(a_track_is_heard_whole_and_each_frame_is_reported_once_heard),
      cmocka_unit_test(a_pause_and_a_rate_of_0_each_hold_the_sound_and_lose_nothing),
      cmocka_unit_test(the_volume_holds_from_the_first_frame_and_through_a_seek),
      cmocka_unit_test(a_lost_device_is_a_player_error_only_on_request_and_the_sound_goes_on),
      cmocka_unit_test(the_speakers_are_reported_before_there_is_a_sink),
      cmocka_unit_test(the_other_capabilities_are_those_of_the_sink),
      cmocka_unit_test(the_trees_own_create_plays_16_bits_and_logs_its_errors),
      cmocka_unit_test(any_other_failure_is_a_player_error),
      cmocka_unit_test(a_refused_sink_is_invalid_and_the_log_says_why),
      cmocka_unit_test(the_platform_can_be_torn_down_and_started_again),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
