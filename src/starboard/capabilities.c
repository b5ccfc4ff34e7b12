/* Starboard's queries about what a sink can play, and the checks of a client's config against them. */
#include "starboard/capabilities.h"

#include "base/arith.h"
#include "base/error.h"

/* 171 ms. Half covers the device's latency, and half is the client's margin against underruns: see
 * source.c. */
#define MIN_FRAMES_AT_48_KHZ 8192
#define CLIENT_BLOCK_FRAMES 1024 /* One of Cobalt's clients writes these without checking for the wrap. */

int SbAudioSinkGetMaxChannels(void) {
  return SLUICE_MAX_SPEAKER_CHANNELS;
}

int SbAudioSinkGetNearestSupportedSampleFrequency(int sampling_frequency_hz) {
  return clamp_i32(sampling_frequency_hz, SLUICE_MIN_SAMPLE_RATE, SLUICE_MAX_SAMPLE_RATE);
}

bool SbAudioSinkIsAudioSampleTypeSupported(SbMediaAudioSampleType audio_sample_type) {
  return audio_sample_type == kSbMediaAudioSampleTypeInt16Deprecated ||
         audio_sample_type == kSbMediaAudioSampleTypeFloat32;
}

bool SbAudioSinkIsAudioFrameStorageTypeSupported(SbMediaAudioFrameStorageType audio_frame_storage_type) {
  return audio_frame_storage_type == kSbMediaAudioFrameStorageTypeInterleaved ||
         audio_frame_storage_type == kSbMediaAudioFrameStorageTypePlanar;
}

static bool check_format(int channels, SbMediaAudioSampleType sample_type, int sample_rate) {
  if (!SbAudioSinkIsAudioSampleTypeSupported(sample_type)) {
    sluice_fail(SLUICE_ERROR_INVALID_FORMAT, "sample type %d is neither Int16 (0) nor Float32 (1)",
                (int)sample_type);
    return false;
  }
  return sluice_check_channel_count(channels, SbAudioSinkGetMaxChannels()) &&
         sluice_check_sample_rate(sample_rate);
}

int SbAudioSinkGetMinBufferSizeInFrames(int channels, SbMediaAudioSampleType sample_type,
                                        int sampling_frequency_hz) {
  if (!check_format(channels, sample_type, sampling_frequency_hz)) {
    return -1;
  }
  int32_t frames = (int32_t)rescale(MIN_FRAMES_AT_48_KHZ, 48000, sampling_frequency_hz);
  return max_i32(round_up(frames, CLIENT_BLOCK_FRAMES), 2 * CLIENT_BLOCK_FRAMES);
}

static bool check_ring(const sluice_starboard_config *config) {
  if (!SbAudioSinkIsAudioFrameStorageTypeSupported(config->storage_type)) {
    sluice_fail(SLUICE_ERROR_INVALID_FORMAT, "storage type %d is neither Interleaved (0) nor Planar (1)",
                (int)config->storage_type);
    return false;
  }
  if (!sluice_check_not_null("frame_buffers", config->frame_buffers != NULL)) {
    return false;
  }
  int buffer_count = config->storage_type == kSbMediaAudioFrameStorageTypePlanar ? config->channels : 1;
  for (int index = 0; index < buffer_count; index++) {
    if (config->frame_buffers[index] == NULL) {
      sluice_fail(SLUICE_ERROR_NULL, "frame_buffers[%d] is null", index);
      return false;
    }
  }
  return sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "frames_per_channel", config->frames_per_channel, 1,
                            INT32_MAX);
}

bool sluice_starboard_check_config(const sluice_starboard_config *config) {
  return sluice_check_not_null("config", config != NULL) &&
         check_format(config->channels, config->sample_type, config->sampling_frequency_hz) &&
         check_ring(config) &&
         sluice_check_not_null("the update_source_status callback", config->update_source_status != NULL) &&
         sluice_check_volume(config->volume) && sluice_check_quality(config->quality);
}
