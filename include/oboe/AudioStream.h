// Wraps a stream of sluice/stream.h, which says how each call behaves. sluice_last_error() explains any
// error.
#ifndef OBOE_AUDIO_STREAM_H
#define OBOE_AUDIO_STREAM_H

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstring>
#include <ctime>
#include <mutex>
#include <thread>

#include "oboe/AudioStreamBase.h"
#include "oboe/ResultWithValue.h"
#include "oboe/Utilities.h"
#include "sluice/stream.h"

namespace oboe {

constexpr int64_t kDefaultTimeoutNanos = SLUICE_DEFAULT_TIMEOUT_NS;

class AudioStream : public AudioStreamBase {
  friend class AudioStreamBuilder;
  friend class OboeExtensions;
  using Count = ResultWithValue<int32_t>;

public:
  AudioStream() = default;
  explicit AudioStream(const AudioStreamBase &builder) : AudioStreamBase(builder) {}
  AudioStream(const AudioStream &) = delete;
  AudioStream &operator=(const AudioStream &) = delete;

  // Unlike Oboe's it closes the stream, whose callbacks would otherwise outlive it.
  ~AudioStream() override { sluice_stream_destroy(mStream); }

  // For calls of the C API. Not in Oboe.
  sluice_stream *getSluiceStream() const { return mStream; }

  virtual Result open();
  virtual Result release() { return toResult(sluice_stream_release(mStream)); }
  virtual Result close() {
    if (!isClosed()) {
      mCloser = std::this_thread::get_id();
    }
    return toResult(sluice_stream_close(mStream));
  }

  virtual Result start(int64_t timeoutNanoseconds = kDefaultTimeoutNanos) {
    return toResult(sluice_stream_start(mStream, timeoutNanoseconds));
  }
  virtual Result pause(int64_t timeoutNanoseconds = kDefaultTimeoutNanos) {
    return toResult(sluice_stream_pause(mStream, timeoutNanoseconds));
  }
  virtual Result flush(int64_t timeoutNanoseconds = kDefaultTimeoutNanos) {
    return toResult(sluice_stream_flush(mStream, timeoutNanoseconds));
  }
  virtual Result stop(int64_t timeoutNanoseconds = kDefaultTimeoutNanos) {
    return toResult(sluice_stream_stop(mStream, timeoutNanoseconds));
  }
  virtual Result requestStart() { return toResult(sluice_stream_request_start(mStream)); }
  virtual Result requestPause() { return toResult(sluice_stream_request_pause(mStream)); }
  virtual Result requestFlush() { return toResult(sluice_stream_request_flush(mStream)); }
  virtual Result requestStop() { return toResult(sluice_stream_request_stop(mStream)); }

  // Requests a stop. Unlike requestStop() it also works in the stream's own data callback, which is then the
  // last one. It needs no thread here.
  void launchStopThread() {
    if (requestStop() == Result::ErrorInvalidState) {
      mStopsAfterCallback = this;
    }
  }

  virtual StreamState getState() { return static_cast<const AudioStream *>(this)->getState(); }
  StreamState getState() const { return static_cast<StreamState>(sluice_stream_get_state(mStream)); }

  virtual Result waitForStateChange(StreamState inputState, StreamState *nextState,
                                    int64_t timeoutNanoseconds) {
    sluice_stream_state next = SLUICE_STREAM_UNINITIALIZED;
    const sluice_result result = sluice_stream_wait_for_state_change(
        mStream, static_cast<sluice_stream_state>(inputState), &next, timeoutNanoseconds);
    if (nextState != nullptr) {
      *nextState = static_cast<StreamState>(next);
    }
    return toResult(result);
  }

  virtual Count write(const void *buffer, int32_t numFrames, int64_t timeoutNanoseconds) {
    return Count::createBasedOnSign(sluice_stream_write(mStream, buffer, numFrames, timeoutNanoseconds));
  }
  virtual Count read(void *buffer, int32_t numFrames, int64_t timeoutNanoseconds) {
    return Count::createBasedOnSign(sluice_stream_read(mStream, buffer, numFrames, timeoutNanoseconds));
  }
  Count getAvailableFrames() { return Count::createBasedOnSign(sluice_stream_get_available_frames(mStream)); }
  Count waitForAvailableFrames(int32_t numFrames, int64_t timeoutNanoseconds) {
    return Count::createBasedOnSign(
        sluice_stream_wait_for_available_frames(mStream, numFrames, timeoutNanoseconds));
  }
  virtual int64_t getFramesWritten() {
    return mStream != nullptr ? sluice_stream_get_frames_written(mStream) : 0;
  }
  virtual int64_t getFramesRead() { return mStream != nullptr ? sluice_stream_get_frames_read(mStream) : 0; }
  virtual void updateFramesWritten() {} // The counts are always up to date.
  virtual void updateFramesRead() {}

  virtual Count setBufferSizeInFrames(int32_t requestedFrames) {
    return Count::createBasedOnSign(sluice_stream_set_buffer_size(mStream, requestedFrames));
  }
  int32_t getBufferSizeInFrames() override { return std::max(0, sluice_stream_get_buffer_size(mStream)); }
  int32_t getFramesPerBurst() const { return std::max(0, sluice_stream_get_frames_per_burst(mStream)); }
  int32_t getBytesPerSample() const { return convertFormatToSizeInBytes(mFormat); }
  int32_t getBytesPerFrame() const { return mChannelCount * getBytesPerSample(); }

  virtual bool isXRunCountSupported() const { return true; }
  virtual Count getXRunCount() { return static_cast<const AudioStream *>(this)->getXRunCount(); }
  Count getXRunCount() const {
    return isClosed() ? Count(Result::ErrorNull)
                      : Count::createBasedOnSign(sluice_stream_get_xrun_count(mStream));
  }

  virtual Result getTimestamp(clockid_t clockId, int64_t *framePosition, int64_t *timeNanoseconds) {
    sluice_timestamp stamp{};
    const bool hasRoom = framePosition != nullptr && timeNanoseconds != nullptr;
    const sluice_result result =
        sluice_stream_get_timestamp_on_clock(mStream, clockId, hasRoom ? &stamp : nullptr);
    if (hasRoom && result == SLUICE_OK) {
      *framePosition = stamp.position;
      *timeNanoseconds = stamp.time_ns;
    }
    return toResult(result);
  }
  virtual ResultWithValue<FrameTimestamp> getTimestamp(clockid_t clockId) {
    FrameTimestamp stamp{};
    const Result result = getTimestamp(clockId, &stamp.position, &stamp.timestamp);
    return result == Result::OK ? ResultWithValue<FrameTimestamp>(stamp)
                                : ResultWithValue<FrameTimestamp>(result);
  }
  virtual ResultWithValue<double> calculateLatencyMillis() {
    double millis = 0;
    const Result result = toResult(sluice_stream_get_latency_ms(mStream, &millis));
    return result == Result::OK ? ResultWithValue<double>(millis) : ResultWithValue<double>(result);
  }

  virtual AudioApi getAudioApi() const { return AudioApi::AAudio; }
  bool usesAAudio() const { return getAudioApi() == AudioApi::AAudio; }
  virtual void *getUnderlyingStream() const { return isClosed() ? nullptr : mStream; }

  AudioStreamDataCallback *swapDataCallback(AudioStreamDataCallback *dataCallback) {
    return __atomic_exchange_n(&mDataCallback, dataCallback, __ATOMIC_ACQ_REL);
  }
  AudioStreamPartialDataCallback *swapPartialDataCallback(AudioStreamPartialDataCallback *callback) {
    return __atomic_exchange_n(&mPartialDataCallback, callback, __ATOMIC_ACQ_REL);
  }
  AudioStreamErrorCallback *swapErrorCallback(AudioStreamErrorCallback *errorCallback) {
    return __atomic_exchange_n(&mErrorCallback, errorCallback, __ATOMIC_ACQ_REL);
  }
  virtual Result getLastErrorCallbackResult() const { return mErrorCallbackResult; }

  // It is null unless the stream was opened through a shared pointer.
  std::shared_ptr<AudioStream> lockWeakThis() { return mWeakThis.lock(); }

  // Oboe's own converters wrap one stream in another. Sluice's do not, so only a program sets a parent.
  AudioStream *getParentStream() const { return mParentStream; }
  bool hasParentStream() const { return mParentStream != nullptr; }
  void setParentStream(AudioStream *parentStream) { mParentStream = parentStream; }

  int32_t getDelayBeforeCloseMillis() const { return mDelayBeforeCloseMillis; }
  void setDelayBeforeCloseMillis(int32_t millis) {
    mDelayBeforeCloseMillis = millis;
    sluice_stream_set_close_delay(mStream, std::max(0, millis) * kNanosPerMillisecond);
  }

  // A browser takes no hints about load, so they are accepted and dropped.
  void setPerformanceHintEnabled(bool enabled) { mPerformanceHintEnabled = enabled; }
  bool isPerformanceHintEnabled() { return mPerformanceHintEnabled; }
  virtual Result reportWorkload(int32_t /*appWorkload*/) { return takeHint(); }
  virtual Result notifyWorkloadIncrease(bool /*cpu*/, bool /*gpu*/, const char * /*name*/) {
    return takeHint();
  }
  virtual Result notifyWorkloadSpike(bool /*cpu*/, bool /*gpu*/, const char * /*name*/) { return takeHint(); }
  virtual Result notifyWorkloadReset(bool /*cpu*/, bool /*gpu*/, const char * /*name*/) { return takeHint(); }

  // These need a stream that is offloaded to a signal processor.
  virtual Result setOffloadDelayPadding(int32_t /*delay*/, int32_t /*padding*/) { return refuseOffload(); }
  virtual Count getOffloadDelay() { return refuseOffload(); }
  virtual Count getOffloadPadding() { return refuseOffload(); }
  virtual Result setOffloadEndOfStream() { return refuseOffload(); }
  virtual ResultWithValue<int64_t> flushFromFrame(FlushFromAccuracy /*accuracy*/, int64_t /*position*/) {
    return refuseOffload();
  }

  // The speed can change, and the pitch cannot.
  virtual Result setPlaybackParameters(const PlaybackParameters &parameters) {
    return parameters.pitch == 1 ? toResult(sluice_stream_set_speed(mStream, parameters.speed))
                                 : refuseOffload();
  }
  virtual ResultWithValue<PlaybackParameters> getPlaybackParameters() {
    const auto speed = static_cast<float>(sluice_stream_get_speed(mStream));
    using Parameters = ResultWithValue<PlaybackParameters>;
    return isClosed() ? Parameters(Result::ErrorClosed)
                      : Parameters({FallbackMode::Default, StretchMode::Default, 1, speed});
  }

protected:
  bool wasErrorCallbackCalled() { return mErrorCallbackCalled.exchange(true); }

  virtual Result waitForStateTransition(StreamState startingState, StreamState endingState,
                                        int64_t timeoutNanoseconds) {
    StreamState state = StreamState::Unknown;
    const Result result = waitForStateChange(startingState, &state, timeoutNanoseconds);
    if (result != Result::OK || state == endingState) {
      return result;
    }
    return state == StreamState::Disconnected ? Result::ErrorDisconnected : Result::ErrorInvalidState;
  }

  virtual DataCallbackResult onDefaultCallback(void * /*audioData*/, int /*numFrames*/) {
    return DataCallbackResult::Stop;
  }

  DataCallbackResult fireDataCallback(void *audioData, int numFrames) {
    AudioStreamDataCallback *callback = getDataCallback();
    if (!isDataCallbackEnabled()) {
      return DataCallbackResult::Stop;
    }
    return callback != nullptr ? callback->onAudioReady(this, audioData, numFrames)
                               : onDefaultCallback(audioData, numFrames);
  }

  int32_t firePartialDataCallback(void *audioData, int numFrames) {
    AudioStreamPartialDataCallback *callback = getPartialDataCallback();
    return isDataCallbackEnabled() && callback != nullptr
               ? callback->onPartialAudioReady(this, audioData, numFrames)
               : -1;
  }

  bool isDataCallbackEnabled() { return mDataCallbackEnabled; }
  void setDataCallbackEnabled(bool enabled) { mDataCallbackEnabled = enabled; }

  void setWeakThis(std::shared_ptr<AudioStream> &sharedStream) {
    mWeakThis = sharedStream;
    mIsShared = true;
  }

private:
  static Result toResult(sluice_result result) { return static_cast<Result>(result); }
  bool isClosed() const { return getState() == StreamState::Closed; }
  Result takeHint() const { return mPerformanceHintEnabled ? Result::OK : Result::ErrorInvalidState; }
  Result refuseOffload() const { return isClosed() ? Result::ErrorClosed : Result::ErrorUnimplemented; }

  sluice_stream_config describe();
  void describeCallbacks(sluice_stream_config &config);
  void readBack();
  void resolveAttributes();
  void runRoutingCallback(int32_t deviceId);
  void runErrorCallbacks(Result error);

  static inline std::atomic<bool> mAudioThreadEnabled{false}; // See OboeExtensions.
  // Set by launchStopThread(). It is no part of the stream, since a callback may delete that.
  static inline thread_local const void *mStopsAfterCallback = nullptr;

  sluice_stream *mStream = nullptr;
  std::mutex mOpening; // Holds back error and routing callbacks until the properties have been read back.
  std::weak_ptr<AudioStream> mWeakThis;
  bool mIsShared = false;
  std::atomic<AudioStream *> mParentStream{nullptr};
  std::atomic<std::thread::id> mCloser{}; // A close from any other thread ends the error callbacks.
  std::atomic<Result> mErrorCallbackResult{Result::OK};
  std::atomic<bool> mErrorCallbackCalled{false};
  std::atomic<bool> mDataCallbackEnabled{true};
  std::atomic<bool> mPerformanceHintEnabled{false};
  std::atomic<int32_t> mDelayBeforeCloseMillis{10};
};

struct StreamDeleterFunctor {
  void operator()(AudioStream *audioStream) {
    if (audioStream != nullptr) {
      audioStream->close();
    }
    delete audioStream;
  }
};

// The text lasts until the thread's next call.
template <> inline const char *convertToText(AudioStream *input) {
  static thread_local std::string text;
  std::ostringstream out;
  out << "Direction: " << convertToText(input->getDirection()) << "\nDeviceId: " << input->getDeviceId()
      << "\nFormat: " << convertToText(input->getFormat()) << "\nSampleRate: " << input->getSampleRate()
      << "\nChannelCount: " << input->getChannelCount()
      << "\nPerformanceMode: " << convertToText(input->getPerformanceMode())
      << "\nFramesPerBurst: " << input->getFramesPerBurst()
      << "\nBufferSize: " << input->getBufferSizeInFrames()
      << "\nBufferCapacity: " << input->getBufferCapacityInFrames()
      << "\nState: " << convertToText(input->getState()) << "\nXRunCount: " << input->getXRunCount()
      << "\nFramesRead: " << input->getFramesRead() << "\nFramesWritten: " << input->getFramesWritten()
      << '\n';
  text = out.str();
  return text.c_str();
}

} // namespace oboe

#include "oboe/AudioStreamBuilder.h"
#include "oboe/AudioStreamOpening.h"

#endif
