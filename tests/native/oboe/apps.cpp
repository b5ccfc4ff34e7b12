// What real Oboe apps do with their callbacks, tuners and logs.
#include <android/log.h>
#include <oboe/Oboe.h>

#include <csignal>
#include <functional>
#include <optional>
#include <sys/wait.h>

#include "support/test.h"

extern "C" {
#include "support/listen.h"
#include "support/printed.h"
float counter_at(int64_t frame, int channel);
}

using namespace oboe;

// Plays the counter, and does whatever else a test asks.
struct Counter : AudioStreamDataCallback, AudioStreamPartialDataCallback {
  std::atomic<int64_t> frames{0};
  std::function<void(AudioStream *)> also = [](AudioStream *) {};

  DataCallbackResult onAudioReady(AudioStream *stream, void *audioData, int32_t numFrames) override {
    for (int32_t index = 0; index < 2 * numFrames; index++) {
      static_cast<float *>(audioData)[index] = counter_at(frames + index / 2, index % 2);
    }
    frames += numFrames;
    also(stream);
    return DataCallbackResult::Continue;
  }
  int32_t onPartialAudioReady(AudioStream *stream, void *audioData, int32_t numFrames) override {
    onAudioReady(stream, audioData, (numFrames + 1) / 2);
    return (numFrames + 1) / 2;
  }
};

static AudioStreamBuilder lowLatency(AudioStreamDataCallback *callback) {
  return *AudioStreamBuilder().setPerformanceMode(PerformanceMode::LowLatency)->setDataCallback(callback);
}

static void useBlocksOf(int32_t blockFrames) {
  sluice_null_device_config device = test_device();
  device.block_frames = blockFrames;
  use_device(device);
}

TEST(a_low_latency_callback_runs_two_bursts_ahead_unless_the_audio_thread_is_enabled) {
  for (const bool enabled : {true, false}) {
    use_device(test_device());
    Counter counter;
    ManagedStream stream;
    OboeExtensions::setAudioThreadEnabled(enabled);
    lowLatency(&counter).openManagedStream(stream);
    stream->start();
    play(1280);
    assert_counter(0, 1280, 0);
    assert_equal(counter.frames, enabled ? 1280 : 1280 + 256);
    assert_true(OboeExtensions::isAudioThreadEnabled() == enabled);
    assert_true(OboeExtensions::isAudioThreadUsed(stream.get()) == enabled);
    assert_same(stream->getPerformanceMode(), PerformanceMode::LowLatency);
  }
}

TEST(a_tuner_goes_on_with_a_new_stream_at_the_address_of_the_old_one) {
  Counter counter;
  std::optional<AudioStream> stream;
  std::optional<LatencyTuner> tuner;
  counter.also = [&](AudioStream *own) { (tuner ? *tuner : tuner.emplace(*own)).tune(); };
  for (const int32_t burst : {128, 128, 256}) {
    useBlocksOf(burst);
    assert_same(stream.emplace(lowLatency(&counter)).open(), Result::OK);
    stream->start();
    play(10 * burst);
    useBlocksOf(3 * burst);
    play(9 * burst);
    assert_equal(stream->getXRunCount().value(), 1);
    assert_equal(stream->getBufferSizeInFrames(), 3 * burst);
    assert_equal(tuner->getBufferSizeIncrement(), burst);
    stream->close();
    assert_same(tuner->tune(), Result::ErrorUnimplemented);
  }
}

// It runs in real time, for the sanitizers' sake. The other thread holds the callback's lock while it
// allocates.
TEST(a_callback_that_locks_allocates_throws_and_tunes_survives_many_starts) {
  sluice_null_device_config device = test_device();
  device.hand_driven = false;
  use_device(device);
  std::mutex lock;
  std::vector<std::string> notes;
  std::atomic<bool> isDone{false};
  std::thread other([&] {
    for (; !isDone; sleep_ms(1)) {
      const std::lock_guard<std::mutex> guard(lock);
      notes.assign(50, std::string(100, 'x'));
    }
  });
  std::optional<AudioStream> stream;
  std::optional<LatencyTuner> tuner;
  Counter counter;
  counter.also = [&](AudioStream *own) {
    (tuner ? *tuner : tuner.emplace(*own)).tune();
    try {
      const std::lock_guard<std::mutex> guard(lock);
      notes.push_back(notes.at(60));
    } catch (const std::out_of_range &) {
      own->calculateLatencyMillis();
    }
  };
  for (int start = 0; start < 20; start++) {
    stream.emplace(lowLatency(&counter)).open();
    stream->start();
    wait_until(stream->getFramesRead() > 600);
    stream->setBufferSizeInFrames(128);
    assert_same(start % 2 == 0 ? stream->stop() : stream->close(), Result::OK);
  }
  stream.reset();
  isDone = true;
  other.join();
}

TEST(a_partial_callback_and_a_whole_one_displace_each_other) {
  use_device(test_device());
  const auto counter = std::make_shared<Counter>();
  AudioStreamBuilder builder = lowLatency(counter.get());
  builder.setPartialDataCallback(counter);
  assert_true(OboeExtensions::isPartialDataCallbackSupported() && builder.anyDataCallbackSpecified());
  assert_true(builder.isPartialDataCallbackSpecified() && !builder.isDataCallbackSpecified());
  std::shared_ptr<AudioStream> stream;
  builder.openStream(stream);
  builder.setDataCallback(counter.get());
  assert_true(!builder.isPartialDataCallbackSpecified() && builder.isDataCallbackSpecified());

  stream->start();
  play(1024);
  assert_same(stream->swapPartialDataCallback(nullptr), counter.get());
  play(1024);
  assert_counter(0, 1280, 0);
  assert_silence(1280, 2048);
  assert_same(stream->getState(), StreamState::Stopped);
  sluice_null_device_fail("gone");
  sluice_null_device_resume();
  play(0);
  assert_same(stream->getState(), StreamState::Closed);
}

TEST(launch_stop_thread_stops_from_within_the_callback_or_from_outside) {
  use_device(test_device());
  Counter counter;
  counter.also = [&](AudioStream *own) {
    if (counter.frames == 512) {
      own->launchStopThread();
    }
  };
  ManagedStream stream;
  lowLatency(&counter).openManagedStream(stream);
  stream->start();
  play(1024);
  assert_counter(0, 512, 0);
  assert_silence(512, 1024);
  assert_same(stream->start(), Result::OK);
  play(1024);
  assert_counter(1024, 2048, 512);
  stream->launchStopThread();
  play(1024);
  assert_same(stream->getState(), StreamState::Stopped);
}

TEST(a_routing_callback_hears_of_each_move_of_the_output) {
  struct Router : AudioStreamRoutingCallback {
    std::vector<int32_t> ids;
    void onRoutingChanged(AudioStream * /*stream*/, const int32_t *deviceIds, int32_t count) override {
      ids.insert(ids.end(), deviceIds, deviceIds + count);
    }
  };
  use_device(test_device());
  const auto router = std::make_shared<Router>();
  const int32_t headphones = sluice_null_device_plug(SLUICE_OUTPUT, "Headphones");
  AudioStreamBuilder builder;
  assert_same(builder.setRoutingCallback(router)->getRoutingCallback(), router);
  std::shared_ptr<AudioStream> moved;
  ManagedStream chooser;
  builder.openStream(moved);
  play(128);
  builder.setDeviceId(headphones)->openManagedStream(chooser); // This one is where it asked to be.
  play(128);
  assert_equal(moved->getDeviceId(), headphones);
  chooser.reset();
  play(128);
  assert_same(router->ids, (std::vector<int32_t>{headphones, SLUICE_DEFAULT_OUTPUT_ID}));
  sluice_null_device_unplug(headphones);
}

TEST(a_log_line_has_its_priority_and_tag) {
  begin_reading_stderr();
  __android_log_print(ANDROID_LOG_WARN, "Drone", "%d voices\n", 100);
  __android_log_write(ANDROID_LOG_VERBOSE, nullptr, "100%s");
  __android_log_write(99, "%n", "");
  const int refusal = __android_log_write(ANDROID_LOG_INFO, "Drone", nullptr);
  assert_string_equal(end_reading_stderr(), "W/Drone: 100 voices\nV/: 100%s\n?/%n: \n");
  assert_equal(refusal, -EINVAL);
}

TEST(a_failed_assertion_is_logged_and_aborts) {
  begin_reading_stderr();
  int status = 0;
  if (fork() == 0) {
    __android_log_assert("count > 0", "Drone", nullptr);
  }
  wait(&status);
  assert_string_equal(end_reading_stderr(), "F/Drone: Assertion failed: count > 0\n");
  assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
}

int main() {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_failed_assertion_is_logged_and_aborts), // It forks, so it comes before any thread.
      cmocka_unit_test(a_log_line_has_its_priority_and_tag),
      cmocka_unit_test(a_low_latency_callback_runs_two_bursts_ahead_unless_the_audio_thread_is_enabled),
      cmocka_unit_test(a_tuner_goes_on_with_a_new_stream_at_the_address_of_the_old_one),
      cmocka_unit_test(a_callback_that_locks_allocates_throws_and_tunes_survives_many_starts),
      cmocka_unit_test(a_partial_callback_and_a_whole_one_displace_each_other),
      cmocka_unit_test(launch_stop_thread_stops_from_within_the_callback_or_from_outside),
      cmocka_unit_test(a_routing_callback_hears_of_each_move_of_the_output),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
