// Turns the two counters of a FIFO into indices and amounts. A subclass says where the counters are kept.
#ifndef OBOE_FIFO_CONTROLLER_BASE_H
#define OBOE_FIFO_CONTROLLER_BASE_H

#include <algorithm>
#include <cstdint>

namespace oboe {

class FifoControllerBase {
public:
  FifoControllerBase(uint32_t capacityInFrames) : mCapacityInFrames(capacityInFrames) {}
  virtual ~FifoControllerBase() = default;

  uint32_t getFrameCapacity() const { return mCapacityInFrames; }

  // It stays within the capacity, even if one counter has been moved too far.
  uint32_t getFullFramesAvailable() const {
    const uint64_t written = getWriteCounter();
    const uint64_t read = std::min(getReadCounter(), written);
    return static_cast<uint32_t>(std::min<uint64_t>(written - read, mCapacityInFrames));
  }
  uint32_t getEmptyFramesAvailable() const { return mCapacityInFrames - getFullFramesAvailable(); }

  uint32_t getReadIndex() const { return indexOf(getReadCounter()); }
  uint32_t getWriteIndex() const { return indexOf(getWriteCounter()); }
  void advanceReadIndex(uint32_t numFrames) { incrementReadCounter(numFrames); }
  void advanceWriteIndex(uint32_t numFrames) { incrementWriteCounter(numFrames); }

  virtual uint64_t getReadCounter() const = 0;
  virtual void setReadCounter(uint64_t count) = 0;
  virtual void incrementReadCounter(uint64_t count) = 0;
  virtual uint64_t getWriteCounter() const = 0;
  virtual void setWriteCounter(uint64_t count) = 0;
  virtual void incrementWriteCounter(uint64_t count) = 0;

private:
  uint32_t indexOf(uint64_t counter) const {
    return mCapacityInFrames == 0 ? 0 : static_cast<uint32_t>(counter % mCapacityInFrames);
  }

  uint32_t mCapacityInFrames;
};

} // namespace oboe

#endif
