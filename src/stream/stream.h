/* The data of a stream, which the files of this folder share.
 *
 * A low-latency data callback may start, stop, read and write other streams, so all of those are lock-free: a
 * request only changes the stream's atomic state. The audio thread applies that state to the voice before
 * each block. Whatever needs a lock is left to sluice_stream_update(), on another thread. Every atomic here
 * is sequentially consistent.
 *
 * A file includes and calls only the files above it in this list. tests/native/stream/order.cmake checks
 * that.
 *
 *   convert        Converts between sample formats.
 *   fifo           A lock-free queue for programs to use.
 *   grant          Checks a config, and fills in its defaults.
 *   state_table    Says what each request does in each state.
 *   stream         This file.
 *   ring_owner     Lets one thread at a time use the program's end of the ring.
 *   blocking       Waits, with a time-out.
 *   state          Makes every change of state.
 *   callback       Runs the data callback.
 *   timestamp      Publishes timestamps to other threads.
 *   hooks          Controls the voice and wakes the task, on the audio thread.
 *   take           Finishes a recording after a stop.
 *   update         Follows the device, and completes transitions.
 *   requests       Start, pause, flush, stop and discard.
 *   transfer       Read and write.
 *   properties     Getters, volume and speed.
 *   timing         Position and latency.
 *   media_time     Writes with timestamps.
 *   level          Peak and RMS.
 *   close          Release, close and destroy.
 *   errors         Runs the error callbacks.
 *   growth         Grows the buffer of a low-latency callback on a pthread.
 *   task           Does a stream's work on a poller thread.
 *   open           Puts a stream together.
 *   duplex         Joins an input to an output.
 *   latency_tuner  Grows the buffer after underruns.
 */
#ifndef SLUICE_STREAM_STREAM_H
#define SLUICE_STREAM_STREAM_H

#include "base/error.h"
#include "core/level_meter.h"
#include "core/poller.h"
#include "core/track.h"
#include "dsp/splice.h"
#include "sluice/stream.h"
#include "stream/grant.h"

typedef enum sluice_ring_owner { OWNER_NONE, OWNER_TRANSFER, OWNER_CALLBACK } sluice_ring_owner;

/* What sluice_stream_write_at() keeps between calls. Only the writer uses it. */
typedef struct sluice_media_time {
  bool has_origin;
  uint64_t flush_position; /* The stream's when the origin was set. A later flush calls for a new origin. */
  bool is_in_gap;          /* Some of a gap's silence has been written, and the frames after it have not. */
  bool is_full;            /* The latest write took fewer frames than it was given. */
  int64_t written;         /* The ring position just after `last_frame`. */
  float last_frame[SLUICE_MAX_CHANNELS];
  sluice_splice splice;
} sluice_media_time;

struct sluice_stream {
  sluice_grant grant;
  uint32_t serial; /* It tells this stream from an earlier one at the same address. */
  void
      *callback_frames; /* The data callback's buffer. The ring's memory follows it in the same allocation. */
  sluice_endpoint endpoint;
  sluice_task task;

  /* Written only by state.c. */
  _Atomic uint32_t status; /* The state, and the flags of state.h. */
  _Atomic uint32_t discard_count;
  atomic_flag error_claimed; /* The thread that sets this writes `error`, and then sets `has_error`. */
  _Atomic bool has_error;
  sluice_error error;

  /* Positions in the ring, which only advance. */
  _Atomic uint64_t stop_position;  /* A stopped output plays up to here. */
  _Atomic uint64_t flush_position; /* The frames before this are to be dropped. */
  _Atomic uint64_t read_floor;     /* The frames before this count as read, even if they are still queued. */

  _Atomic sluice_ring_owner ring_owner;
  _Atomic bool
      callback_has_quit; /* The data callback returned stop or trapped, so it gets no more of this take. */
  _Atomic int32_t
      blocking_calls; /* The calls in progress that may wait. A destroy waits for them to return. */
  _Atomic int32_t buffer_frames;
  _Atomic bool is_tuned; /* A latency tuner has been called since the latest data callback began. */
  _Atomic int64_t close_delay_ns;
  _Atomic bool destroy_is_deferred; /* It was destroyed in a callback, so its task must free it. */

  sluice_media_time media;
  _Atomic int64_t media_origin_ns; /* The media time of ring position 0. Written by the writer. */

  /* Written under the lock. */
  pthread_mutex_t lock;
  sluice_track track;
  int32_t input_latency_frames;
  bool released;                    /* The track, the endpoint and the ring's memory are gone. */
  _Atomic bool is_device_halted;    /* The device waits for a gesture, or is suspended or lost. */
  _Atomic bool routed;              /* The microphone or the output that it asked for is connected. */
  _Atomic int32_t routed_device_id; /* The device that an output was last connected to. */

  /* A double-buffered seqlock, written by timestamp.c under the lock. The count selects the latest. */
  _Atomic uint32_t timing_count;
  struct {
    _Atomic int64_t position;
    _Atomic int64_t time_ns;
    _Atomic int64_t next_position;
    _Atomic int64_t next_ns;
    _Atomic int64_t fixed_delay_ns;
  } timings[2];

  /* Written by the audio thread, to decide when the task should sample the device's clock. */
  uint64_t last_moved;              /* The ring position after the previous slice. */
  uint64_t next_clock_sample;       /* The ring position at which the next sample is due. */
  _Atomic bool is_clock_sample_due; /* The task clears this. */

  sluice_level_meter meter; /* Written by the audio thread, if the config has `metering`. */

  /* Used only within the task's turns. */
  int32_t xruns_handled;      /* The xrun count when growth.c last looked. */
  int32_t reported_device_id; /* The program knows that the sound goes there. */
  bool error_was_reported;
  bool was_ended_by_task; /* The error sequence released or closed it, and not some other thread. */
};

static inline bool check_stream(const sluice_stream *stream) {
  return sluice_check_not_null("stream", stream != NULL);
}

static inline bool is_output(const sluice_stream *stream) {
  return stream->grant.config.direction == SLUICE_OUTPUT;
}

static inline bool has_flush_pending(const sluice_stream *stream) {
  return atomic_load(&stream->track.voice.played) < atomic_load(&stream->flush_position);
}

/* An atomic maximum. */
static inline void advance_position(_Atomic uint64_t *position, uint64_t to) {
  uint64_t old = atomic_load(position);
  while (old < to && !atomic_compare_exchange_weak(position, &old, to)) {
  }
}

#endif
