// The release of Oboe that these headers follow.
#ifndef OBOE_VERSION_H
#define OBOE_VERSION_H

#include <cstdint>

// The second gives the text of a macro's value.
#define OBOE_STRINGIFY(text) #text
#define OBOE_TOSTRING(macro) OBOE_STRINGIFY(macro)

#define OBOE_VERSION_MAJOR 1
#define OBOE_VERSION_MINOR 10
#define OBOE_VERSION_PATCH 2
#define OBOE_VERSION_TEXT "1.10.2"
#define OBOE_VERSION_NUMBER (OBOE_VERSION_MAJOR << 24 | OBOE_VERSION_MINOR << 16 | OBOE_VERSION_PATCH)

namespace oboe {

struct Version {
  static constexpr uint8_t Major = OBOE_VERSION_MAJOR;
  static constexpr uint8_t Minor = OBOE_VERSION_MINOR;
  static constexpr uint16_t Patch = OBOE_VERSION_PATCH;
  static constexpr const char *Text = OBOE_VERSION_TEXT;
  static constexpr uint32_t Number = OBOE_VERSION_NUMBER;
};

inline const char *getVersionText() {
  return Version::Text;
}

} // namespace oboe

#endif
