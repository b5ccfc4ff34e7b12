// What the platform offers beyond streams: the audio thread in a browser, and none of Android's MMAP path.
#ifndef OBOE_OBOE_EXTENSIONS_H
#define OBOE_OBOE_EXTENSIONS_H

#include "oboe/AudioStream.h"

namespace oboe {

class OboeExtensions {
public:
  // Not in Oboe. While this is enabled, streams that are opened with LowLatency run their data callbacks on
  // the browser's audio thread. That adds no delay, but they must then never wait, allocate or throw.
  static void setAudioThreadEnabled(bool enabled) { AudioStream::mAudioThreadEnabled = enabled; }
  static bool isAudioThreadEnabled() { return AudioStream::mAudioThreadEnabled; }
  static bool isAudioThreadUsed(AudioStream *oboeStream) {
    const sluice_stream_config *config =
        sluice_stream_get_config(oboeStream != nullptr ? oboeStream->getSluiceStream() : nullptr);
    return config != nullptr && config->performance_mode == SLUICE_PERFORMANCE_LOW_LATENCY &&
           !config->callback_on_pthread && (config->on_data != nullptr || config->on_partial_data != nullptr);
  }

  static bool isPartialDataCallbackSupported() { return true; }

  static bool isMMapSupported() { return false; }
  static bool isMMapEnabled() { return false; }
  static bool isMMapUsed(AudioStream * /*oboeStream*/) { return false; }
  static int32_t setMMapEnabled(bool enabled) {
    return static_cast<int32_t>(enabled ? Result::ErrorUnimplemented : Result::OK);
  }
  static MMapPolicy getMMapPolicy(DeviceType /*deviceType*/, Direction /*direction*/) {
    return MMapPolicy::Never;
  }
  static MMapPolicy getMMapExclusivePolicy(DeviceType /*deviceType*/, Direction /*direction*/) {
    return MMapPolicy::Never;
  }
};

} // namespace oboe

#endif
