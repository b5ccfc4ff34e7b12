/* The part of Starboard's media.h that audio_sink.h needs. */
#ifndef STARBOARD_MEDIA_H_
#define STARBOARD_MEDIA_H_

typedef enum SbMediaAudioSampleType {
  kSbMediaAudioSampleTypeInt16Deprecated = 0,
  kSbMediaAudioSampleTypeFloat32 = 1,
  kSbMediaAudioSampleTypeInt16 = kSbMediaAudioSampleTypeInt16Deprecated /* Its name in older code. */
} SbMediaAudioSampleType;

typedef enum SbMediaAudioFrameStorageType {
  kSbMediaAudioFrameStorageTypeInterleaved = 0, /* One buffer: L R L R ... */
  kSbMediaAudioFrameStorageTypePlanar = 1       /* One buffer for each channel. */
} SbMediaAudioFrameStorageType;

#endif
