// A stand-in for the private layer of a Cobalt tree's audio sink.
#ifndef STARBOARD_AUDIO_SINK_INTERNAL_H_
#define STARBOARD_AUDIO_SINK_INTERNAL_H_

#include <cstdint>
#include <functional>
#include <string>

#include "starboard/audio_sink.h"

#define SINK_STATICS                                                                                         \
public:                                                                                                      \
  static void Initialize();                                                                                  \
  static void TearDown();                                                                                    \
  static Type *GetPrimaryType();                                                                             \
                                                                                                             \
private:                                                                                                     \
  static void SetPrimaryType(Type *type);                                                                    \
  static void PlatformInitialize();                                                                          \
  static void PlatformTearDown();

struct SbAudioSinkPrivate {
  using ErrorFunc = void (*)(bool capability_changed, const std::string &message, void *context);
  using ConsumeFramesFunc = std::function<void(int frames, int64_t consumed_at_us, void *context)>;

  class Type {
  public:
    virtual ~Type() = default;
    virtual SbAudioSink Create(int channels, int rate, SbMediaAudioSampleType,
                               IF_STORAGE(SbMediaAudioFrameStorageType, ) SbAudioSinkFrameBuffers, int frames,
                               SbAudioSinkUpdateSourceStatusFunc, ConsumeFramesFunc, ErrorFunc, void *) = 0;
#if TREE != LATE
    virtual bool IsValid(SbAudioSink) = 0;
    virtual void Destroy(SbAudioSink) = 0;
#endif
  };

  virtual ~SbAudioSinkPrivate() = default;
  virtual void SetPlaybackRate(double) = 0;
  virtual void SetVolume(double) = 0;
#if TREE != LATE
  virtual bool IsType(Type *) = 0;
#endif
#if TREE == CLASSIC
  SINK_STATICS
#endif
};

// SINK_STATICS_CLASS names the class that has the static functions, for the tests alone.
#if TREE == CLASSIC
#define SINK_STATICS_CLASS SbAudioSinkPrivate
#else
#if TREE == MIDDLE_NESTED
#define SINK_NAMESPACE starboard::shared::starboard::audio_sink
#else
#define SINK_NAMESPACE starboard
#endif
#define SINK_STATICS_CLASS SINK_NAMESPACE::SbAudioSinkImpl

namespace SINK_NAMESPACE {
class SbAudioSinkImpl : public SbAudioSinkPrivate {
  SINK_STATICS
};
} // namespace SINK_NAMESPACE
#endif

#endif
