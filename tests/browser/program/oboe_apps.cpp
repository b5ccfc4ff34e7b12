// Three Oboe apps whose low-latency callbacks are as careless as those of Oboe's own samples. It is compiled
// with -fexceptions. Each app plays the counter once, and the page calls it from the main thread. Two more
// streams only click, to measure the delay.
#include <android/log.h>
#include <oboe/Oboe.h>

#include <optional>
#include <stdexcept>

#define EXPORTED extern "C" __attribute__((used, visibility("default")))

namespace {

using namespace oboe;

class App : public AudioStreamCallback {
public:
  void start(int32_t length) {
    AudioStreamBuilder builder;
    builder.setPerformanceMode(PerformanceMode::LowLatency)
        ->setSharingMode(SharingMode::Exclusive)
        ->setFormat(AudioFormat::Float)
        ->setCallback(this);
    mStream.reset();
    mLength = length;
    mFrame = 0;
    mStream.emplace(builder).open(); // Every stream has the same address, as malloc() often sees to.
    mStream->requestStart();
  }

  AudioStream &stream() {
    return mStream.value();
  }

  DataCallbackResult onAudioReady(AudioStream *stream, void *audioData, int32_t numFrames) override {
    misbehave(*stream, numFrames);
    auto *samples = static_cast<float *>(audioData);
    for (int32_t left = numFrames; left > 0; left--, mFrame++, samples += 2) {
      samples[0] = mFrame < mLength ? static_cast<float>(1 + mFrame % 32749) / 32768 : 0;
      samples[1] = -samples[0];
    }
    return mLength == 0 || mFrame < mLength ? DataCallbackResult::Continue : DataCallbackResult::Stop;
  }

  void onErrorAfterClose(AudioStream * /*stream*/, Result error) override {
    __android_log_print(ANDROID_LOG_ERROR, "App", "ended with %s", convertToText(error));
  }

protected:
  virtual void misbehave(AudioStream & /*stream*/, int32_t /*numFrames*/) {
  }

private:
  std::optional<AudioStream> mStream;
  int32_t mLength = 0; // 0 for endless silence.
  int32_t mFrame = 0;
};

// Like MegaDrone, it logs from its callback and allocates its mixing buffer there.
class Drone : public App {
  void misbehave(AudioStream & /*stream*/, int32_t numFrames) override {
    if (mMixingBuffer.empty()) {
      std::printf("the drone has begun\n");
    }
    mMixingBuffer = std::vector<float>(2 * static_cast<size_t>(numFrames));
    __android_log_print(ANDROID_LOG_DEBUG, "Drone", "mixing %d frames", numFrames);
  }

  std::vector<float> mMixingBuffer;
};

// Another thread allocates without a pause, and at times holds this lock while it does.
std::mutex notesLock;
std::vector<std::string> notes;

void churn() {
  for (;;) {
    for (size_t size = 1; size < 2000; size++) {
      void *volatile block = std::malloc(size);
      std::free(block);
    }
    {
      const std::lock_guard<std::mutex> guard(notesLock);
      notes.assign(20, std::string(100, 'x'));
    }
    usleep(100);
  }
}

// Like SoundBoard, it makes calls with 64-bit values where an exception might pass. It also throws, and
// locks.
class SoundBoard : public App {
  void misbehave(AudioStream &stream, int32_t /*numFrames*/) override {
    try {
      const std::lock_guard<std::mutex> guard(notesLock);
      notes.at(static_cast<size_t>(stream.getFramesWritten()) + 20).clear();
    } catch (const std::out_of_range &) {
      return;
    }
    std::abort();
  }
};

std::atomic<int32_t> napMillis;

// Like hello-oboe, it makes a tuner in its callback, and keeps that while the stream's address stays the
// same.
class Hello : public App {
  void misbehave(AudioStream &stream, int32_t /*numFrames*/) override {
    if (&stream != mTunedStream) {
      mTunedStream = &stream;
      mTuner = std::make_unique<LatencyTuner>(stream);
    }
    mTuner->tune();
    mLastState = std::string(100, ' ') + convertToText(stream.getState());
    AudioClock::sleepForNanos(napMillis.exchange(0) * kNanosPerMillisecond);
  }

  AudioStream *mTunedStream = nullptr;
  std::unique_ptr<LatencyTuner> mTuner;
  std::string mLastState;
};

std::atomic<int32_t> keyPresses;

// Answers each key press with a click on one channel, as soon as it can.
class Clicker : public App {
public:
  explicit Clicker(int32_t channel) : mChannel(channel) {
  }

  DataCallbackResult onAudioReady(AudioStream * /*stream*/, void *audioData, int32_t /*numFrames*/) override {
    if (mClicks < keyPresses) {
      mClicks++;
      static_cast<float *>(audioData)[mChannel] = 0.5;
    }
    return DataCallbackResult::Continue;
  }

private:
  int32_t mChannel;
  int32_t mClicks = 0;
};

Clicker leftClicker(0);
Clicker rightClicker(1);
Drone drone;
SoundBoard soundBoard;
Hello hello;
App *current;

} // namespace

EXPORTED void start_app(int index, int length) {
  App *const apps[] = {&drone, &soundBoard, &hello, &leftClicker, &rightClicker};
  current = apps[index];
  current->start(length);
}

EXPORTED void start_churn() {
  std::thread(churn).detach();
}

EXPORTED void nap(int millis) {
  napMillis = millis;
}

EXPORTED void use_audio_thread(bool enabled) {
  OboeExtensions::setAudioThreadEnabled(enabled);
}

EXPORTED void set_bursts(int count) {
  current->stream().setBufferSizeInFrames(count * current->stream().getFramesPerBurst());
}

EXPORTED void press_key() {
  keyPresses++;
}

EXPORTED const char *describe() {
  static char text[200];
  AudioStream &stream = current->stream();
  (void)std::snprintf(text, sizeof text, R"({"state":"%s","written":%d,"xruns":%d,"burst":%d,"size":%d})",
                      convertToText(stream.getState()), static_cast<int>(stream.getFramesWritten()),
                      stream.getXRunCount().value(), stream.getFramesPerBurst(),
                      stream.getBufferSizeInFrames());
  return text;
}
