// An ordinary Oboe program, with nothing of Sluice's in it. It plays a tone for three seconds, and opens a
// new stream if its device goes away. Since main() sleeps, a browser build links with -sPROXY_TO_PTHREAD.
#include <cmath>
#include <iostream>
#include <mutex>

#include <oboe/Oboe.h>

class TonePlayer : public oboe::AudioStreamDataCallback, public oboe::AudioStreamErrorCallback {
public:
  oboe::Result start() {
    const std::lock_guard<std::mutex> guard(mLock);
    oboe::AudioStreamBuilder builder;
    const oboe::Result result = builder.setPerformanceMode(oboe::PerformanceMode::LowLatency)
                                    ->setSharingMode(oboe::SharingMode::Exclusive)
                                    ->setFormat(oboe::AudioFormat::Float)
                                    ->setChannelCount(oboe::ChannelCount::Mono)
                                    ->setDataCallback(this)
                                    ->setErrorCallback(this)
                                    ->openStream(mStream);
    return result == oboe::Result::OK ? mStream->start() : result;
  }

  int64_t millisPlayed() {
    const std::lock_guard<std::mutex> guard(mLock);
    return mStream ? mStream->getFramesRead() * oboe::kMillisPerSecond / mStream->getSampleRate() : -1;
  }

  void stop() {
    const std::lock_guard<std::mutex> guard(mLock);
    if (mStream) {
      mStream->stop();
      mStream->close();
    }
  }

  oboe::DataCallbackResult onAudioReady(oboe::AudioStream *stream, void *audioData,
                                        int32_t numFrames) override {
    auto *samples = static_cast<float *>(audioData);
    for (int32_t frame = 0; frame < numFrames; frame++) {
      samples[frame] = static_cast<float>(0.25 * std::sin(mPhase));
      mPhase = std::fmod(mPhase + 2 * M_PI * 440 / stream->getSampleRate(), 2 * M_PI);
    }
    return oboe::DataCallbackResult::Continue;
  }

  void onErrorAfterClose(oboe::AudioStream * /*stream*/, oboe::Result error) override {
    if (error == oboe::Result::ErrorDisconnected) {
      start();
    }
  }

private:
  std::mutex mLock;
  std::shared_ptr<oboe::AudioStream> mStream;
  double mPhase = 0;
};

int main() {
  TonePlayer player;
  const oboe::Result result = player.start();
  if (result != oboe::Result::OK) {
    std::cerr << oboe::convertToText(result) << '\n';
    return 1;
  }
  for (int64_t millis = 0; millis >= 0 && millis < 3000; millis = player.millisPlayed()) {
    usleep(10000);
  }
  player.stop();
  return 0;
}
