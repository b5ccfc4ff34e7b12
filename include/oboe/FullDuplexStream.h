// Wraps sluice/duplex.h. Make it the output stream's data callback.
#ifndef OBOE_FULL_DUPLEX_STREAM_H
#define OBOE_FULL_DUPLEX_STREAM_H

#include "oboe/AudioStream.h"
#include "sluice/duplex.h"

namespace oboe {

class FullDuplexStream : public AudioStreamDataCallback {
public:
  FullDuplexStream() = default;
  FullDuplexStream(const FullDuplexStream &) = delete;
  FullDuplexStream &operator=(const FullDuplexStream &) = delete;
  ~FullDuplexStream() override { sluice_duplex_destroy(mDuplex); }

  // A change of streams takes effect at the next start().
  void setInputStream(AudioStream *stream) { mInput = borrow(stream); }
  void setOutputStream(AudioStream *stream) { mOutput = borrow(stream); }
  void setSharedInputStream(const std::shared_ptr<AudioStream> &stream) { mInput = stream; }
  void setSharedOutputStream(const std::shared_ptr<AudioStream> &stream) { mOutput = stream; }
  AudioStream *getInputStream() { return mInput.get(); }
  AudioStream *getOutputStream() { return mOutput.get(); }

  void setNumInputBurstsCushion(int32_t numBursts) { mNumInputBurstsCushion = numBursts; }
  int32_t getNumInputBurstsCushion() const { return mNumInputBurstsCushion; }
  void setMinimumFramesBeforeRead(int32_t numFrames) {
    mMinimumFramesBeforeRead = numFrames;
    sluice_duplex_set_minimum_input(mDuplex, numFrames);
  }
  int32_t getMinimumFramesBeforeRead() const { return mMinimumFramesBeforeRead; }

  virtual Result start() {
    sluice_duplex_config config;
    sluice_duplex_config_init(&config);
    config.input = mInput ? mInput->getSluiceStream() : nullptr;
    config.output = mOutput ? mOutput->getSluiceStream() : nullptr;
    config.cushion_callbacks = mNumInputBurstsCushion;
    config.context = this;
    config.on_both = [](const void *input, int32_t inputFrames, void *output, int32_t outputFrames,
                        void *self) {
      const DataCallbackResult result =
          static_cast<FullDuplexStream *>(self)->onBothStreamsReady(input, inputFrames, output, outputFrames);
      return result == DataCallbackResult::Continue ? SLUICE_CONTINUE : SLUICE_STOP;
    };
    config.read_input = [](void *frames, int32_t frameCount, void *context) {
      auto *self = static_cast<FullDuplexStream *>(context);
      self->mInputFrames = frames;
      const ResultWithValue<int32_t> read = self->readInput(frameCount);
      return read ? read.value() : static_cast<int32_t>(read.error());
    };
    return static_cast<Result>(sluice_duplex_start(mDuplex, &config));
  }

  // It stops the streams that are set now, since those of the last start() may be gone.
  virtual Result stop() {
    const Result outputResult = mOutput ? mOutput->requestStop() : Result::OK;
    const Result inputResult = mInput ? mInput->requestStop() : Result::OK;
    return outputResult != Result::OK ? outputResult : inputResult;
  }

  virtual ResultWithValue<int32_t> readInput(int32_t numFrames) {
    return mInput->read(mInputFrames, numFrames, 0);
  }

  virtual DataCallbackResult onBothStreamsReady(const void *inputData, int numInputFrames, void *outputData,
                                                int numOutputFrames) = 0;

  DataCallbackResult onAudioReady(AudioStream * /*audioStream*/, void *audioData, int numFrames) override {
    return static_cast<DataCallbackResult>(sluice_duplex_process(mDuplex, audioData, numFrames));
  }

private:
  // A pointer that owns nothing.
  static std::shared_ptr<AudioStream> borrow(AudioStream *stream) {
    return {std::shared_ptr<AudioStream>(), stream};
  }

  sluice_duplex *mDuplex = sluice_duplex_create();
  std::shared_ptr<AudioStream> mInput;
  std::shared_ptr<AudioStream> mOutput;
  void *mInputFrames = nullptr;
  int32_t mNumInputBurstsCushion = 0;
  int32_t mMinimumFramesBeforeRead = 0;
};

} // namespace oboe

#endif
