// Time in nanoseconds.
#ifndef OBOE_AUDIO_CLOCK_H
#define OBOE_AUDIO_CLOCK_H

#include <cerrno>
#include <ctime>
#include <sys/types.h>

#include "oboe/Definitions.h"

namespace oboe {

class AudioClock {
public:
  // A clock that is not there, as CLOCK_BOOTTIME is not in a browser, reads as CLOCK_MONOTONIC.
  static int64_t getNanoseconds(clockid_t clockId = CLOCK_MONOTONIC) {
    timespec now{};
    if (clock_gettime(clockId, &now) != 0) {
      clock_gettime(CLOCK_MONOTONIC, &now);
    }
    return now.tv_sec * kNanosPerSecond + now.tv_nsec;
  }

  // Each returns 0, or a negated errno.
  static int sleepUntilNanoTime(int64_t nanoTime, clockid_t clockId = CLOCK_MONOTONIC) {
    return sleepForNanos(nanoTime - getNanoseconds(clockId));
  }

  static int sleepForNanos(int64_t nanoseconds, clockid_t /*clockId*/ = CLOCK_REALTIME) {
    const timespec duration{static_cast<time_t>(nanoseconds / kNanosPerSecond),
                            static_cast<long>(nanoseconds % kNanosPerSecond)};
    return nanoseconds <= 0 || nanosleep(&duration, nullptr) == 0 ? 0 : -errno;
  }
};

} // namespace oboe

#endif
