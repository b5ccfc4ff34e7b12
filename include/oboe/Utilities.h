// Sample sizes, sample conversion, and the answers that programs expect from Android.
#ifndef OBOE_UTILITIES_H
#define OBOE_UTILITIES_H

#include <sstream>
#include <string>
#include <sys/types.h>
#include <unistd.h>

#include "oboe/Definitions.h"
#include "oboe/Names.h"
#include "oboe/Version.h"
#include "sluice/format.h"

namespace oboe {

inline bool isCompressedFormat(AudioFormat format) {
  return format >= AudioFormat::MP3 && format <= AudioFormat::OPUS;
}

// 0 for a format that has no samples of a fixed size.
inline int32_t convertFormatToSizeInBytes(AudioFormat format) {
  return sluice_bytes_per_sample(format == AudioFormat::IEC61937 ? SLUICE_SAMPLE_S16
                                                                 : static_cast<sluice_sample_format>(format));
}

inline void convertFloatToPcm16(const float *source, int16_t *destination, int32_t numSamples) {
  sluice_convert_samples(SLUICE_SAMPLE_F32, source, SLUICE_SAMPLE_S16, destination, numSamples);
}

inline void convertPcm16ToFloat(const int16_t *source, float *destination, int32_t numSamples) {
  sluice_convert_samples(SLUICE_SAMPLE_S16, source, SLUICE_SAMPLE_F32, destination, numSamples);
}

inline std::string toString(const PlaybackParameters &parameters) {
  std::ostringstream out;
  out << "Fallback: " << convertToText(parameters.fallbackMode)
      << ", Stretch: " << convertToText(parameters.stretchMode) << ", Pitch: " << parameters.pitch
      << ", Speed: " << parameters.speed;
  return out.str();
}

// A recent level, so that programs take their paths for a current AAudio.
inline int getSdkVersion() {
  return __ANDROID_API_V__;
}

inline bool isAtLeastPreReleaseCodename(const std::string & /*codename*/) {
  return false;
}

// There are no system properties.
inline std::string getPropertyString(const char * /*name*/) {
  return {};
}

inline int getPropertyInteger(const char * /*name*/, int defaultValue) {
  return defaultValue;
}

} // namespace oboe

#endif
