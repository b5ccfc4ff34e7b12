// What a stream calls. sluice/stream_config.h says what each may do.
#ifndef OBOE_AUDIO_STREAM_CALLBACK_H
#define OBOE_AUDIO_STREAM_CALLBACK_H

#include "oboe/Definitions.h"

namespace oboe {

class AudioStream;

class AudioStreamDataCallback {
public:
  virtual ~AudioStreamDataCallback() = default;
  virtual DataCallbackResult onAudioReady(AudioStream *audioStream, void *audioData, int32_t numFrames) = 0;
};

class AudioStreamPartialDataCallback {
public:
  virtual ~AudioStreamPartialDataCallback() = default;
  // Returns the frames that it handled, from 0 to all of them, or a negative number to stop.
  virtual int32_t onPartialAudioReady(AudioStream *audioStream, void *audioData, int32_t numFrames) = 0;
};

// Called when an output's sound has moved to another device.
class AudioStreamRoutingCallback {
public:
  virtual ~AudioStreamRoutingCallback() = default;
  virtual void onRoutingChanged(AudioStream * /*audioStream*/, const int32_t * /*deviceIds*/,
                                int32_t /*numDevices*/) {}
};

// Called only for a stream that has a data callback.
class AudioStreamErrorCallback {
public:
  virtual ~AudioStreamErrorCallback() = default;
  // Returns true if the program will stop and close the stream itself.
  virtual bool onError(AudioStream * /*audioStream*/, Result /*error*/) { return false; }
  virtual void onErrorBeforeClose(AudioStream * /*audioStream*/, Result /*error*/) {}
  virtual void onErrorAfterClose(AudioStream * /*audioStream*/, Result /*error*/) {}
};

// Never called, since it belongs to offloaded streams.
class AudioStreamPresentationCallback {
public:
  virtual ~AudioStreamPresentationCallback() = default;
  virtual void onPresentationEnded(AudioStream * /*audioStream*/) {}
};

class AudioStreamCallback : public AudioStreamDataCallback, public AudioStreamErrorCallback {};

} // namespace oboe

#endif
