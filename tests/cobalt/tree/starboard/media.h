// A stand-in for a Cobalt tree's media.h. TREE chooses the generation.
#ifndef STARBOARD_MEDIA_H_
#define STARBOARD_MEDIA_H_

#define CLASSIC 1
#define MIDDLE_NESTED 2 // SbAudioSinkImpl is in starboard::shared::starboard::audio_sink.
#define MIDDLE 3
#define LATE 4

// Sluice's own media.h lacks this, so the tree does not compile if that one hides it.
enum SbMediaAudioCodec { kSbMediaAudioCodecNone };

enum SbMediaAudioSampleType { kSbMediaAudioSampleTypeInt16Deprecated, kSbMediaAudioSampleTypeFloat32 };

#if TREE == LATE
#define IF_STORAGE(...)
#else
#define IF_STORAGE(...) __VA_ARGS__
enum SbMediaAudioFrameStorageType {
  kSbMediaAudioFrameStorageTypeInterleaved,
  kSbMediaAudioFrameStorageTypePlanar
};
#endif

#endif
