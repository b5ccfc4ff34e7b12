/* Reads and writes, and the counts and sizes that go with them. */
#include "stream/transfer.h"

#include "stream/blocking.h"
#include "stream/ring_owner.h"
#include "stream/state.h"
#include "stream/update.h"

bool sluice_stream_check_transfer(const sluice_stream *stream, sluice_direction direction, const void *frames,
                                  int32_t frame_count) {
  const char *verb = direction == SLUICE_OUTPUT ? "write to" : "read from";
  sluice_stream_state state = state_of(stream);
  if (state == SLUICE_STREAM_CLOSED) {
    sluice_stream_refuse_ended(stream, verb);
    return false;
  }
  if (!sluice_check_not_null("frames", frames != NULL) ||
      !sluice_check_range(SLUICE_ERROR_ILLEGAL_ARGUMENT, "frame count", frame_count, 0, INT32_MAX)) {
    return false;
  }
  if (frame_count == 0) {
    return true;
  }
  if (direction != stream->grant.config.direction) {
    sluice_fail(SLUICE_ERROR_UNIMPLEMENTED, "cannot %s an %s stream", verb,
                is_output(stream) ? "output" : "input");
  } else if (has_ended(state)) {
    sluice_stream_refuse_ended(stream, verb);
  } else if (has_data_callback(&stream->grant.config) && is_running(state)) {
    sluice_fail(SLUICE_ERROR_INVALID_STATE, "cannot %s a stream while its data callback runs", verb);
  } else {
    return true;
  }
  return false;
}

/* Copies as many frames as it can without waiting: out of `from` for a write, or into `to` for a read. */
static int32_t move_some(sluice_stream *stream, const char *from, char *to, int32_t done,
                         int32_t frame_count) {
  if (!acquire_ring(stream, OWNER_TRANSFER)) {
    return 0;
  }
  sluice_ring *ring = &stream->track.voice.ring;
  size_t offset = (size_t)done * (size_t)stream->grant.bytes_per_frame;
  uint32_t status = status_of(stream);
  int32_t fill = sluice_ring_fill(ring);
  int32_t possible = from != NULL ? atomic_load(&stream->buffer_frames) - fill : fill;
  int32_t count =
      has_ended(state_in(status)) || is_between_takes(status) ? 0 : min_i32(possible, frame_count - done);
  if (count > 0 && from != NULL) {
    sluice_ring_put(ring, from + offset, count);
  } else if (count > 0) {
    sluice_ring_take(ring, to + offset, count);
  }
  if (count > 0 && stream->grant.config.engine->bakes) {
    sluice_poller_tick(); /* A baking engine may be waiting for these frames. */
  }
  release_ring(stream);
  return max_i32(0, count);
}

/* A live stream makes room for a write by dropping its oldest frames. While it cannot play, it keeps only as
 * much as its delay, so that it starts with fresh sound. A stopped one first plays what it has. */
static void drop_backlog(sluice_stream *stream, int32_t frame_count) {
  const sluice_stream_config *config = &stream->grant.config;
  const sluice_voice *voice = &stream->track.voice;
  int32_t delay = (int32_t)(atomic_load(&voice->target_delay) * (float)config->sample_rate);
  int32_t keep = max_i32(0, delay - frame_count);
  int32_t fill = sluice_ring_fill(&voice->ring);
  bool overflows = frame_count > config->buffer_capacity_frames - fill;
  bool is_halted = !is_running(state_of(stream)) || atomic_load(&stream->is_device_halted);
  if (fill > keep && (overflows || is_halted) && (status_of(stream) & DRAINING) == 0) {
    advance_position(&stream->flush_position, sluice_ring_written(&voice->ring) - (uint64_t)keep);
    sluice_stream_update(stream, false);
    sluice_poller_wake(&stream->task); /* The audio thread cannot update it. */
  }
}

static int32_t transfer(sluice_stream *stream, sluice_direction direction, const void *from, void *to,
                        int32_t frame_count, int64_t timeout_ns) {
  if (!check_stream(stream)) {
    return SLUICE_ERROR_NULL;
  }
  sluice_blocking_call call = blocking_call_begin(stream, allowed_timeout(timeout_ns));
  int32_t done = 0;
  if (!sluice_stream_check_transfer(stream, direction, from != NULL ? from : to, frame_count)) {
    done = sluice_last_error()->code;
  } else if (frame_count > 0) {
    bool has_run = false;
    do {
      has_run = has_run || is_running(state_of(stream));
      if (stream->grant.config.live_delay_ms > 0) {
        drop_backlog(stream, frame_count - done);
      }
      done += move_some(stream, from, to, done, frame_count);
    } while (done < frame_count && !has_ended(state_of(stream)) && blocking_call_wait(&call) &&
             !(has_run && is_stopping_or_stopped(stream)));
    if (done == 0 && state_of(stream) == SLUICE_STREAM_DISCONNECTED) {
      done = sluice_stream_refuse_ended(stream, "use");
    }
  }
  blocking_call_end(&call);
  return done;
}

int32_t sluice_stream_write(sluice_stream *stream, const void *frames, int32_t frame_count,
                            int64_t timeout_ns) {
  return transfer(stream, SLUICE_OUTPUT, frames, NULL, frame_count, timeout_ns);
}

int32_t sluice_stream_read(sluice_stream *stream, void *frames, int32_t frame_count, int64_t timeout_ns) {
  return transfer(stream, SLUICE_INPUT, NULL, frames, frame_count, timeout_ns);
}

int64_t sluice_stream_get_frames_written(const sluice_stream *stream) {
  return check_stream(stream) ? (int64_t)sluice_ring_written(&stream->track.voice.ring) : SLUICE_ERROR_NULL;
}

int64_t sluice_stream_get_frames_read(const sluice_stream *stream) {
  if (!check_stream(stream)) {
    return SLUICE_ERROR_NULL;
  }
  return (int64_t)later(sluice_ring_consumed(&stream->track.voice.ring), atomic_load(&stream->read_floor));
}

int32_t sluice_stream_get_available_frames(const sluice_stream *stream) {
  if (!check_stream(stream)) {
    return SLUICE_ERROR_NULL;
  }
  if (is_between_takes(status_of(stream))) {
    return 0;
  }
  int64_t read = sluice_stream_get_frames_read(stream); /* First, so that the difference is never negative. */
  return (int32_t)min_i64(sluice_stream_get_frames_written(stream) - read,
                          stream->grant.config.buffer_capacity_frames);
}

int32_t sluice_stream_buffer_fill(const sluice_stream *stream) {
  return sluice_ring_fill(&stream->track.voice.ring);
}

bool sluice_stream_has_unplayed_frames(const sluice_stream *stream) {
  return sluice_stream_get_frames_written(stream) > (int64_t)atomic_load(&stream->track.voice.played);
}

int32_t sluice_stream_wait_for_available_frames(sluice_stream *stream, int32_t frame_count,
                                                int64_t timeout_ns) {
  if (!check_stream(stream) || !sluice_check_count("frame count", frame_count)) {
    return sluice_last_error()->code;
  }
  int32_t wanted =
      min_i32(frame_count, stream->grant.config.buffer_capacity_frames - stream->grant.burst_frames);
  sluice_blocking_call call = blocking_call_begin(stream, allowed_timeout(timeout_ns));
  int32_t available = 0;
  do {
    available = sluice_stream_get_available_frames(stream);
  } while (available < wanted && !has_ended(state_of(stream)) && blocking_call_wait(&call));
  blocking_call_end(&call);
  return available >= wanted ? available
                             : sluice_fail(SLUICE_ERROR_TIMEOUT, "only %d of %d frames are available",
                                           (int)available, (int)wanted);
}

int32_t sluice_stream_set_buffer_size(sluice_stream *stream, int32_t frame_count) {
  if (!check_stream(stream)) {
    return SLUICE_ERROR_NULL;
  }
  if (state_of(stream) == SLUICE_STREAM_CLOSED) {
    return sluice_stream_refuse_ended(stream, "resize");
  }
  int32_t capacity = stream->grant.config.buffer_capacity_frames;
  int32_t size =
      stream->grant.size_is_fixed ? capacity : clamp_i32(frame_count, stream->grant.burst_frames, capacity);
  atomic_store(&stream->buffer_frames, size);
  return size;
}
