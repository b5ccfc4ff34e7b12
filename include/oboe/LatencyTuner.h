// Wraps sluice/latency_tuner.h.
#ifndef OBOE_LATENCY_TUNER_H
#define OBOE_LATENCY_TUNER_H

#include "oboe/AudioStream.h"
#include "sluice/latency_tuner.h"

namespace oboe {

class LatencyTuner {
public:
  explicit LatencyTuner(AudioStream &stream) : LatencyTuner(stream, kUnspecified) {}
  LatencyTuner(AudioStream &stream, int32_t maximumBufferSize) : mStream(stream) {
    sluice_latency_tuner_create(stream.getSluiceStream(), maximumBufferSize, &mTuner);
  }
  LatencyTuner(const LatencyTuner &) = delete;
  LatencyTuner &operator=(const LatencyTuner &) = delete;
  ~LatencyTuner() { sluice_latency_tuner_destroy(mTuner); }

  // Programs keep a tuner when a new AudioStream gets the address of the old one, so the handle is read anew.
  Result tune() {
    const sluice_result result = sluice_latency_tuner_set_stream(mTuner, mStream.getSluiceStream());
    return static_cast<Result>(result == SLUICE_OK ? sluice_latency_tuner_tune(mTuner) : result);
  }
  void requestReset() { sluice_latency_tuner_request_reset(mTuner); }
  bool isAtMaximumBufferSize() { return sluice_latency_tuner_is_at_maximum(mTuner); }
  void setMinimumBufferSize(int32_t bufferSize) { sluice_latency_tuner_set_minimum(mTuner, bufferSize); }
  int32_t getMinimumBufferSize() const { return sluice_latency_tuner_get_minimum(mTuner); }
  void setBufferSizeIncrement(int32_t sizeIncrement) { sluice_latency_tuner_set_step(mTuner, sizeIncrement); }
  int32_t getBufferSizeIncrement() const { return sluice_latency_tuner_get_step(mTuner); }

private:
  AudioStream &mStream;
  sluice_latency_tuner *mTuner = nullptr;
};

} // namespace oboe

#endif
