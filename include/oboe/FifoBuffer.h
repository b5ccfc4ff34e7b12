// Wraps the FIFO of sluice/fifo.h, for one writing and one reading thread.
#ifndef OBOE_FIFO_BUFFER_H
#define OBOE_FIFO_BUFFER_H

#include <atomic>
#include <cstring>
#include <memory>

#include "oboe/Definitions.h"
#include "oboe/FifoControllerBase.h"
#include "sluice/fifo.h"

namespace oboe {

class FifoBuffer {
public:
  FifoBuffer(uint32_t bytesPerFrame, uint32_t capacityInFrames)
      : FifoBuffer(bytesPerFrame, capacityInFrames, nullptr, nullptr, nullptr) {}

  FifoBuffer(uint32_t bytesPerFrame, uint32_t capacityInFrames, std::atomic<uint64_t> *readCounterAddress,
             std::atomic<uint64_t> *writeCounterAddress, uint8_t *dataStorageAddress)
      : mBytesPerFrame(bytesPerFrame), mCapacityInFrames(capacityInFrames),
        mRead(readCounterAddress != nullptr ? readCounterAddress : &mOwnRead),
        mWritten(writeCounterAddress != nullptr ? writeCounterAddress : &mOwnWritten) {
    sluice_fifo_config config;
    sluice_fifo_config_init(&config);
    config.item_bytes = static_cast<int32_t>(bytesPerFrame);
    config.capacity = static_cast<int32_t>(capacityInFrames);
    config.memory = dataStorageAddress;
    config.read_count = reinterpret_cast<uint64_t *>(mRead);
    config.written_count = reinterpret_cast<uint64_t *>(mWritten);
    sluice_fifo_create(&config, &mFifo);
  }

  FifoBuffer(const FifoBuffer &) = delete;
  FifoBuffer &operator=(const FifoBuffer &) = delete;
  ~FifoBuffer() { sluice_fifo_destroy(mFifo); }

  // Each returns the frames that it moved.
  int32_t write(const void *source, int32_t framesToWrite) {
    return framesToWrite > 0 ? sluice_fifo_write(mFifo, source, framesToWrite) : 0;
  }
  int32_t read(void *destination, int32_t framesToRead) {
    return framesToRead > 0 ? sluice_fifo_read(mFifo, destination, framesToRead) : 0;
  }

  // Fills what it cannot read with zeros.
  int32_t readNow(void *destination, int32_t numFrames) {
    const int32_t count = read(destination, numFrames);
    if (count >= 0 && count < numFrames) {
      std::memset(static_cast<uint8_t *>(destination) + convertFramesToBytes(count), 0,
                  static_cast<size_t>(convertFramesToBytes(numFrames - count)));
    }
    return count;
  }

  int32_t convertFramesToBytes(int32_t frames) { return frames * static_cast<int32_t>(mBytesPerFrame); }
  uint32_t getBytesPerFrame() const { return mBytesPerFrame; }
  uint32_t getBufferCapacityInFrames() const { return mCapacityInFrames; }
  uint32_t getFullFramesAvailable() {
    return mFifo != nullptr ? static_cast<uint32_t>(sluice_fifo_get_fill(mFifo)) : 0;
  }
  uint64_t getReadCounter() const { return *mRead; }
  uint64_t getWriteCounter() const { return *mWritten; }
  void setReadCounter(uint64_t count) { *mRead = count; }
  void setWriteCounter(uint64_t count) { *mWritten = count; }

private:
  uint32_t mBytesPerFrame;
  uint32_t mCapacityInFrames;
  std::atomic<uint64_t> mOwnRead{0};
  std::atomic<uint64_t> mOwnWritten{0};
  std::atomic<uint64_t> *mRead;
  std::atomic<uint64_t> *mWritten;
  sluice_fifo *mFifo = nullptr;
};

} // namespace oboe

#endif
