/* Opening and closing a stream, and the poller task that attends it in between. */
#include <stdlib.h>

#include "stream/stream.h"
#include "stream/visit.h"

#define VISITOR_NAP_NS 50000

static void free_stream(sluice_stream *stream) {
  pthread_mutex_destroy(&stream->lock);
  free(stream->callback_frames);
  free(stream);
}

/* All who end a stream come through here, so none returns while another is still at it. */
static void give_up_resources(sluice_stream *stream) {
  sluice_poller_cancel(&stream->task);
  sluice_stream_await_gate(stream);
  pthread_mutex_lock(&stream->lock);
  if (!stream->released) {
    stream->released = true;
    sluice_track_close(&stream->track);
    sluice_endpoint_close(stream->endpoint);
    free(atomic_exchange(&stream->track.voice.stretch, NULL));
    free(stream->callback_frames);
    stream->callback_frames = NULL;
  }
  pthread_mutex_unlock(&stream->lock);
}

/* Frees a stream that is in the state CLOSED. Within its task's turn, this must be the last act. */
static void dispose(sluice_stream *stream) {
  give_up_resources(stream);
  while (atomic_load(&stream->visitors) > 0) {
    sluice_sleep(VISITOR_NAP_NS);
  }
  sluice_poller_remove(&stream->task);
  free_stream(stream);
}

static void take_turn(void *context) {
  sluice_stream *stream = context;
  bool can_move = sluice_stream_settle(stream, false);
  if (sluice_stream_deliver_take(stream)) {
    can_move = sluice_stream_settle(stream, false);
  }
  if (can_move && stream->grant.runs_ahead && is_running(state_of(stream))) {
    sluice_stream_pump(stream,
                       max_i32(atomic_load(&stream->buffer_frames), stream->grant.least_ahead_frames));
    sluice_stream_arrive(stream, SLUICE_STREAM_STARTING);
  }
  sluice_stream_tell_of_error(stream);
  if (atomic_load(&stream->is_left_to_task)) {
    dispose(stream);
  }
}

static sluice_stream *allocate(const sluice_grant *grant, void **ring_memory) {
  size_t callback_frames = grant->config.on_data != NULL ? (size_t)grant->callback_frames : 0;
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
  stream->callback_frames = memory;
  stream->task =
      (sluice_task){.take_turn = take_turn, .context = stream, .abandon_turn = sluice_stream_abandon_turn};
  atomic_init(&stream->status, SLUICE_STREAM_OPEN);
  atomic_init(&stream->buffer_frames, grant->buffer_frames);
  pthread_mutex_init(&stream->lock, NULL);
  return stream;
}

static sluice_result open_track(sluice_stream *stream, void *ring_memory) {
  const sluice_stream_config *config = &stream->grant.config;
  bool pumped_in_block = config->on_data != NULL && !stream->grant.runs_ahead;
  sluice_voice_config voice = {
      .pcm = {.format = config->format, .channel_count = config->channel_count, .buffers = {ring_memory}},
      .capacity = config->buffer_capacity_frames,
      .sample_rate = config->sample_rate,
      .quality = config->quality,
      .volume = 1,
      .discrete_channels = config->discrete_channels,
      .spreads_look_ahead = pumped_in_block && !config->engine->bakes,
      .prebuffer_seconds = (config->prebuffer_ms + config->live_delay_ms) / 1000.0,
      .is_live = config->live_delay_ms > 0,
      .direction = config->direction,
      .input_port = stream->endpoint.port,
      .hooks = {stream, sluice_stream_steer, pumped_in_block ? sluice_stream_pump : NULL,
                sluice_stream_pump_abandoned, sluice_stream_is_ready}};
  return sluice_track_open(&stream->track, config->engine, &voice);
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
      *stream = made; /* Before any callback, which may look for it there. */
      if (sluice_stream_follow_device(made) && sluice_poller_add(&made->task) == SLUICE_OK) {
        return SLUICE_OK;
      }
      *stream = NULL;
      sluice_track_close(&made->track);
    }
    sluice_endpoint_close(made->endpoint);
  }
  free_stream(made);
  return sluice_last_error()->code;
}

static void delay_close(sluice_stream *stream) {
  sluice_visit visit = visit_begin(stream, patience(atomic_load(&stream->close_delay_ns)));
  if (visit.timeout_ns > 0 && is_running(state_of(stream))) {
    sluice_stream_request_stop(stream);
  }
  while (!has_ended(state_of(stream)) && visit_wait(&visit)) {
  }
  visit_end(&visit);
}

static bool check_may_end(const sluice_stream *stream, const char *verb) {
  return check_stream(stream) && sluice_stream_check_outside_callback(stream) &&
         sluice_check_off_audio_thread(verb, "a stream");
}

static sluice_result end(sluice_stream *stream, sluice_request request) {
  sluice_result result = sluice_stream_step(stream, request, 0);
  sluice_stream_note_ending(stream, result);
  give_up_resources(stream);
  return result;
}

sluice_result sluice_stream_release(sluice_stream *stream) {
  return check_may_end(stream, "release") ? end(stream, REQUEST_RELEASE) : sluice_last_error()->code;
}

sluice_result sluice_stream_close(sluice_stream *stream) {
  if (!check_may_end(stream, "close")) {
    return sluice_last_error()->code;
  }
  delay_close(stream);
  return end(stream, REQUEST_CLOSE);
}

sluice_result sluice_stream_destroy(sluice_stream *stream) {
  if (stream == NULL) {
    return SLUICE_OK;
  }
  bool must_defer = sluice_on_audio_thread || sluice_stream_is_in_own_callback(stream);
  sluice_stream_state state = state_of(stream);
  if (must_defer && (state == SLUICE_STREAM_CLOSING || state == SLUICE_STREAM_CLOSED)) {
    return sluice_fail(SLUICE_ERROR_INVALID_STATE, "a stream that is %s cannot be freed from a data callback",
                       sluice_state_name(state));
  }
  atomic_store(&stream->status, SLUICE_STREAM_CLOSED);
  sluice_poller_tick();
  if (must_defer) {
    atomic_store(&stream->is_left_to_task, true);
  } else if (sluice_poller_is_within(&stream->task)) {
    give_up_resources(stream); /* Now, since an error callback may go on to open another. */
    atomic_store(&stream->is_left_to_task, true);
  } else {
    dispose(stream);
  }
  return SLUICE_OK;
}
