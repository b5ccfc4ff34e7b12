// A stand-in for a Cobalt tree's audio_sink.h.
#ifndef STARBOARD_AUDIO_SINK_H_
#define STARBOARD_AUDIO_SINK_H_

#include "starboard/media.h"

using SbAudioSink = struct SbAudioSinkPrivate *;
using SbAudioSinkFrameBuffers = void **;
using SbAudioSinkUpdateSourceStatusFunc = void (*)(int *, int *, bool *, bool *, void *);
using SbAudioSinkConsumeFramesFunc = void (*)(int, void *);

#define kSbAudioSinkInvalid static_cast<SbAudioSink>(nullptr)

extern "C" {

// The tree defines these.
SbAudioSink SbAudioSinkCreate(int, int, SbMediaAudioSampleType,
                              IF_STORAGE(SbMediaAudioFrameStorageType, ) SbAudioSinkFrameBuffers, int,
                              SbAudioSinkUpdateSourceStatusFunc, SbAudioSinkConsumeFramesFunc, void *);
bool SbAudioSinkIsValid(SbAudioSink);
void SbAudioSinkDestroy(SbAudioSink);

// The platform defines these.
int SbAudioSinkGetMaxChannels();
int SbAudioSinkGetNearestSupportedSampleFrequency(int);
bool SbAudioSinkIsAudioSampleTypeSupported(SbMediaAudioSampleType);
IF_STORAGE(bool SbAudioSinkIsAudioFrameStorageTypeSupported(SbMediaAudioFrameStorageType);)
int SbAudioSinkGetMinBufferSizeInFrames(int, SbMediaAudioSampleType, int);
}

#endif
