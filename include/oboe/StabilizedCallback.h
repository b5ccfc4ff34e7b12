// On Android this adds CPU load to keep the processor's clock speed up. A page has no control over that, so
// it only forwards the calls. As in Oboe, onError() is not forwarded.
#ifndef OBOE_STABILIZED_CALLBACK_H
#define OBOE_STABILIZED_CALLBACK_H

#include "oboe/AudioStream.h"

namespace oboe {

class StabilizedCallback : public AudioStreamCallback {
public:
  explicit StabilizedCallback(AudioStreamCallback *callback) : mCallback(callback) {}

  DataCallbackResult onAudioReady(AudioStream *oboeStream, void *audioData, int32_t numFrames) override {
    return mCallback->onAudioReady(oboeStream, audioData, numFrames);
  }
  void onErrorBeforeClose(AudioStream *oboeStream, Result error) override {
    mCallback->onErrorBeforeClose(oboeStream, error);
  }
  void onErrorAfterClose(AudioStream *oboeStream, Result error) override {
    mCallback->onErrorAfterClose(oboeStream, error);
  }

private:
  AudioStreamCallback *mCallback;
};

} // namespace oboe

#endif
