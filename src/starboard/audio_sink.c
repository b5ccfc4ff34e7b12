/* Starboard's functions, and Sluice's additions to them, over the ring sink. An SbAudioSink is a ring sink
 * under another name. No other file may use Starboard's names, because sluice::core leaves out only this one.
 */
#include "sluice/starboard.h"

#include "base/arith.h"
#include "base/error.h"
#include "starboard/sink.h"

static sluice_ring_sink *ring_sink(SbAudioSink sink) {
  return (sluice_ring_sink *)sink;
}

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

static bool check_sample_type(SbMediaAudioSampleType type) {
  if (!SbAudioSinkIsAudioSampleTypeSupported(type)) {
    sluice_fail(SLUICE_ERROR_INVALID_FORMAT, "sample type %d is neither Int16 (0) nor Float32 (1)",
                (int)type);
    return false;
  }
  return true;
}

static bool check_storage_type(SbMediaAudioFrameStorageType type) {
  if (!SbAudioSinkIsAudioFrameStorageTypeSupported(type)) {
    sluice_fail(SLUICE_ERROR_INVALID_FORMAT, "storage type %d is neither Interleaved (0) nor Planar (1)",
                (int)type);
    return false;
  }
  return true;
}

int SbAudioSinkGetMinBufferSizeInFrames(int channels, SbMediaAudioSampleType sample_type,
                                        int sampling_frequency_hz) {
  if (!check_sample_type(sample_type) || !sluice_check_channel_count(channels, SbAudioSinkGetMaxChannels())) {
    return -1;
  }
  return max_i32(-1, sluice_ring_sink_get_min_frames(sampling_frequency_hz));
}

void sluice_starboard_config_init(sluice_starboard_config *config) {
  if (config != NULL) {
    *config = (sluice_starboard_config){.channels = 2,
                                        .sampling_frequency_hz = 48000,
                                        .sample_type = kSbMediaAudioSampleTypeFloat32,
                                        .storage_type = kSbMediaAudioFrameStorageTypeInterleaved,
                                        .volume = 1,
                                        .quality = SLUICE_QUALITY_MEDIUM};
  }
}

static SbAudioSink create(const sluice_starboard_config *config,
                          SbAudioSinkConsumeFramesFunc consume_untimed) {
  if (!sluice_check_not_null("config", config != NULL) || !check_sample_type(config->sample_type) ||
      !check_storage_type(config->storage_type)) {
    return kSbAudioSinkInvalid;
  }
  bool is_float = config->sample_type == kSbMediaAudioSampleTypeFloat32;
  sluice_ring_sink_config ring;
  sluice_ring_sink_config_init(&ring);
  ring.channel_count = config->channels;
  ring.sample_rate = config->sampling_frequency_hz;
  ring.format = is_float ? SLUICE_SAMPLE_F32 : SLUICE_SAMPLE_S16;
  ring.planar = config->storage_type == kSbMediaAudioFrameStorageTypePlanar;
  ring.frame_buffers = config->frame_buffers;
  ring.frames_per_channel = config->frames_per_channel;
  ring.update_source_status = config->update_source_status;
  ring.consume_frames = config->consume_frames;
  ring.report_error = config->report_error;
  ring.context = config->context;
  ring.volume = config->volume;
  ring.quality = config->quality;
  return (SbAudioSink)sluice_ring_sink_create_untimed(&ring, consume_untimed);
}

SbAudioSink sluice_starboard_create(const sluice_starboard_config *config) {
  return create(config, NULL);
}

SbAudioSink SbAudioSinkCreate(int channels, int sampling_frequency_hz,
                              SbMediaAudioSampleType audio_sample_type,
                              SbMediaAudioFrameStorageType audio_frame_storage_type,
                              SbAudioSinkFrameBuffers frame_buffers, int frames_per_channel,
                              SbAudioSinkUpdateSourceStatusFunc update_source_status_func,
                              SbAudioSinkConsumeFramesFunc consume_frames_func, void *context) {
  sluice_starboard_config config;
  sluice_starboard_config_init(&config);
  config.channels = channels;
  config.sampling_frequency_hz = sampling_frequency_hz;
  config.sample_type = audio_sample_type;
  config.storage_type = audio_frame_storage_type;
  config.frame_buffers = frame_buffers;
  config.frames_per_channel = frames_per_channel;
  config.update_source_status = update_source_status_func;
  config.context = context;
  return create(&config, consume_frames_func);
}

void SbAudioSinkDestroy(SbAudioSink audio_sink) {
  sluice_ring_sink_destroy(ring_sink(audio_sink));
}

bool SbAudioSinkIsValid(SbAudioSink audio_sink) {
  return audio_sink != kSbAudioSinkInvalid;
}

sluice_result sluice_starboard_set_volume(SbAudioSink sink, double volume) {
  return sluice_ring_sink_set_volume(ring_sink(sink), volume);
}

sluice_result sluice_starboard_set_playback_rate(SbAudioSink sink, double rate) {
  if (SbAudioSinkIsValid(sink) && rate != 0 && rate != 1) {
    return sluice_fail(SLUICE_ERROR_OUT_OF_RANGE, "playback rate %g is neither 0 nor 1", rate);
  }
  return sluice_ring_sink_set_paused(ring_sink(sink), rate == 0);
}

int32_t sluice_starboard_get_underrun_count(SbAudioSink sink) {
  return sluice_ring_sink_get_underrun_count(ring_sink(sink));
}

sluice_error sluice_starboard_get_error(SbAudioSink sink) {
  return sluice_ring_sink_get_error(ring_sink(sink));
}
