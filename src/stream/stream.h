/* The inside of a stream.
 *
 * A low-latency callback may make requests of other streams, and read and write them, so all of that is
 * lock-free. A request only swaps `status`. The audio thread steers the voice by it, and settling, which
 * takes the lock on some other thread, does the rest. Every atomic here is sequentially consistent. */
#ifndef SLUICE_STREAM_STREAM_H
#define SLUICE_STREAM_STREAM_H

#include "base/error.h"
#include "base/system.h"
#include "core/poller.h"
#include "core/track.h"
#include "stream/grant.h"
#include "stream/states.h"

/* A status is a state, with these beside it. */
#define STATE_MASK 0xFFU
#define DRAINING 0x100U      /* A stopped output is still playing out, or an input's last take is not over. */
#define CUT_SHORT 0x200U     /* The stop was not its data callback's own, so the sound has no proper end. */
#define CAPTURE_ENDED 0x400U /* The ring holds the last frame of that take. */

/* Who is at the program's end of the ring. Each takes the gate and then looks at the state, while those who
 * change the state then look at the gate, so one of the two sees the other. */
typedef enum sluice_gate { GATE_FREE, GATE_TRANSFER, GATE_CALLBACK } sluice_gate;

struct sluice_stream {
  sluice_grant grant;
  void *callback_frames; /* The ring's memory follows them, in the same allocation. */
  sluice_endpoint endpoint;
  sluice_task task;

  _Atomic uint32_t status;
  _Atomic sluice_gate gate;
  _Atomic bool callback_has_quit; /* It returned stop or failed, and so gets no more of this take. */
  _Atomic int32_t visitors;       /* Calls that may wait. A destroy waits for them to leave. */
  _Atomic int32_t buffer_frames;
  _Atomic int64_t close_delay_ns;

  /* Ring positions, which only rise. */
  _Atomic uint64_t stop_mark;    /* Draining ends here. */
  _Atomic uint64_t flush_mark;   /* What lies before this is to be dropped. */
  _Atomic uint64_t counted_read; /* What lies before this counts as read, played or not. */

  atomic_flag error_claimed; /* Whoever sets this writes `error`, and then sets `has_error`. */
  _Atomic bool has_error;
  sluice_error error;

  /* Written under the lock. */
  pthread_mutex_t lock;
  sluice_track track;
  bool released;
  _Atomic bool routed; /* The endpoint is ready. */
  /* The latest timestamp is the one that the count selects, and the next is written into the other. */
  _Atomic uint32_t stamp_count;
  struct {
    _Atomic int64_t position;
    _Atomic int64_t time_ns;
    /* The latency is projected from this pair, since no gap in the sound lies between it and the program. */
    _Atomic int64_t next_position;
    _Atomic int64_t next_ns;
    _Atomic int64_t fixed_delay_ns; /* Of an output's next frame, if it is getting no nearer. Otherwise -1. */
  } stamps[2];

  bool error_was_told;          /* The task's own. */
  _Atomic bool is_left_to_task; /* It has been destroyed where it could not be freed. */
};

static inline sluice_stream_state state_in(uint32_t status) {
  return (sluice_stream_state)(status & STATE_MASK);
}

/* The true state, in which STARTING is not hidden. */
static inline sluice_stream_state state_of(const sluice_stream *stream) {
  return state_in(atomic_load(&stream->status));
}

static inline bool is_running(sluice_stream_state state) {
  return sluice_state_settled(state) == SLUICE_STREAM_STARTED;
}

/* Released, closed or disconnected. */
static inline bool has_ended(sluice_stream_state state) {
  return state >= SLUICE_STREAM_CLOSING;
}

static inline bool is_stopping_or_stopped(const sluice_stream *stream) {
  return sluice_state_settled(state_of(stream)) == SLUICE_STREAM_STOPPED;
}

static inline bool is_output(const sluice_stream *stream) {
  return stream->grant.config.direction == SLUICE_OUTPUT;
}

static inline bool has_flush_pending(const sluice_stream *stream) {
  return atomic_load(&stream->track.voice.played) < atomic_load(&stream->flush_mark);
}

/* An input has been started again, and its ring still holds the take before. */
static inline bool is_between_takes(uint32_t status) {
  return is_running(state_in(status)) && (status & DRAINING) != 0;
}

static inline bool check_stream(const sluice_stream *stream) {
  return sluice_check_not_null("stream", stream != NULL);
}

static inline bool take_gate(sluice_stream *stream, sluice_gate holder) {
  sluice_gate expected = GATE_FREE;
  return atomic_compare_exchange_strong(&stream->gate, &expected, holder);
}

static inline void raise_mark(_Atomic uint64_t *mark, uint64_t position) {
  uint64_t old = atomic_load(mark);
  while (old < position && !atomic_compare_exchange_weak(mark, &old, position)) {
  }
}

/* requests.c */

/* Takes one step in the table, with no lock. `flags` are added if the stream begins to drain.
 * Returns: SLUICE_OK, or an error with the last error set. */
sluice_result sluice_stream_step(sluice_stream *stream, sluice_request request, uint32_t flags);

/* Stops an output stream at once and drops what it has queued, from any state in which it has not ended. */
void sluice_stream_discard(sluice_stream *stream);

/* Ends the stream with the calling thread's last error, unless it has already ended. No lock. */
void sluice_stream_disconnect(sluice_stream *stream);

/* Sets the last error to why a stream that has ended cannot do `what`, and returns the code. */
sluice_result sluice_stream_refuse_ended(const sluice_stream *stream, const char *what);

/* settle.c */

/* Two of the voice's hooks. */
void sluice_stream_steer(void *context);
bool sluice_stream_is_ready(void *context, int32_t fill);

/* Under the lock, or before anyone else knows the stream.
 * Returns: true, or false with the last error set if the device or the endpoint has failed. */
bool sluice_stream_follow_device(sluice_stream *stream);

/* Follows the device, and ends a passing state if its work is done. With `at_once`, a fade or a drain is left
 * to finish by itself. It does nothing on the audio thread.
 * Returns: whether frames can move now. */
bool sluice_stream_settle(sluice_stream *stream, bool at_once);

/* Changes the status, unless it is no longer `from`. Returns: whether it did. */
bool sluice_stream_swap_status(sluice_stream *stream, uint32_t from, uint32_t to);

/* Ends the passing `state`, unless the stream has left it. */
void sluice_stream_arrive(sluice_stream *stream, sluice_stream_state state);

/* callback.c */

/* The voice's pump hooks. A poller calls the first too, for a stream that runs ahead. */
void sluice_stream_pump(void *context, int32_t fill);
void sluice_stream_pump_abandoned(void *context);

/* Hands an input's data callback the rest of a take whose capture has ended. Not under the lock.
 * Returns: whether it made a callback, after which the stream needs settling. */
bool sluice_stream_deliver_take(sluice_stream *stream);

/* The task's hook. */
void sluice_stream_abandon_turn(void *context);

/* The second returns true, or sets the last error if the first is true. */
bool sluice_stream_is_in_own_callback(const sluice_stream *stream);
bool sluice_stream_check_outside_callback(const sluice_stream *stream);

/* Waits for a data callback, or a step of a read or write, that is in progress. */
void sluice_stream_await_gate(const sluice_stream *stream);

/* take.c */

/* Returns: the flags that go with an input's step from `status` to the state `next`. */
uint32_t sluice_stream_take_flags(const sluice_stream *stream, uint32_t status, sluice_stream_state next);

/* Returns: whether the ring holds frames that an input's data callback is still to get. */
bool sluice_stream_owes_frames(const sluice_stream *stream);

/* Under the lock: does what can be done now to end the take of an input that was stopped or disconnected. */
void sluice_stream_end_take(sluice_stream *stream);

/* errors.c */

/* Says so if the config has error callbacks that its stream can never call. */
void sluice_stream_warn_of_unused_callbacks(const sluice_stream_config *config);

/* Within the stream's turn: makes the error callbacks if they are due. */
void sluice_stream_tell_of_error(sluice_stream *stream);

/* The calling thread has asked for a release or a close, with this result. */
void sluice_stream_note_ending(const sluice_stream *stream, sluice_result result);

/* timing.c */

/* Under the lock: makes a timestamp of the track's latest update. */
void sluice_stream_stamp(sluice_stream *stream, int32_t input_latency_frames);

/* The latest one, in any state. No lock. */
sluice_timestamp sluice_stream_read_stamp(const sluice_stream *stream);

#endif
