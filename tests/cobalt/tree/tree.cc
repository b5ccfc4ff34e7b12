// What a Cobalt tree defines for itself, and so what Sluice must not.
#include "starboard/shared/starboard/audio_sink/audio_sink_internal.h"

static_assert(kSbMediaAudioCodecNone == 0);

namespace {
SbAudioSinkPrivate::Type *primary_type;
}

void SINK_STATICS_CLASS::Initialize() {
  PlatformInitialize();
}

void SINK_STATICS_CLASS::TearDown() {
  PlatformTearDown();
}

void SINK_STATICS_CLASS::SetPrimaryType(Type *type) {
  primary_type = type;
}

SbAudioSinkPrivate::Type *SINK_STATICS_CLASS::GetPrimaryType() {
  return primary_type;
}

SbAudioSink SbAudioSinkCreate(int channels, int rate, SbMediaAudioSampleType sample_type,
                              IF_STORAGE(SbMediaAudioFrameStorageType storage, )
                                  SbAudioSinkFrameBuffers buffers,
                              int frames, SbAudioSinkUpdateSourceStatusFunc update_status,
                              SbAudioSinkConsumeFramesFunc consume, void *context) {
  const auto consume_at = [consume](int count, int64_t /*at_us*/, void *client) { consume(count, client); };
  return primary_type->Create(channels, rate, sample_type, IF_STORAGE(storage, ) buffers, frames,
                              update_status, consume_at, nullptr, context);
}

#if TREE == LATE

bool SbAudioSinkIsValid(SbAudioSink sink) {
  return sink != kSbAudioSinkInvalid;
}

void SbAudioSinkDestroy(SbAudioSink sink) {
  delete sink;
}

#else

bool SbAudioSinkIsValid(SbAudioSink sink) {
  return primary_type->IsValid(sink);
}

void SbAudioSinkDestroy(SbAudioSink sink) {
  primary_type->Destroy(sink);
}

#endif
