// Streams through the C++ layer. The rules themselves are tested on the C API.
#include <oboe/Oboe.h>

#include <functional>

#include "support/test.h"

extern "C" {
#include "support/listen.h"
#include "support/printed.h"
float counter_at(int64_t frame, int channel);
}

using namespace oboe;

static std::vector<float> counter(int64_t first, int32_t frameCount) {
  std::vector<float> samples;
  for (int64_t frame = first; frame < first + frameCount; frame++) {
    samples.insert(samples.end(), {counter_at(frame, 0), counter_at(frame, 1)});
  }
  return samples;
}

struct Player : AudioStreamCallback {
  int64_t frames = 0;
  std::string events;
  bool takesOver = false;
  std::function<void(AudioStream *)> beforeClose = [](AudioStream *) {};
  std::function<void(AudioStream *)> afterClose = [](AudioStream *) {};

  DataCallbackResult onAudioReady(AudioStream * /*stream*/, void *audioData, int32_t numFrames) override {
    const std::vector<float> samples = counter(frames, numFrames);
    std::copy(samples.begin(), samples.end(), static_cast<float *>(audioData));
    frames += numFrames;
    return frames < 5 * INT64_C(417) ? DataCallbackResult::Continue : DataCallbackResult::Stop;
  }
  bool onError(AudioStream *stream, Result error) override {
    note(convertToText(error), stream);
    return takesOver;
  }
  void onErrorBeforeClose(AudioStream *stream, Result /*error*/) override {
    note("before", stream);
    beforeClose(stream);
  }
  void onErrorAfterClose(AudioStream *stream, Result /*error*/) override {
    note("after", stream);
    afterClose(stream);
  }
  void note(const std::string &what, AudioStream *stream) {
    events += what + ":" + convertToText(stream->getState()) + " ";
  }
};

static const char *const ALL_EVENTS = "ErrorDisconnected:Disconnected before:Disconnected after:Closed ";

static void disconnect() {
  sluice_null_device_fail("gone");
  sluice_null_device_resume();
  play(0);
  play(0); // A second stream may have had to wait its turn.
}

TEST(a_shared_callback_is_kept_alive_and_heard_until_it_returns_stop) {
  use_device(test_device());
  std::shared_ptr<AudioStream> stream;
  AudioStreamBuilder()
      .setDataCallback(std::make_shared<Player>())
      ->setFramesPerDataCallback(417)
      ->openStream(stream);
  assert_same(stream->start(), Result::OK);
  play(3000);
  assert_counter(0, 5 * 417, 0);
  assert_silence(5 * 417, 3000);
  assert_same(stream->getState(), StreamState::Stopped);
}

TEST(a_stabilized_callback_passes_on_all_but_on_error_and_can_be_swapped) {
  use_device(test_device());
  Player first;
  Player second;
  second.frames = 1000;
  StabilizedCallback stabilized(&first);
  ManagedStream stream;
  AudioStreamBuilder()
      .setCallback(&stabilized)
      ->setPerformanceMode(PerformanceMode::LowLatency)
      ->openManagedStream(stream);
  stream->requestStart();
  play(256);
  assert_same(stream->swapDataCallback(&second), &stabilized);
  play(512);
  assert_counter(0, 512, 0); // Two bursts were queued.
  assert_counter(512, 768, 1000);
  disconnect();
  assert_same(first.events, "before:Disconnected after:Closed ");
}

TEST(writes_requests_and_timing_reach_the_stream) {
  use_device(test_device());
  ManagedStream stream;
  AudioStreamBuilder().openManagedStream(stream);
  assert_equal(stream->write(counter(0, 100).data(), 100, 0).value(), 100);
  assert_same(stream->pause(), Result::OK);
  assert_same(stream->flush(), Result::OK);
  assert_equal(stream->setBufferSizeInFrames(500).value(), 500);
  assert_equal(stream->write(counter(100, 900).data(), 900, kNanosPerMillisecond).value(), 500);
  assert_same(stream->getTimestamp(CLOCK_MONOTONIC), Result::ErrorInvalidState);
  stream->start();
  play(256);
  assert_equal(stream->getTimestamp(CLOCK_MONOTONIC).value().position, 356);
  assert_same(stream->getTimestamp(CLOCK_REALTIME), Result::ErrorIllegalArgument);
  assert_same(stream->getTimestamp(CLOCK_MONOTONIC, nullptr, nullptr), Result::ErrorNull);
  assert_same(stream->calculateLatencyMillis(), Result::OK);
  assert_equal(stream->getAvailableFrames().value(), 244);
  assert_same(stream->stop(kNanosPerMillisecond), Result::ErrorTimeout);
  play(256);
  StreamState next = StreamState::Unknown;
  assert_same(stream->waitForStateChange(StreamState::Stopping, &next, 0), Result::OK);
  assert_same(next, StreamState::Stopped);
  assert_counter(0, 500, 100);
  assert_same(stream->release(), Result::OK);
  assert_same(stream->getState(), StreamState::Closing);
}

TEST(after_a_close_each_method_answers_as_on_android) {
  use_device(test_device());
  std::shared_ptr<AudioStream> stream;
  AudioStreamBuilder().openStream(stream);
  float frame[2] = {};
  stream->write(frame, 1, 0);
  assert_same(stream->getOffloadDelay(), Result::ErrorUnimplemented);
  assert_non_null(stream->getUnderlyingStream());
  assert_same(stream->close(), Result::OK);

  StreamState next = StreamState::Unknown;
  for (const Result result : std::initializer_list<Result>{
           stream->close(), stream->start(), stream->pause(), stream->flush(), stream->stop(),
           stream->requestStart(), stream->requestPause(), stream->requestFlush(), stream->requestStop(),
           stream->release(), stream->read(frame, 1, 0), stream->write(frame, 1, 0),
           stream->setBufferSizeInFrames(1), stream->waitForStateChange(StreamState::Open, &next, 0),
           stream->setOffloadEndOfStream(), stream->getPlaybackParameters(),
           stream->flushFromFrame(FlushFromAccuracy::Accurate, 0)}) {
    assert_same(result, Result::ErrorClosed);
  }
  assert_same(next, StreamState::Closed);
  assert_same(stream->getTimestamp(CLOCK_MONOTONIC), Result::ErrorInvalidState);
  assert_same(stream->calculateLatencyMillis(), Result::ErrorInvalidState);
  assert_same(stream->getXRunCount(), Result::ErrorNull);
  assert_true(stream->getFramesWritten() == 1 && stream->getFramesRead() == 0);
  assert_equal(stream->waitForAvailableFrames(1, 0).value(), 1);
  assert_same(stream->waitForAvailableFrames(2, 0), Result::ErrorTimeout);
  assert_true(stream->getBufferSizeInFrames() == 4864 && stream->getFramesPerBurst() == 128);
  assert_true(stream->isXRunCountSupported() && stream->getBytesPerSample() == 4);
  assert_null(stream->getUnderlyingStream());
  assert_same(stream->reportWorkload(1), Result::ErrorInvalidState);
  stream->setPerformanceHintEnabled(true);
  assert_same(stream->notifyWorkloadSpike(true, false, ""), Result::OK);
}

TEST(a_close_sleeps_a_burst_within_bounds_or_what_the_program_sets) {
  for (const auto &blockAndDelay : {std::pair{128, 10}, {960, 21}, {16000, 100}}) {
    sluice_null_device_config device = test_device();
    device.block_frames = blockAndDelay.first;
    use_device(device);
    std::shared_ptr<AudioStream> stream;
    AudioStreamBuilder().openStream(stream);
    assert_equal(stream->getDelayBeforeCloseMillis(), blockAndDelay.second);
    stream->setDelayBeforeCloseMillis(60);
    const int64_t began = AudioClock::getNanoseconds();
    stream->close();
    assert_true(AudioClock::getNanoseconds() - began >= 60 * kNanosPerMillisecond);
  }
}

TEST(without_workarounds_starting_is_seen) {
  use_device(test_device());
  sluice_null_device_suspend();
  ManagedStream stream;
  OboeGlobals::setWorkaroundsEnabled(false);
  AudioStreamBuilder().openManagedStream(stream);
  OboeGlobals::setWorkaroundsEnabled(true);
  stream->requestStart();
  assert_same(stream->getState(), StreamState::Starting);
}

TEST(a_shared_stream_outlives_its_owner_throughout_the_error_callbacks) {
  use_device(test_device());
  Player player;
  std::shared_ptr<AudioStream> stream;
  AudioStreamBuilder().setCallback(&player)->openStream(stream);
  const std::weak_ptr<AudioStream> watch = stream;
  player.beforeClose = [&](AudioStream *) { stream.reset(); };
  disconnect();
  assert_same(player.events, ALL_EVENTS);
  assert_true(watch.expired());
}

TEST(the_last_error_callback_may_delete_a_raw_stream_and_open_another) {
  use_device(test_device());
  Player player;
  AudioStream *stream = nullptr;
  player.afterClose = [&](AudioStream *old) {
    AudioStreamBuilder builder(*old);
    delete old;
    builder.openStream(&stream);
    stream->start();
  };
  AudioStreamBuilder().setCallback(&player)->openStream(&stream);
  disconnect();
  play(256);
  assert_same(player.events, ALL_EVENTS);
  assert_counter(0, 256, 0);
  delete stream;
}

TEST(on_error_may_take_over_and_without_it_the_stream_closes_itself) {
  use_device(test_device());
  Player player;
  player.takesOver = true;
  ManagedStream kept;
  ManagedStream without_error_callback;
  AudioStreamBuilder().setCallback(&player)->openManagedStream(kept);
  AudioStreamBuilder().setDataCallback(&player)->openManagedStream(without_error_callback);
  assert_same(kept->getLastErrorCallbackResult(), Result::OK);
  disconnect();
  assert_same(player.events, "ErrorDisconnected:Disconnected ");
  assert_same(kept->getState(), StreamState::Disconnected);
  assert_same(without_error_callback->getState(), StreamState::Closed);
  assert_same(without_error_callback->getLastErrorCallbackResult(), Result::ErrorDisconnected);
}

TEST(a_tuner_grows_the_buffer_after_an_underrun) {
  use_device(test_device());
  ManagedStream stream;
  AudioStreamBuilder().openManagedStream(stream);
  LatencyTuner tuner(*stream, 1000);
  assert_true(tuner.getMinimumBufferSize() == 256 && tuner.getBufferSizeIncrement() == 128);
  tuner.setBufferSizeIncrement(2000);
  stream->start();
  stream->write(counter(0, 1).data(), 1, 0);
  play(128);
  assert_equal(stream->getXRunCount().value(), 1);
  for (int call = 0; call < 8; call++) {
    assert_same(tuner.tune(), Result::OK);
  }
  assert_equal(stream->getBufferSizeInFrames(), 1000);
}

TEST(a_full_duplex_stream_passes_its_input_on) {
  struct PassThrough : FullDuplexStream {
    DataCallbackResult onBothStreamsReady(const void *input, int inputFrames, void *output,
                                          int /*outputFrames*/) override {
      std::copy_n(static_cast<const float *>(input), 2 * inputFrames, static_cast<float *>(output));
      return DataCallbackResult::Continue;
    }
  } duplex;
  use_device(test_device());
  std::shared_ptr<AudioStream> input;
  ManagedStream output;
  AudioStreamBuilder builder;
  builder.setPerformanceMode(PerformanceMode::LowLatency)
      ->setDataCallback(&duplex)
      ->openManagedStream(output);
  builder.setDirection(Direction::Input)->setDataCallback(nullptr)->openStream(input);
  assert_same(duplex.start(), Result::ErrorNull);
  duplex.setSharedInputStream(input);
  duplex.setOutputStream(output.get());
  duplex.setNumInputBurstsCushion(1);
  assert_same(duplex.start(), Result::OK);
  sluice_null_device_feed(counter(0, 8000).data(), 8000);
  play(8000);
  assert_counter(53 * 128, 8000, INT64_C(50) * 128); // The cushion, and the two bursts of the buffer.
  output->close();
  assert_same(duplex.stop(), Result::ErrorClosed);
  assert_same(input->getState(), StreamState::Stopped);
}

TEST(a_close_within_an_error_callback_leaves_the_last_one_to_come) {
  use_device(test_device());
  Player player;
  player.beforeClose = [](AudioStream *own) { own->close(); };
  ManagedStream stream;
  AudioStreamBuilder().setCallback(&player)->openManagedStream(stream);
  disconnect();
  assert_same(player.events, ALL_EVENTS);
}

TEST(playback_parameters_set_the_speed) {
  use_device(test_device());
  ManagedStream stream;
  AudioStreamBuilder().openManagedStream(stream);
  assert_same(stream->setPlaybackParameters({FallbackMode::Default, StretchMode::Default, 2, 1}),
              Result::ErrorUnimplemented);
  assert_same(stream->setPlaybackParameters({FallbackMode::Default, StretchMode::Default, 1, 2}), Result::OK);
  assert_equal(stream->getPlaybackParameters().value().speed, 2);
  stream->write(counter(0, 1000).data(), 1000, 0);
  stream->requestStart();
  stream->requestStop();
  play(1000);
  assert_counter(0, 500, 0);
  assert_silence(500, 1000);
}

TEST(a_stop_hands_a_recording_callback_the_whole_take) {
  struct Recorder : AudioStreamDataCallback {
    std::vector<float> samples;
    DataCallbackResult onAudioReady(AudioStream * /*stream*/, void *audioData, int32_t numFrames) override {
      const auto *first = static_cast<const float *>(audioData);
      samples.insert(samples.end(), first, first + 2 * static_cast<ptrdiff_t>(numFrames));
      return DataCallbackResult::Continue;
    }
  } recorder;
  use_device(test_device());
  sluice_null_device_feed(counter(0, 20000).data(), 20000);
  ManagedStream stream;
  AudioStreamBuilder()
      .setDirection(Direction::Input)
      ->setPerformanceMode(PerformanceMode::PowerSaving)
      ->setDataCallback(&recorder)
      ->openManagedStream(stream);
  for (int64_t first = 0; first < 20000; first += 10000) {
    recorder.samples.clear();
    stream->start();
    play(10000);
    assert_same(stream->stop(), Result::OK);
    assert_true(recorder.samples == counter(first, 10000));
  }
}

TEST(an_idle_stream_has_the_latency_of_its_device) {
  sluice_null_device_config device = test_device();
  device.latency_frames = 9600;
  use_device(device);
  ManagedStream stream;
  AudioStreamBuilder().openManagedStream(stream);
  stream->start();
  assert_near(stream->calculateLatencyMillis().value(), 200, 0.01);
  stream->write(counter(0, 4800).data(), 4800, 0);
  assert_near(stream->calculateLatencyMillis().value(), 300, 0.01);
}

TEST(an_error_callback_with_no_data_callback_is_not_called_and_the_open_says_so) {
  use_device(test_device());
  Player player;
  ManagedStream stream;
  begin_reading_stderr();
  AudioStreamBuilder().setErrorCallback(&player)->openManagedStream(stream);
  const char *warning = end_reading_stderr();
  assert_contains(warning, "never calls the error callback");
  disconnect();
  assert_same(player.events, "");
  assert_same(stream->write(counter(0, 1).data(), 1, 0), Result::ErrorDisconnected);
}

TEST(a_channel_mask_says_which_speaker_each_channel_is) {
  const float half = 0.70710678F;
  const struct {
    ChannelMask mask;
    size_t channel;
    float left;
    float right;
  } cases[] = {{ChannelMask::Mono, 0, 1, 1},
               {ChannelMask::FrontRight, 0, 0, 1},
               {ChannelMask::CM3Point1, 2, half, half},
               {ChannelMask::CM7Point1Point4, 2, half, half},
               {ChannelMask::CM9Point1Point6, 15, 0, 1}};
  ManagedStream stream;
  for (const auto &each : cases) {
    use_device(test_device());
    assert_same(AudioStreamBuilder().setChannelMask(each.mask)->openManagedStream(stream), Result::OK);
    std::vector<float> frame(SLUICE_MAX_CHANNELS);
    frame[each.channel] = 1;
    stream->write(frame.data(), 1, 0);
    stream->requestStart();
    play(512);
    assert_equal(played(0, 0), each.left);
    assert_equal(played(0, 1), each.right);
    stream.reset();
  }
  begin_reading_stderr();
  const Result result =
      AudioStreamBuilder().setChannelMask(static_cast<ChannelMask>(0x80000003))->openManagedStream(stream);
  const char *reason = end_reading_stderr();
  assert_contains(reason, "name no speaker");
  assert_same(result, Result::ErrorIllegalArgument);
}

int main() {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_shared_callback_is_kept_alive_and_heard_until_it_returns_stop),
      cmocka_unit_test(a_stabilized_callback_passes_on_all_but_on_error_and_can_be_swapped),
      cmocka_unit_test(writes_requests_and_timing_reach_the_stream),
      cmocka_unit_test(after_a_close_each_method_answers_as_on_android),
      cmocka_unit_test(a_close_sleeps_a_burst_within_bounds_or_what_the_program_sets),
      cmocka_unit_test(a_channel_mask_says_which_speaker_each_channel_is),
      cmocka_unit_test(without_workarounds_starting_is_seen),
      cmocka_unit_test(a_shared_stream_outlives_its_owner_throughout_the_error_callbacks),
      cmocka_unit_test(the_last_error_callback_may_delete_a_raw_stream_and_open_another),
      cmocka_unit_test(on_error_may_take_over_and_without_it_the_stream_closes_itself),
      cmocka_unit_test(a_tuner_grows_the_buffer_after_an_underrun),
      cmocka_unit_test(a_full_duplex_stream_passes_its_input_on),
      cmocka_unit_test(a_close_within_an_error_callback_leaves_the_last_one_to_come),
      cmocka_unit_test(playback_parameters_set_the_speed),
      cmocka_unit_test(a_stop_hands_a_recording_callback_the_whole_take),
      cmocka_unit_test(an_idle_stream_has_the_latency_of_its_device),
      cmocka_unit_test(an_error_callback_with_no_data_callback_is_not_called_and_the_open_says_so),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
