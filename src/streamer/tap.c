#include "streamer/tap.h"

#include <stdlib.h>

#include "base/arith.h"
#include "base/error.h"
#include "core/poller.h"
#include "core/track.h"
#include "streamer/sink.h"

#define CHUNK_FRAMES 1024

_Thread_local bool sluice_within_engine;

struct sluice_tap {
  sluice_engine *engine;
  sluice_streamer_sink *sink;
  int32_t buffer_ms;
  int64_t lost_before; /* The frames lost before it was last opened. */
  sluice_task task;
  pthread_mutex_t lock; /* Keeps the poller and the engine's own thread from writing at once. */

  /* These are valid only while the tap is open. */
  float *memory; /* One chunk, and then the ring. */
  sluice_audio_format format;
  sluice_track track;
};

sluice_pace sluice_tap_deliver(sluice_tap *tap) {
  pthread_mutex_lock(&tap->lock);
  sluice_ring *ring = &tap->track.voice.ring;
  for (int32_t left = sluice_ring_fill(ring), count = 0; left > 0; left -= count) {
    count = min_i32(left, CHUNK_FRAMES);
    sluice_ring_take(ring, tap->memory, count);
    sluice_chunk chunk = {
        .format = tap->format, .data = tap->memory, .size = (size_t)count * sluice_frame_units(tap->format)};
    sluice_sink_process(&tap->sink->sink, &chunk); /* It allocates nothing, and so cannot fail. */
  }
  sluice_pace pace = tap->sink->pace;
  pthread_mutex_unlock(&tap->lock);
  return pace;
}

/* The poller task. It ignores a failure of the device, because the streamer stays open through one. */
static void take_turn(void *context) {
  sluice_tap *tap = context;
  sluice_track_update(&tap->track);
  if (atomic_load(&tap->engine->drive) == DRIVE_DEVICE) {
    sluice_within_engine = true;
    sluice_tap_deliver(tap);
    sluice_within_engine = false;
  }
}

sluice_tap *sluice_tap_create(sluice_engine *engine, sluice_streamer *streamer, const sluice_output *output) {
  sluice_sink *sink = sluice_streamer_sink_create(streamer, output->quality);
  sluice_tap *tap = sink == NULL ? NULL : calloc(1, sizeof *tap);
  if (tap != NULL) {
    tap->engine = engine;
    tap->sink = sink->context;
    tap->buffer_ms = output->buffer_ms;
    pthread_mutex_init(&tap->lock, NULL);
  } else if (sink != NULL) {
    sluice_sink_destroy(sink);
    sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a streamer's output");
  }
  return tap;
}

void sluice_tap_destroy(sluice_tap *tap) {
  sluice_tap_close(tap);
  sluice_sink_destroy(&tap->sink->sink);
  pthread_mutex_destroy(&tap->lock);
  free(tap);
}

static bool may_have_device(const sluice_tap *tap) {
  return tap->engine->device != NULL;
}

static sluice_result start_recording(sluice_tap *tap, int32_t capacity) {
  int32_t channels = tap->format.channel_count;
  sluice_voice_config voice = {
      .pcm = {SLUICE_SAMPLE_F32, channels, false, {tap->memory + (ptrdiff_t)CHUNK_FRAMES * channels}},
      .capacity = capacity,
      .sample_rate = tap->format.sample_rate,
      .quality = tap->sink->quality,
      .speaker_mask = tap->format.speaker_mask,
      .direction = SLUICE_INPUT,
      .input_port = SLUICE_MIX_PORT};
  sluice_result result = sluice_track_open(&tap->track, tap->engine, &voice);
  tap->task = (sluice_task){.take_turn = take_turn, .context = tap};
  if (result == SLUICE_OK && may_have_device(tap)) {
    result = sluice_poller_add(&tap->task);
    if (result != SLUICE_OK) {
      sluice_track_close(&tap->track);
    }
  }
  if (result == SLUICE_OK) {
    atomic_store(&tap->track.voice.playing, true);
    atomic_fetch_add(&tap->engine->tap_count, 1);
  }
  return result;
}

static void release_buffers(sluice_tap *tap) {
  sluice_sink_set_input(&tap->sink->sink, UNKNOWN_FORMAT);
  free(tap->memory);
  tap->memory = NULL;
}

sluice_result sluice_tap_open(sluice_tap *tap) {
  if (tap->memory != NULL) {
    return SLUICE_OK;
  }
  sluice_device_status mix = sluice_engine_expected_format(tap->engine);
  int32_t buffered = may_have_device(tap) ? (int32_t)rescale(tap->buffer_ms, 1000, mix.sample_rate) : 0;
  int32_t capacity = max_i32(buffered, 2 * max_i32(mix.burst_frames, SLUICE_CYCLE_FRAMES));
  tap->format = sluice_raw_format(SLUICE_SAMPLE_F32, mix.sample_rate, mix.channel_count);
  tap->format.speaker_mask = tap->engine->speaker_mask;
  tap->memory = calloc((size_t)capacity + CHUNK_FRAMES, sluice_frame_units(tap->format));
  if (tap->memory == NULL) {
    return sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory to buffer %d frames for a streamer", (int)capacity);
  }
  if (sluice_sink_set_input(&tap->sink->sink, tap->format) == SLUICE_OK &&
      start_recording(tap, capacity) == SLUICE_OK) {
    return SLUICE_OK;
  }
  sluice_error error = *sluice_last_error();
  release_buffers(tap);
  return sluice_fail_again(&error);
}

void sluice_tap_close(sluice_tap *tap) {
  if (tap->memory == NULL) {
    return;
  }
  if (may_have_device(tap)) {
    sluice_poller_remove(&tap->task);
  }
  sluice_track_close(&tap->track);
  atomic_fetch_sub(&tap->engine->tap_count, 1);
  tap->lost_before += atomic_load(&tap->track.voice.lost_frames);
  sluice_tap_deliver(tap);
  sluice_sink_process(&tap->sink->sink, &(sluice_chunk){.format = tap->format, .end_of_stream = true});
  release_buffers(tap);
}

const sluice_streamer *sluice_tap_streamer(const sluice_tap *tap) {
  return tap->sink->streamer;
}

sluice_streamer_status sluice_tap_status(const sluice_tap *tap) {
  bool is_open = tap->memory != NULL;
  return (sluice_streamer_status){
      .is_open = is_open,
      .format = tap->sink->format,
      .frames_lost = tap->lost_before + (is_open ? atomic_load(&tap->track.voice.lost_frames) : 0),
      .clipping = {atomic_load(&tap->sink->clipped_samples), atomic_load(&tap->sink->clipped_peak)}};
}
