/* The Starboard sink: a track that plays the client's ring in place, and a poller task that makes the
 * client's callbacks. */
#include "sluice/starboard.h"

#include <stdlib.h>

#include "base/arith.h"
#include "base/error.h"
#include "core/poller.h"
#include "core/track.h"
#include "starboard/capabilities.h"
#include "starboard/source.h"

struct SbAudioSinkPrivate {
  sluice_starboard_config config;
  SbAudioSinkConsumeFramesFunc consume_untimed; /* If set, it is called in place of config.consume_frames. */
  sluice_track track;
  sluice_task task;
  _Atomic bool rate_is_zero; /* Written by any thread. */
  pthread_mutex_t error_lock;
  sluice_error error;

  /* Only the poller task uses the rest. */
  sluice_client_ring source;
  bool status_is_invalid;
  bool destroyed_by_callback;
};

static void free_sink(SbAudioSink sink) {
  pthread_mutex_destroy(&sink->error_lock);
  free(sink);
}

static void report_last_error(SbAudioSink sink) {
  sluice_error error = *sluice_last_error();
  pthread_mutex_lock(&sink->error_lock);
  sink->error = error;
  pthread_mutex_unlock(&sink->error_lock);
  if (sink->config.report_error != NULL) {
    sink->config.report_error(error.code == SLUICE_ERROR_DISCONNECTED, error.message, sink->config.context);
  }
}

static void poll_status(SbAudioSink sink) {
  sluice_client_status status = {0};
  sink->config.update_source_status(&status.fill, &status.offset, &status.playing, &status.ended,
                                    sink->config.context);
  if (sink->destroyed_by_callback) {
    return;
  }
  /* Cobalt's player reports an empty ring while it is paused, whatever the ring holds. So the fill and the
   * offset count only while it plays. */
  bool was_invalid = sink->status_is_invalid;
  sink->status_is_invalid = status.playing && !sluice_client_ring_follow(&sink->source, &status);
  atomic_store(&sink->track.voice.playing, status.playing && !atomic_load(&sink->rate_is_zero));
  sluice_track_set_session_type(&sink->track,
                                atomic_load(&sink->track.voice.playing) ? SESSION_AUTO : SESSION_NONE);
  if (sink->status_is_invalid && !was_invalid) {
    report_last_error(sink);
  }
}

static void report_consumed(SbAudioSink sink) {
  int frames = sluice_client_ring_collect(&sink->source);
  if (frames == 0) {
    return;
  }
  if (sink->consume_untimed != NULL) {
    sink->consume_untimed(frames, sink->config.context);
  } else {
    sink->config.consume_frames(frames, sink->track.heard_at_ns / 1000, sink->config.context);
  }
}

/* The status comes first, so that a seek is noticed before old frames are counted against the new ones.
 * Any callback may destroy the sink. */
static void take_turn(void *context) {
  SbAudioSink sink = context;
  poll_status(sink);
  if (!sink->destroyed_by_callback && sluice_track_update(&sink->track) != SLUICE_OK) {
    sink->source.must_replay = sluice_track_has_sound_in_flight(&sink->track);
    report_last_error(sink);
  }
  if (!sink->destroyed_by_callback) {
    report_consumed(sink);
  }
  if (sink->destroyed_by_callback) {
    free_sink(sink);
  }
}

static bool is_ready(void *context, int32_t fill) {
  const sluice_voice *voice = context;
  return !atomic_load(&voice->playing) || atomic_load(&voice->ended) ||
         sluice_ring_fill(&voice->ring) >= min_i32(fill, voice->ring.capacity);
}

static sluice_voice_config describe_voice(const sluice_starboard_config *config) {
  bool is_float = config->sample_type == kSbMediaAudioSampleTypeFloat32;
  sluice_voice_config voice = {.pcm = {.format = is_float ? SLUICE_SAMPLE_F32 : SLUICE_SAMPLE_S16,
                                       .channel_count = config->channels,
                                       .planar = config->storage_type == kSbMediaAudioFrameStorageTypePlanar},
                               .capacity = config->frames_per_channel,
                               .sample_rate = config->sampling_frequency_hz,
                               .quality = config->quality,
                               .volume = (float)config->volume};
  for (int index = 0; index < (voice.pcm.planar ? config->channels : 1); index++) {
    voice.pcm.buffers[index] = config->frame_buffers[index];
  }
  return voice;
}

static SbAudioSink create(const sluice_starboard_config *config,
                          SbAudioSinkConsumeFramesFunc consume_untimed) {
  if (!sluice_check_off_audio_thread("create", "a sink") || !sluice_starboard_check_config(config) ||
      !sluice_check_not_null("the consume_frames callback",
                             consume_untimed != NULL || config->consume_frames != NULL)) {
    return kSbAudioSinkInvalid;
  }
  SbAudioSink sink = calloc(1, sizeof *sink);
  if (sink == NULL) {
    sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for an audio sink");
    return kSbAudioSinkInvalid;
  }
  sink->config = *config;
  sink->consume_untimed = consume_untimed;
  sink->task = (sluice_task){.take_turn = take_turn, .context = sink};
  pthread_mutex_init(&sink->error_lock, NULL);
  sluice_client_ring_init(&sink->source, &sink->track,
                          SbAudioSinkGetMinBufferSizeInFrames(config->channels, config->sample_type,
                                                              config->sampling_frequency_hz));

  sluice_voice_config voice = describe_voice(config);
  voice.hooks = (sluice_voice_hooks){.context = &sink->track.voice, .is_ready = is_ready};
  if (sluice_track_open(&sink->track, sluice_default_engine(), &voice) == SLUICE_OK) {
    if (sluice_poller_add(&sink->task) == SLUICE_OK) {
      return sink;
    }
    sluice_track_close(&sink->track);
  }
  free_sink(sink);
  return kSbAudioSinkInvalid;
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

/* Starboard forbids this call inside the sink's own callbacks. It works there anyway, since the other
 * outcomes are a deadlock and a sink that plays on. */
void SbAudioSinkDestroy(SbAudioSink audio_sink) {
  if (!SbAudioSinkIsValid(audio_sink) || !sluice_check_off_audio_thread("destroy", "a sink")) {
    return;
  }
  bool turn_is_over = sluice_poller_remove(&audio_sink->task);
  sluice_track_close(&audio_sink->track);
  if (turn_is_over) {
    free_sink(audio_sink);
  } else {
    audio_sink->destroyed_by_callback = true;
  }
}

bool SbAudioSinkIsValid(SbAudioSink audio_sink) {
  return audio_sink != kSbAudioSinkInvalid;
}

static bool check_sink(SbAudioSink sink) {
  if (!SbAudioSinkIsValid(sink)) {
    sluice_fail(SLUICE_ERROR_INVALID_HANDLE, "the sink is kSbAudioSinkInvalid");
  }
  return SbAudioSinkIsValid(sink);
}

sluice_result sluice_starboard_set_volume(SbAudioSink sink, double volume) {
  if (!check_sink(sink) || !sluice_check_volume(volume)) {
    return sluice_last_error()->code;
  }
  sluice_volume_set(&sink->track.voice.volume, (float)volume);
  return SLUICE_OK;
}

sluice_result sluice_starboard_set_playback_rate(SbAudioSink sink, double rate) {
  if (!check_sink(sink)) {
    return sluice_last_error()->code;
  }
  if (rate != 0 && rate != 1) {
    return sluice_fail(SLUICE_ERROR_OUT_OF_RANGE, "playback rate %g is neither 0 nor 1", rate);
  }
  atomic_store(&sink->rate_is_zero, rate == 0);
  return SLUICE_OK;
}

int32_t sluice_starboard_get_underrun_count(SbAudioSink sink) {
  return check_sink(sink) ? atomic_load(&sink->track.voice.xrun_count) : sluice_last_error()->code;
}

sluice_error sluice_starboard_get_error(SbAudioSink sink) {
  if (!check_sink(sink) || !sluice_check_off_audio_thread("read", "a sink's error") ||
      sluice_poller_check() != SLUICE_OK) {
    return *sluice_last_error();
  }
  pthread_mutex_lock(&sink->error_lock);
  sluice_error error = sink->error;
  pthread_mutex_unlock(&sink->error_lock);
  return error;
}
