// The properties that a builder asks for and a stream was granted.
#ifndef OBOE_AUDIO_STREAM_BASE_H
#define OBOE_AUDIO_STREAM_BASE_H

#include <memory>
#include <string>
#include <vector>

#include "oboe/AudioStreamCallback.h"
#include "oboe/Definitions.h"

namespace oboe {

class AudioStreamBase {
public:
  AudioStreamBase() = default;
  AudioStreamBase(const AudioStreamBase &) = default;
  AudioStreamBase &operator=(const AudioStreamBase &) = default;
  virtual ~AudioStreamBase() = default;

  Direction getDirection() const { return mDirection; }
  AudioFormat getFormat() const { return mFormat; }
  int32_t getSampleRate() const { return mSampleRate; }
  int32_t getDeviceId() const { return __atomic_load_n(&mDeviceId, __ATOMIC_RELAXED); }
  SharingMode getSharingMode() const { return mSharingMode; }
  PerformanceMode getPerformanceMode() const { return mPerformanceMode; }
  SampleRateConversionQuality getSampleRateConversionQuality() const { return mSampleRateConversionQuality; }
  Usage getUsage() const { return mUsage; }
  ContentType getContentType() const { return mContentType; }
  InputPreset getInputPreset() const { return mInputPreset; }
  SessionId getSessionId() const { return mSessionId; }
  AllowedCapturePolicy getAllowedCapturePolicy() const { return mAllowedCapturePolicy; }
  PrivacySensitiveMode getPrivacySensitiveMode() const { return mPrivacySensitiveMode; }
  SpatializationBehavior getSpatializationBehavior() const { return mSpatializationBehavior; }
  int32_t getChannelCount() const { return mChannelCount; }
  ChannelMask getChannelMask() const { return mChannelMask; }
  int32_t getFramesPerDataCallback() const { return mFramesPerCallback; }
  int32_t getFramesPerCallback() const { return mFramesPerCallback; }
  virtual int32_t getBufferSizeInFrames() { return mBufferSizeInFrames; }
  virtual int32_t getBufferCapacityInFrames() const { return mBufferCapacityInFrames; }
  std::vector<int32_t> getDeviceIds() const {
    const int32_t deviceId = getDeviceId();
    return std::vector<int32_t>(deviceId != kUnspecified, deviceId);
  }
  std::string getPackageName() const { return mPackageName; }
  std::string getAttributionTag() const { return mAttributionTag; }
  bool isContentSpatialized() const { return mIsContentSpatialized; }
  bool isChannelConversionAllowed() const { return mChannelConversionAllowed; }
  bool isFormatConversionAllowed() const { return mFormatConversionAllowed; }

  int32_t getHardwareChannelCount() const { return mHardwareChannelCount; }
  int32_t getHardwareSampleRate() const { return mHardwareSampleRate; }
  AudioFormat getHardwareFormat() const { return mHardwareFormat; }

  // The data callbacks and the error callback may be swapped while the stream runs.
  AudioStreamDataCallback *getDataCallback() const {
    return __atomic_load_n(&mDataCallback, __ATOMIC_ACQUIRE);
  }
  AudioStreamPartialDataCallback *getPartialDataCallback() const {
    return __atomic_load_n(&mPartialDataCallback, __ATOMIC_ACQUIRE);
  }
  AudioStreamErrorCallback *getErrorCallback() const {
    return __atomic_load_n(&mErrorCallback, __ATOMIC_ACQUIRE);
  }
  AudioStreamPresentationCallback *getPresentationCallback() const { return mPresentationCallback; }
  std::shared_ptr<AudioStreamRoutingCallback> getRoutingCallback() const { return mSharedRoutingCallback; }
  bool isDataCallbackSpecified() const { return getDataCallback() != nullptr; }
  bool isPartialDataCallbackSpecified() const { return getPartialDataCallback() != nullptr; }
  bool anyDataCallbackSpecified() const {
    return isDataCallbackSpecified() || isPartialDataCallbackSpecified();
  }
  bool isRoutingCallbackSpecified() const { return mSharedRoutingCallback != nullptr; }
  bool isErrorCallbackSpecified() const { return getErrorCallback() != nullptr; }
  bool isPresentationCallbackSpecified() const { return mPresentationCallback != nullptr; }

protected:
  // Opening checks these two and all the rest, and gives a reason.
  virtual Result isValidConfig() {
    if (mFormat < AudioFormat::Unspecified || mFormat > AudioFormat::I32) {
      return Result::ErrorInvalidFormat;
    }
    const bool isKnown = mSampleRateConversionQuality >= SampleRateConversionQuality::None &&
                         mSampleRateConversionQuality <= SampleRateConversionQuality::Best;
    return isKnown ? Result::OK : Result::ErrorIllegalArgument;
  }

  Direction mDirection = Direction::Output;
  AudioFormat mFormat = AudioFormat::Unspecified;
  int32_t mSampleRate = kUnspecified;
  int32_t mDeviceId = kUnspecified;
  SharingMode mSharingMode = SharingMode::Shared;
  PerformanceMode mPerformanceMode = PerformanceMode::None;
  SampleRateConversionQuality mSampleRateConversionQuality = SampleRateConversionQuality::Medium;
  Usage mUsage = Usage::Media;
  ContentType mContentType = ContentType::Music;
  InputPreset mInputPreset = InputPreset::VoiceRecognition;
  SessionId mSessionId = SessionId::None;
  AllowedCapturePolicy mAllowedCapturePolicy = AllowedCapturePolicy::Unspecified;
  PrivacySensitiveMode mPrivacySensitiveMode = PrivacySensitiveMode::Unspecified;
  SpatializationBehavior mSpatializationBehavior = SpatializationBehavior::Unspecified;
  int32_t mChannelCount = kUnspecified;
  ChannelMask mChannelMask = ChannelMask::Unspecified;
  int32_t mFramesPerCallback = kUnspecified;
  int32_t mBufferSizeInFrames = kUnspecified;
  int32_t mBufferCapacityInFrames = kUnspecified;
  std::string mPackageName;
  std::string mAttributionTag;
  bool mIsContentSpatialized = false;
  bool mChannelConversionAllowed = false;
  bool mFormatConversionAllowed = false;

  int32_t mHardwareChannelCount = kUnspecified;
  int32_t mHardwareSampleRate = kUnspecified;
  AudioFormat mHardwareFormat = AudioFormat::Unspecified;

  AudioStreamDataCallback *mDataCallback = nullptr;
  AudioStreamPartialDataCallback *mPartialDataCallback = nullptr;
  AudioStreamErrorCallback *mErrorCallback = nullptr;
  AudioStreamPresentationCallback *mPresentationCallback = nullptr;
  std::shared_ptr<AudioStreamRoutingCallback> mSharedRoutingCallback;
  // These only keep shared callbacks alive. Calls go through the raw pointers above.
  std::shared_ptr<AudioStreamDataCallback> mSharedDataCallback;
  std::shared_ptr<AudioStreamPartialDataCallback> mSharedPartialDataCallback;
  std::shared_ptr<AudioStreamErrorCallback> mSharedErrorCallback;
  std::shared_ptr<AudioStreamPresentationCallback> mSharedPresentationCallback;
};

} // namespace oboe

#endif
