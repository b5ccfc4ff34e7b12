/* Opens a stream. */
#include <stdlib.h>

#include "stream/close.h"
#include "stream/errors.h"
#include "stream/hooks.h"
#include "stream/state.h"
#include "stream/task.h"
#include "stream/update.h"

static sluice_stream *allocate(const sluice_grant *grant, void **ring_memory) {
  static _Atomic uint32_t last_serial;

  size_t callback_frames = has_data_callback(&grant->config) ? (size_t)grant->callback_frames : 0;
  size_t frames = callback_frames + (size_t)grant->config.buffer_capacity_frames;
  sluice_stream *stream = calloc(1, sizeof *stream);
  char *memory = calloc(frames, (size_t)grant->bytes_per_frame);
  if (stream == NULL || memory == NULL) {
    free(stream);
    free(memory);
    sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a stream with a capacity of %d frames",
                (int)grant->config.buffer_capacity_frames);
    return NULL;
  }
  *ring_memory = memory + callback_frames * (size_t)grant->bytes_per_frame;
  stream->grant = *grant;
  stream->serial = atomic_fetch_add(&last_serial, 1);
  stream->callback_frames = memory;
  stream->reported_device_id = grant->config.device_id;
  atomic_init(&stream->routed_device_id, grant->config.device_id);
  sluice_stream_init_state(stream);
  atomic_init(&stream->buffer_frames, grant->buffer_frames);
  pthread_mutex_init(&stream->lock, NULL);
  return stream;
}

static sluice_result open_track(sluice_stream *stream, void *ring_memory) {
  const sluice_stream_config *config = &stream->grant.config;
  sluice_voice_hooks hooks = sluice_stream_voice_hooks(stream);
  sluice_voice_config voice = {
      .pcm = {.format = config->format, .channel_count = config->channel_count, .buffers = {ring_memory}},
      .capacity = config->buffer_capacity_frames,
      .sample_rate = config->sample_rate,
      .quality = config->quality,
      .volume = 1,
      .discrete_channels = config->discrete_channels,
      .speaker_mask = config->speaker_mask,
      .dither = sluice_dither_make(config->dither, config->dither_seed, config->format),
      .low_latency = config->performance_mode == SLUICE_PERFORMANCE_LOW_LATENCY,
      .spreads_look_ahead =
          (hooks.run_data_callback != NULL && !config->engine->bakes) || stream->grant.runs_just_ahead,
      .prebuffer_seconds = (config->prebuffer_ms + config->live_delay_ms) / 1000.0,
      .max_wait_seconds = config->max_prebuffer_wait_ms / 1000.0,
      .is_live = config->live_delay_ms > 0,
      .max_live_seconds = config->max_live_delay_ms / 1000.0,
      .direction = config->direction,
      .input_port = stream->endpoint.port,
      .hooks = hooks};
  return sluice_track_open(&stream->track, config->engine, &voice);
}

/* A live delay that adapts needs a stretcher, which the audio thread could not make when the time came. */
static bool prepare_live_delay(sluice_voice *voice) {
  if (!sluice_live_delay_adapts(&voice->live)) {
    return true;
  }
  sluice_stretch *stretch = sluice_stretch_create(voice->sample_rate, voice->ring.pcm.channel_count);
  atomic_store(&voice->stretch, stretch);
  if (stretch == NULL) {
    sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for the time stretcher of a live stream");
  }
  return stretch != NULL;
}

sluice_result sluice_stream_open(const sluice_stream_config *config, sluice_stream **stream) {
  if (!sluice_check_not_null("stream", stream != NULL)) {
    return SLUICE_ERROR_NULL;
  }
  *stream = NULL;
  if (!sluice_check_not_null("config", config != NULL) ||
      !sluice_check_off_audio_thread("open", "a stream")) {
    return sluice_last_error()->code;
  }
  sluice_grant grant;
  void *ring_memory = NULL;
  sluice_stream *made = sluice_grant_init(&grant, config) ? allocate(&grant, &ring_memory) : NULL;
  if (made == NULL) {
    return sluice_last_error()->code;
  }
  sluice_stream_warn_of_unused_callbacks(config);

  if (sluice_endpoint_open(&made->endpoint, config->direction, &grant.endpoint) == SLUICE_OK) {
    if (open_track(made, ring_memory) == SLUICE_OK) {
      *stream = made; /* A callback may read the caller's variable before this returns. */
      if (prepare_live_delay(&made->track.voice) && sluice_stream_follow_device(made) &&
          sluice_stream_start_task(made) == SLUICE_OK) {
        return SLUICE_OK;
      }
      *stream = NULL;
      sluice_track_close(&made->track);
      free(atomic_load(&made->track.voice.stretch));
    }
    sluice_endpoint_close(made->endpoint);
  }
  sluice_stream_free(made);
  return sluice_last_error()->code;
}
