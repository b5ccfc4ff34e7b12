/* The ring sink: a track that plays the client's ring in place, and a poller task that makes the
 * client's callbacks. */
#include "starboard/sink.h"

#include <stdlib.h>

#include "base/arith.h"
#include "base/error.h"
#include "core/poller.h"
#include "core/track.h"
#include "starboard/source.h"

struct sluice_ring_sink {
  sluice_ring_sink_config config;
  sluice_untimed_consume_func consume_untimed; /* If set, it is called in place of config.consume_frames. */
  sluice_track track;
  sluice_task task;
  _Atomic bool is_paused; /* Written by any thread. */
  pthread_mutex_t error_lock;
  sluice_error error;

  /* Only the poller task uses the rest. */
  sluice_client_ring source;
  bool status_is_invalid;
  bool destroyed_by_callback;
};

static void free_sink(sluice_ring_sink *sink) {
  pthread_mutex_destroy(&sink->error_lock);
  free(sink);
}

static void report_last_error(sluice_ring_sink *sink) {
  sluice_error error = *sluice_last_error();
  pthread_mutex_lock(&sink->error_lock);
  sink->error = error;
  pthread_mutex_unlock(&sink->error_lock);
  if (sink->config.report_error != NULL) {
    sink->config.report_error(error.code == SLUICE_ERROR_DISCONNECTED, error.message, sink->config.context);
  }
}

static void poll_status(sluice_ring_sink *sink) {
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
  atomic_store(&sink->track.voice.playing, status.playing && !atomic_load(&sink->is_paused));
  sluice_track_set_session_type(&sink->track,
                                atomic_load(&sink->track.voice.playing) ? SESSION_AUTO : SESSION_NONE);
  if (sink->status_is_invalid && !was_invalid) {
    report_last_error(sink);
  }
}

static void report_consumed(sluice_ring_sink *sink) {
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
  sluice_ring_sink *sink = context;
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

static sluice_voice_config describe_voice(const sluice_ring_sink_config *config) {
  sluice_voice_config voice = {
      .pcm = {.format = config->format, .channel_count = config->channel_count, .planar = config->planar},
      .capacity = config->frames_per_channel,
      .sample_rate = config->sample_rate,
      .quality = config->quality,
      .volume = (float)config->volume};
  for (int index = 0; index < (voice.pcm.planar ? config->channel_count : 1); index++) {
    voice.pcm.buffers[index] = config->frame_buffers[index];
  }
  return voice;
}

sluice_ring_sink *sluice_ring_sink_create_untimed(const sluice_ring_sink_config *config,
                                                  sluice_untimed_consume_func consume_untimed) {
  if (!sluice_check_off_audio_thread("create", "a sink") || !sluice_ring_sink_check_config(config) ||
      !sluice_check_not_null("the consume_frames callback",
                             consume_untimed != NULL || config->consume_frames != NULL)) {
    return NULL;
  }
  sluice_ring_sink *sink = calloc(1, sizeof *sink);
  if (sink == NULL) {
    sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for an audio sink");
    return NULL;
  }
  sink->config = *config;
  sink->consume_untimed = consume_untimed;
  sink->task = (sluice_task){.take_turn = take_turn, .context = sink};
  pthread_mutex_init(&sink->error_lock, NULL);
  sluice_client_ring_init(&sink->source, &sink->track, sluice_ring_sink_get_min_frames(config->sample_rate));

  sluice_voice_config voice = describe_voice(config);
  voice.hooks = (sluice_voice_hooks){.context = &sink->track.voice, .is_ready = is_ready};
  if (sluice_track_open(&sink->track, sluice_default_engine(), &voice) == SLUICE_OK) {
    if (sluice_poller_add(&sink->task) == SLUICE_OK) {
      return sink;
    }
    sluice_track_close(&sink->track);
  }
  free_sink(sink);
  return NULL;
}

sluice_ring_sink *sluice_ring_sink_create(const sluice_ring_sink_config *config) {
  return sluice_ring_sink_create_untimed(config, NULL);
}

/* Starboard forbids this call inside the sink's own callbacks. It works there anyway, since the other
 * outcomes are a deadlock and a sink that plays on. */
void sluice_ring_sink_destroy(sluice_ring_sink *sink) {
  if (sink == NULL || !sluice_check_off_audio_thread("destroy", "a sink")) {
    return;
  }
  bool turn_is_over = sluice_poller_remove(&sink->task);
  sluice_track_close(&sink->track);
  if (turn_is_over) {
    free_sink(sink);
  } else {
    sink->destroyed_by_callback = true;
  }
}

static bool check_sink(sluice_ring_sink *sink) {
  if (sink == NULL) {
    sluice_fail(SLUICE_ERROR_INVALID_HANDLE, "the sink is null");
  }
  return sink != NULL;
}

sluice_result sluice_ring_sink_set_volume(sluice_ring_sink *sink, double volume) {
  if (!check_sink(sink) || !sluice_check_volume(volume)) {
    return sluice_last_error()->code;
  }
  sluice_volume_set(&sink->track.voice.volume, (float)volume);
  return SLUICE_OK;
}

sluice_result sluice_ring_sink_set_paused(sluice_ring_sink *sink, bool is_paused) {
  if (!check_sink(sink)) {
    return sluice_last_error()->code;
  }
  atomic_store(&sink->is_paused, is_paused);
  return SLUICE_OK;
}

int32_t sluice_ring_sink_get_underrun_count(sluice_ring_sink *sink) {
  return check_sink(sink) ? atomic_load(&sink->track.voice.xrun_count) : sluice_last_error()->code;
}

sluice_error sluice_ring_sink_get_error(sluice_ring_sink *sink) {
  if (!check_sink(sink) || !sluice_check_off_audio_thread("read", "a sink's error") ||
      sluice_poller_check() != SLUICE_OK) {
    return *sluice_last_error();
  }
  pthread_mutex_lock(&sink->error_lock);
  sluice_error error = sink->error;
  pthread_mutex_unlock(&sink->error_lock);
  return error;
}
