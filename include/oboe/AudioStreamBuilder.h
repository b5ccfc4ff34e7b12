// Collects what to ask of a stream. No setter fails: opening checks it all.
#ifndef OBOE_AUDIO_STREAM_BUILDER_H
#define OBOE_AUDIO_STREAM_BUILDER_H

#include "oboe/AudioStream.h"
#include "oboe/AudioStreamBase.h"

namespace oboe {

using ManagedStream = std::unique_ptr<AudioStream, StreamDeleterFunctor>;

class AudioStreamBuilder : public AudioStreamBase {
public:
  AudioStreamBuilder() = default;
  AudioStreamBuilder(const AudioStreamBase &audioStreamBase) : AudioStreamBase(audioStreamBase) {}

  AudioStreamBuilder *setDirection(Direction value) { return set(mDirection, value); }
  AudioStreamBuilder *setFormat(AudioFormat value) { return set(mFormat, value); }
  AudioStreamBuilder *setSampleRate(int32_t value) { return set(mSampleRate, value); }
  AudioStreamBuilder *setDeviceId(int32_t value) { return set(mDeviceId, value); }
  AudioStreamBuilder *setSharingMode(SharingMode value) { return set(mSharingMode, value); }
  AudioStreamBuilder *setPerformanceMode(PerformanceMode value) { return set(mPerformanceMode, value); }
  AudioStreamBuilder *setSampleRateConversionQuality(SampleRateConversionQuality value) {
    return set(mSampleRateConversionQuality, value);
  }
  AudioStreamBuilder *setUsage(Usage value) { return set(mUsage, value); }
  AudioStreamBuilder *setContentType(ContentType value) { return set(mContentType, value); }
  AudioStreamBuilder *setInputPreset(InputPreset value) { return set(mInputPreset, value); }
  AudioStreamBuilder *setSessionId(SessionId value) { return set(mSessionId, value); }
  AudioStreamBuilder *setAllowedCapturePolicy(AllowedCapturePolicy value) {
    return set(mAllowedCapturePolicy, value);
  }
  AudioStreamBuilder *setPrivacySensitiveMode(PrivacySensitiveMode value) {
    return set(mPrivacySensitiveMode, value);
  }
  AudioStreamBuilder *setSpatializationBehavior(SpatializationBehavior value) {
    return set(mSpatializationBehavior, value);
  }
  AudioStreamBuilder *setFramesPerDataCallback(int frames) { return set(mFramesPerCallback, frames); }
  AudioStreamBuilder *setFramesPerCallback(int frames) { return set(mFramesPerCallback, frames); }
  AudioStreamBuilder *setBufferCapacityInFrames(int32_t frames) {
    return set(mBufferCapacityInFrames, frames);
  }
  AudioStreamBuilder *setPackageName(const std::string &name) { return set(mPackageName, name); }
  AudioStreamBuilder *setAttributionTag(const std::string &tag) { return set(mAttributionTag, tag); }
  AudioStreamBuilder *setIsContentSpatialized(bool value) { return set(mIsContentSpatialized, value); }
  AudioStreamBuilder *setChannelConversionAllowed(bool value) {
    return set(mChannelConversionAllowed, value);
  }
  AudioStreamBuilder *setFormatConversionAllowed(bool value) { return set(mFormatConversionAllowed, value); }

  // Of these two, the later call wins.
  AudioStreamBuilder *setChannelCount(int channelCount) {
    mChannelMask = ChannelMask::Unspecified;
    return set(mChannelCount, channelCount);
  }
  AudioStreamBuilder *setChannelMask(ChannelMask channelMask) {
    mChannelMask = channelMask;
    return set(mChannelCount, getChannelCountFromChannelMask(channelMask));
  }

  // A data callback and a partial one displace each other.
  AudioStreamBuilder *setDataCallback(AudioStreamDataCallback *callback) {
    clearDataCallbacks();
    return set(mDataCallback, callback);
  }
  AudioStreamBuilder *setDataCallback(std::shared_ptr<AudioStreamDataCallback> callback) {
    clearDataCallbacks();
    mSharedDataCallback = std::move(callback);
    return set(mDataCallback, mSharedDataCallback.get());
  }
  AudioStreamBuilder *setPartialDataCallback(std::shared_ptr<AudioStreamPartialDataCallback> callback) {
    clearDataCallbacks();
    mSharedPartialDataCallback = std::move(callback);
    return set(mPartialDataCallback, mSharedPartialDataCallback.get());
  }
  AudioStreamBuilder *setRoutingCallback(const std::shared_ptr<AudioStreamRoutingCallback> &callback) {
    return set(mSharedRoutingCallback, callback);
  }
  AudioStreamBuilder *setErrorCallback(AudioStreamErrorCallback *callback) {
    mSharedErrorCallback.reset();
    return set(mErrorCallback, callback);
  }
  AudioStreamBuilder *setErrorCallback(std::shared_ptr<AudioStreamErrorCallback> callback) {
    mSharedErrorCallback = std::move(callback);
    return set(mErrorCallback, mSharedErrorCallback.get());
  }
  AudioStreamBuilder *setPresentationCallback(AudioStreamPresentationCallback *callback) {
    mSharedPresentationCallback.reset();
    return set(mPresentationCallback, callback);
  }
  AudioStreamBuilder *setPresentationCallback(std::shared_ptr<AudioStreamPresentationCallback> callback) {
    mSharedPresentationCallback = std::move(callback);
    return set(mPresentationCallback, mSharedPresentationCallback.get());
  }
  AudioStreamBuilder *setCallback(AudioStreamCallback *callback) {
    return setDataCallback(callback)->setErrorCallback(callback);
  }

  // Either API opens, and the stream behaves as AAudio's do.
  AudioStreamBuilder *setAudioApi(AudioApi audioApi) { return set(mAudioApi, audioApi); }
  AudioApi getAudioApi() const { return mAudioApi; }
  bool willUseAAudio() const { return true; }
  static bool isAAudioSupported() { return true; }
  static bool isAAudioRecommended() { return true; }

  // Each leaves a null pointer if it fails. A shared stream stays alive throughout its error callbacks.
  Result openStream(std::shared_ptr<AudioStream> &stream) {
    stream.reset();
    auto made = std::make_shared<AudioStream>(*this);
    made->setWeakThis(made);
    const Result result = made->open();
    stream = result == Result::OK ? made : nullptr;
    return result;
  }

  Result openStream(AudioStream **stream) {
    if (stream == nullptr) {
      return Result::ErrorNull;
    }
    auto made = std::make_unique<AudioStream>(*this);
    const Result result = made->open();
    *stream = result == Result::OK ? made.release() : nullptr;
    return result;
  }

  Result openManagedStream(ManagedStream &stream) {
    stream.reset();
    AudioStream *made = nullptr;
    const Result result = openStream(&made);
    stream.reset(made);
    return result;
  }

private:
  template <typename T> AudioStreamBuilder *set(T &field, const T &value) {
    field = value;
    return this;
  }

  void clearDataCallbacks() {
    mDataCallback = nullptr;
    mPartialDataCallback = nullptr;
    mSharedDataCallback.reset();
    mSharedPartialDataCallback.reset();
  }

  AudioApi mAudioApi = AudioApi::Unspecified;
};

} // namespace oboe

#endif
