/* A stream's state machine. Other files read the state, and report events here; only state.c writes it.
 *
 * The status is one atomic word that holds the state and three flags. Each change is a compare-and-swap, so
 * every function here is lock-free, and safe on any thread. */
#ifndef SLUICE_STREAM_STATE_H
#define SLUICE_STREAM_STATE_H

#include "stream/state_table.h"
#include "stream/stream.h"

#define STATE_MASK 0xFFU
/* After a stop, an output is still playing out, or an input is finishing its take. */
#define DRAINING 0x100U
/* The stop interrupted an output's data callback, so its last frame is faded out. */
#define FADE_AT_END 0x200U
/* The ring of a stopped or disconnected input holds the last frame of its take. */
#define CAPTURE_ENDED 0x400U

static inline uint32_t status_of(const sluice_stream *stream) {
  return atomic_load(&stream->status);
}

static inline sluice_stream_state state_in(uint32_t status) {
  return (sluice_stream_state)(status & STATE_MASK);
}

static inline sluice_stream_state state_of(const sluice_stream *stream) {
  return state_in(status_of(stream));
}

/* Starting or started. */
static inline bool is_running(sluice_stream_state state) {
  return sluice_state_target(state) == SLUICE_STREAM_STARTED;
}

/* Released, closed or disconnected. */
static inline bool has_ended(sluice_stream_state state) {
  return state >= SLUICE_STREAM_CLOSING;
}

static inline bool is_stopping_or_stopped(const sluice_stream *stream) {
  return sluice_state_target(state_of(stream)) == SLUICE_STREAM_STOPPED;
}

/* An input has been started again, and its ring still holds the previous take. */
static inline bool is_between_takes(uint32_t status) {
  return is_running(state_in(status)) && (status & DRAINING) != 0;
}

/* Makes a new stream OPEN. */
void sluice_stream_init_state(sluice_stream *stream);

/* Makes the transition that the state table gives. `flags` are added if an output begins to drain.
 * Returns: SLUICE_OK, or an error with the last error set. */
sluice_result sluice_stream_apply_request(sluice_stream *stream, sluice_request request, uint32_t flags);

/* Moves on from the transient `state` to its target, unless the stream has already left it. */
void sluice_stream_complete_transition(sluice_stream *stream, sluice_stream_state state);

/* The next three report the progress of a drain. Each takes the status that its caller acted on, and does
 * nothing if another thread has changed that since. */

/* The stream becomes STOPPED, or an input that was started again begins its next take. */
void sluice_stream_complete_drain(sluice_stream *stream, uint32_t status);

/* An output becomes STOPPED now, and plays out its queue afterwards. */
void sluice_stream_drain_in_background(sluice_stream *stream, uint32_t status);

/* Returns: whether it set CAPTURE_ENDED. */
bool sluice_stream_mark_capture_ended(sluice_stream *stream, uint32_t status);

/* Makes an output FLUSHING, whatever the table says. Returns: false if the stream has ended. */
bool sluice_stream_force_flush(sluice_stream *stream);

/* An output's data callback has queued its frames. If a stop came during that callback, the drain includes
 * them, and if a discard came, they are dropped. `discards_before` is the `discard_count` from before the
 * callback. */
void sluice_stream_commit_callback(sluice_stream *stream, uint32_t discards_before);

/* Disconnects the stream with the calling thread's last error as the reason, unless it has already ended. */
void sluice_stream_disconnect(sluice_stream *stream);

/* For a stream that has ended: sets the last error to why it cannot do `what`, and returns the code. */
sluice_result sluice_stream_refuse_ended(const sluice_stream *stream, const char *what);

#endif
