// Questions about Android's MMAP path, which a browser does not have.
#ifndef OBOE_OBOE_EXTENSIONS_H
#define OBOE_OBOE_EXTENSIONS_H

#include "oboe/AudioStream.h"

namespace oboe {

class OboeExtensions {
public:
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
