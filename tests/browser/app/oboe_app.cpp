// An Oboe program whose main() blocks. It plays a second of the counter after a second of silence, on the
// audio thread. A second stream's callback prints there, which must cost the first nothing.
#include <oboe/Oboe.h>

#include <chrono>

namespace {

class Counter : public oboe::AudioStreamDataCallback {
public:
  oboe::DataCallbackResult onAudioReady(oboe::AudioStream *stream, void *audioData,
                                        int32_t numFrames) override {
    const auto now = std::chrono::steady_clock::now();
    const bool clockIsSound = now >= mLastCall && now - mLastCall < std::chrono::minutes(1);
    mLastCall = now;
    auto *samples = static_cast<int16_t *>(audioData);
    for (int32_t left = numFrames; left > 0; left--, mFrame++, samples += 2) {
      samples[0] = static_cast<int16_t>(mFrame < 0 || mFrame >= 48000 ? 0 : 1 + mFrame % 32749);
      samples[1] = static_cast<int16_t>(-samples[0]);
    }
    const bool goesOn = clockIsSound && mFrame < 48000 && stream->calculateLatencyMillis();
    return goesOn ? oboe::DataCallbackResult::Continue : oboe::DataCallbackResult::Stop;
  }

private:
  int32_t mFrame = -48000;
  std::chrono::steady_clock::time_point mLastCall =
      std::chrono::steady_clock::now() - std::chrono::seconds(1);
};

class Chatterbox : public oboe::AudioStreamCallback {
public:
  oboe::DataCallbackResult onAudioReady(oboe::AudioStream * /*stream*/, void * /*audioData*/,
                                        int32_t /*numFrames*/) override {
    std::cout << "call " << ++mCalls << " on the audio thread" << std::endl;
    return mCalls < 3 ? oboe::DataCallbackResult::Continue : oboe::DataCallbackResult::Stop;
  }

private:
  int mCalls = 0;
};

} // namespace

int main() {
  Counter counter;
  Chatterbox chatterbox;
  oboe::ManagedStream stream;
  oboe::ManagedStream second;
  oboe::OboeExtensions::setAudioThreadEnabled(true);
  oboe::AudioStreamBuilder builder;
  builder.setPerformanceMode(oboe::PerformanceMode::LowLatency)->setFormat(oboe::AudioFormat::I16);
  if (builder.setDataCallback(&counter)->openManagedStream(stream) != oboe::Result::OK ||
      builder.setCallback(&chatterbox)->openManagedStream(second) != oboe::Result::OK) {
    return 1;
  }
  stream->start();
  while (stream->getFramesRead() < 60000) {
    usleep(10000);
  }
  second->start();
  while (stream->getState() != oboe::StreamState::Stopped) {
    stream->waitForStateChange(stream->getState(), nullptr, oboe::kNanosPerSecond / 10);
  }
  std::cout << "close gave " << oboe::convertToText(stream->close()) << std::endl;
}
