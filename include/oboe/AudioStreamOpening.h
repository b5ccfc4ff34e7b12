// The part of AudioStream that turns its properties into a sluice_stream_config, and back.
#ifndef OBOE_AUDIO_STREAM_OPENING_H
#define OBOE_AUDIO_STREAM_OPENING_H

#include "oboe/AudioStream.h"

namespace oboe {

namespace detail {

// A program may pass any number, but casting one that is out of range to a C enum is undefined.
template <typename To, typename From> void copyEnum(To &to, From from) {
  static_assert(sizeof to == sizeof from, "the two enums must be the same size");
  std::memcpy(&to, &from, sizeof to);
}

} // namespace detail

inline sluice_stream_config AudioStream::describe() {
  const bool isOffloaded = mPerformanceMode == PerformanceMode::PowerSavingOffloaded;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  detail::copyEnum(config.direction, mDirection);
  detail::copyEnum(config.format, mFormat);
  detail::copyEnum(config.quality, mSampleRateConversionQuality);
  detail::copyEnum(config.performance_mode, isOffloaded ? PerformanceMode::PowerSaving : mPerformanceMode);
  detail::copyEnum(config.sharing_mode, mSharingMode);
  detail::copyEnum(config.input_preset, mInputPreset);
  detail::copyEnum(config.usage, mUsage);
  detail::copyEnum(config.content_type, mContentType);
  config.sample_rate = mSampleRate;
  config.channel_count = mChannelCount;
  // Oboe's mono has the bit of the front left speaker.
  config.speaker_mask =
      mChannelMask == ChannelMask::Mono ? SLUICE_LAYOUT_MONO : static_cast<uint32_t>(mChannelMask);
  config.buffer_capacity_frames = mBufferCapacityInFrames;
  config.frames_per_callback = mFramesPerCallback;
  config.device_id = mDeviceId;
  config.session_id = mSessionId;
  config.show_starting = !OboeGlobals::areWorkaroundsEnabled();
  config.callback_on_pthread = !mAudioThreadEnabled;
  describeCallbacks(config);
  return config;
}

inline void AudioStream::describeCallbacks(sluice_stream_config &config) {
  config.context = this;
  if (isPartialDataCallbackSpecified()) {
    config.on_partial_data = [](sluice_stream *, void *frames, int32_t frameCount, void *self) {
      mStopsAfterCallback = nullptr;
      const int32_t handled = static_cast<AudioStream *>(self)->firePartialDataCallback(frames, frameCount);
      return mStopsAfterCallback != self ? handled : -1;
    };
  } else if (isDataCallbackSpecified()) {
    config.on_data = [](sluice_stream *, void *frames, int32_t frameCount, void *self) {
      mStopsAfterCallback = nullptr;
      const DataCallbackResult result =
          static_cast<AudioStream *>(self)->fireDataCallback(frames, frameCount);
      return result == DataCallbackResult::Continue && mStopsAfterCallback != self ? SLUICE_CONTINUE
                                                                                   : SLUICE_STOP;
    };
  }
  if (anyDataCallbackSpecified()) {
    config.on_error = [](sluice_stream *, const sluice_error *error, void *self) {
      static_cast<AudioStream *>(self)->runErrorCallbacks(toResult(error->code));
      return true;
    };
  }
  if (isRoutingCallbackSpecified()) {
    config.on_routing_changed = [](sluice_stream *, int32_t deviceId, void *self) {
      static_cast<AudioStream *>(self)->runRoutingCallback(deviceId);
    };
  }
}

// These have no effect in a browser, and read back as they do on Android.
inline void AudioStream::resolveAttributes() {
  if (mSpatializationBehavior == SpatializationBehavior::Unspecified) {
    mSpatializationBehavior = SpatializationBehavior::Never;
  }
  if (mDirection == Direction::Output) {
    mPrivacySensitiveMode = PrivacySensitiveMode::Unspecified;
    if (mAllowedCapturePolicy == AllowedCapturePolicy::Unspecified) {
      mAllowedCapturePolicy = AllowedCapturePolicy::All;
    }
  } else {
    mAllowedCapturePolicy = AllowedCapturePolicy::Unspecified;
    if (mPrivacySensitiveMode == PrivacySensitiveMode::Unspecified) {
      const bool isPrivate =
          mInputPreset == InputPreset::VoiceCommunication || mInputPreset == InputPreset::Camcorder;
      mPrivacySensitiveMode = isPrivate ? PrivacySensitiveMode::Enabled : PrivacySensitiveMode::Disabled;
    }
  }
}

inline void AudioStream::readBack() {
  const sluice_stream_config *granted = sluice_stream_get_config(mStream);
  mFormat = static_cast<AudioFormat>(granted->format);
  mPerformanceMode = static_cast<PerformanceMode>(granted->performance_mode);
  mSharingMode = static_cast<SharingMode>(granted->sharing_mode);
  mSessionId = static_cast<SessionId>(granted->session_id);
  mSampleRate = granted->sample_rate;
  mChannelCount = granted->channel_count;
  mBufferCapacityInFrames = granted->buffer_capacity_frames;
  mDeviceId = granted->device_id;
  resolveAttributes();

  const sluice_device_status device = sluice_device_get_status();
  mHardwareSampleRate = device.sample_rate;
  mHardwareChannelCount = mDirection == Direction::Output ? device.channel_count : mChannelCount;
  mHardwareFormat = AudioFormat::Float;

  const int64_t burstMillis = getFramesPerBurst() * kMillisPerSecond / mSampleRate;
  setDelayBeforeCloseMillis(std::max(10, std::min(static_cast<int32_t>(burstMillis) + 1, 100)));
}

inline Result AudioStream::open() {
  const std::lock_guard<std::mutex> opening(mOpening);
  if (mStream != nullptr) {
    return isClosed() ? Result::ErrorClosed : Result::ErrorInvalidState;
  }
  const sluice_stream_config config = describe();
  const sluice_result result = sluice_stream_open(&config, &mStream);
  if (result == SLUICE_OK) {
    readBack();
    if (isErrorCallbackSpecified() && !anyDataCallbackSpecified()) {
      std::fputs("Sluice, like Oboe, never calls the error callback of a stream with no data callback; "
                 "check the results of read() and write()\n",
                 stderr);
    }
  } else {
    // Oboe would log it, and its programs look no further than the code.
    std::fprintf(stderr, "Sluice could not open a stream: %s\n", sluice_last_error()->message);
  }
  return toResult(result);
}

inline void AudioStream::runRoutingCallback(int32_t deviceId) {
  { const std::lock_guard<std::mutex> opened(mOpening); }
  const std::shared_ptr<AudioStream> self = lockWeakThis();
  if (!mIsShared || self != nullptr) {
    __atomic_store_n(&mDeviceId, deviceId, __ATOMIC_RELAXED);
    getRoutingCallback()->onRoutingChanged(this, &deviceId, 1);
  }
}

// The C API has the same sequence of error callbacks. It is run from here so that one shared pointer can keep
// the stream alive through all of it.
inline void AudioStream::runErrorCallbacks(Result error) {
  { const std::lock_guard<std::mutex> opened(mOpening); }
  const std::shared_ptr<AudioStream> self = lockWeakThis();
  if (mIsShared && self == nullptr) {
    return; // Another thread is in the destructor, and waits for this one.
  }
  const auto goesOn = [this] { return !isClosed() || mCloser.load() == std::this_thread::get_id(); };
  if (!goesOn()) {
    return;
  }
  mErrorCallbackResult = error;
  AudioStreamErrorCallback doNothing;
  AudioStreamErrorCallback *callback = isErrorCallbackSpecified() ? getErrorCallback() : &doNothing;
  if (callback->onError(this, error) || !goesOn()) {
    return;
  }
  callback->onErrorBeforeClose(this, error);
  close();
  if (goesOn()) {
    callback->onErrorAfterClose(this, error); // It may delete this.
  }
}

} // namespace oboe

#endif
