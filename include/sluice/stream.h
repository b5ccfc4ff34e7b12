/* Streams that play and record, on the model of Android's Oboe.
 *
 * Every call works from any thread, and from callbacks, unless it says otherwise. No call waits for the
 * browser on its main thread, or for anything on the audio thread: a time-out counts as 0 there. A call that
 * fails leaves the reason in sluice_last_error(). A null stream gives SLUICE_ERROR_NULL. */
#ifndef SLUICE_STREAM_H
#define SLUICE_STREAM_H

#include <stdint.h>

#include "sluice/result.h"
#include "sluice/stream_config.h"

#ifdef __cplusplus
extern "C" {
#endif

#define SLUICE_DEFAULT_TIMEOUT_NS INT64_C(2000000000)

/* The numbers are Oboe's. docs/streams.md has the table of what each request does in each state. */
typedef enum sluice_stream_state {
  SLUICE_STREAM_UNINITIALIZED = 0, /* The state of a null stream. */
  SLUICE_STREAM_OPEN = 2,
  SLUICE_STREAM_STARTING = 3,
  SLUICE_STREAM_STARTED = 4,
  SLUICE_STREAM_PAUSING = 5,
  SLUICE_STREAM_PAUSED = 6,
  SLUICE_STREAM_FLUSHING = 7,
  SLUICE_STREAM_FLUSHED = 8,
  SLUICE_STREAM_STOPPING = 9,
  SLUICE_STREAM_STOPPED = 10,
  SLUICE_STREAM_CLOSING = 11, /* Released, and not yet closed. */
  SLUICE_STREAM_CLOSED = 12,
  SLUICE_STREAM_DISCONNECTED = 13 /* It is permanent. sluice_stream_get_error() says why. */
} sluice_stream_state;

/* ---- Opening and closing. Not on the audio thread, nor in the stream's own data callback. ---- */

/* Opens a stream at once. A microphone is asked for now, and if that is denied the stream is disconnected.
 * Returns: SLUICE_OK; or an error, with `*stream` set to NULL. */
sluice_result sluice_stream_open(const sluice_stream_config *config, sluice_stream **stream);

/* Ends the sound at once, and gives up the device and the buffer. The state becomes CLOSING.
 * Returns: SLUICE_OK, SLUICE_ERROR_CLOSED or SLUICE_ERROR_INVALID_STATE. */
sluice_result sluice_stream_release(sluice_stream *stream);

/* The same, and the state becomes CLOSED. Reads, writes and waits on other threads return. It waits for a
 * data callback in progress, and no other follows. The getters go on working. Returns: SLUICE_OK,
 * SLUICE_ERROR_CLOSED or SLUICE_ERROR_INVALID_STATE. */
sluice_result sluice_stream_close(sluice_stream *stream);

/* Closes the stream if need be, waits for an error callback on another thread, and frees it. It ignores NULL.
 * It alone also works on the audio thread and in the stream's own data callback, where a pthread does the
 * work later. Returns: SLUICE_OK; or SLUICE_ERROR_INVALID_STATE in those two places for a stream that was
 * released or closed. */
sluice_result sluice_stream_destroy(sluice_stream *stream);

/* Makes sluice_stream_close() request a stop and then sleep this long first, on threads that may. Default 0.
 * Returns: SLUICE_OK or SLUICE_ERROR_OUT_OF_RANGE. */
sluice_result sluice_stream_set_close_delay(sluice_stream *stream, int64_t delay_ns);

/* ---- States ---- */

/* Each makes a request and returns. Pause keeps what is queued, flush drops it, and stop plays it out.
 * An input's stop hands what was captured to the data callback, or leaves it to be read until the next start.
 * Returns: SLUICE_OK, SLUICE_ERROR_INVALID_STATE, SLUICE_ERROR_DISCONNECTED, SLUICE_ERROR_CLOSED; or
 * SLUICE_ERROR_UNIMPLEMENTED for a pause or a flush of an input stream. */
sluice_result sluice_stream_request_start(sluice_stream *stream);
sluice_result sluice_stream_request_pause(sluice_stream *stream);
sluice_result sluice_stream_request_flush(sluice_stream *stream);
sluice_result sluice_stream_request_stop(sluice_stream *stream);

/* Each makes the request and, if `timeout_ns` is above 0, waits for the state that it leads to. On the
 * browser's main thread the stream is PAUSED or STOPPED at once, and its sound ends by itself afterwards.
 * The stop of an input waits for its last data callbacks even there, so hold no lock that they need.
 * If one of them takes over a second, the stop times out whatever `timeout_ns` is, and completes later.
 * Returns: as above, or SLUICE_ERROR_TIMEOUT. */
sluice_result sluice_stream_start(sluice_stream *stream, int64_t timeout_ns);
sluice_result sluice_stream_pause(sluice_stream *stream, int64_t timeout_ns);
sluice_result sluice_stream_flush(sluice_stream *stream, int64_t timeout_ns);
sluice_result sluice_stream_stop(sluice_stream *stream, int64_t timeout_ns);

/* Requests a start, such that the output's next frame is heard at `time_ns` on CLOCK_MONOTONIC. It is held to
 * that clock until it is paused, discarded or has stopped, and frames that come too late are skipped. From
 * this call on the stream is always resampled.
 *
 * Threads: any, but not the audio thread or the stream's own data callback.
 * Returns: as sluice_stream_request_start() does; SLUICE_ERROR_NO_MEMORY; or SLUICE_ERROR_UNIMPLEMENTED for
 * an input, a live stream or a baked one. */
sluice_result sluice_stream_start_at(sluice_stream *stream, int64_t time_ns);

/* Stops an output at once, with a short fade, and drops all that is queued. Use it to seek or to interrupt.
 * It works in every state until the stream has ended, and leads through FLUSHING to FLUSHED. It does not wait
 * for a data callback in progress, whose frames are dropped too. A write or a start may follow at once.
 * Returns: as sluice_stream_request_flush() does. */
sluice_result sluice_stream_discard(sluice_stream *stream);

sluice_stream_state sluice_stream_get_state(const sluice_stream *stream);

/* Waits until the state is other than `state`. The latest one goes to `next`, unless that is NULL.
 * Returns: SLUICE_OK, SLUICE_ERROR_TIMEOUT, or SLUICE_ERROR_CLOSED if it was closed before the call. */
sluice_result sluice_stream_wait_for_state_change(sluice_stream *stream, sluice_stream_state state,
                                                  sluice_stream_state *next, int64_t timeout_ns);

/* Returns: why the stream was disconnected, with the code SLUICE_OK if it has not been. Never NULL. */
const sluice_error *sluice_stream_get_error(const sluice_stream *stream);

/* ---- Frames ---- */

/* Each moves up to `frame_count` interleaved frames, and waits at most `timeout_ns` for room or for frames.
 * A write before the start primes the stream. Writes fill the buffer to its size, not to its capacity.
 * A stream with a live delay makes room by dropping its oldest frames.
 *
 * Returns: the frames moved, fewer if time ran out or the stream was stopped or closed meanwhile. Or
 * SLUICE_ERROR_CLOSED, SLUICE_ERROR_DISCONNECTED, SLUICE_ERROR_NULL, SLUICE_ERROR_ILLEGAL_ARGUMENT;
 * SLUICE_ERROR_UNIMPLEMENTED in the wrong direction; SLUICE_ERROR_INVALID_STATE once released, or while a
 * data callback drives the stream. */
int32_t sluice_stream_write(sluice_stream *stream, const void *frames, int32_t frame_count,
                            int64_t timeout_ns);
int32_t sluice_stream_read(sluice_stream *stream, void *frames, int32_t frame_count, int64_t timeout_ns);

/* Writes frames whose first belongs at `time_ns` in the media. The first such write after opening or a flush
 * sets the media time. After that a gap is filled with silence and an overlap is dropped, unless it is 2 ms
 * or less, which is taken for rounding.
 *
 * Threads: one writer at a time.
 * Returns: the frames written or dropped, so call again for the rest, with their own time. That is 0 while a
 * gap is still being filled. Or SLUICE_ERROR_OUT_OF_RANGE, or an error as sluice_stream_write() does. */
int32_t sluice_stream_write_at(sluice_stream *stream, const void *frames, int32_t frame_count,
                               int64_t time_ns, int64_t timeout_ns);

/* Neither count ever goes back. Flushed frames count as read, as do those that an input's start drops. */
int64_t sluice_stream_get_frames_written(const sluice_stream *stream);
int64_t sluice_stream_get_frames_read(const sluice_stream *stream);

/* Returns: the frames written and not yet read. */
int32_t sluice_stream_get_available_frames(const sluice_stream *stream);

/* Waits until `frame_count` frames are available, or the capacity less a burst if that is fewer.
 * Returns: the frames available; or SLUICE_ERROR_TIMEOUT, SLUICE_ERROR_OUT_OF_RANGE. */
int32_t sluice_stream_wait_for_available_frames(sluice_stream *stream, int32_t frame_count,
                                                int64_t timeout_ns);

/* Returns: the count of an output stream's underruns, or of an input stream's overruns. */
int32_t sluice_stream_get_xrun_count(const sluice_stream *stream);

/* Returns: the delay that the stream now aims for, which is its live_delay_ms or prebuffer_ms as that has
 * adapted; or 0 if it has neither. */
int32_t sluice_stream_get_target_delay_ms(const sluice_stream *stream);

/* Ramps an output stream to a linear `volume` in 0..1. For more gain, use sluice_stream_fade().
 * Returns: SLUICE_OK, SLUICE_ERROR_OUT_OF_RANGE or SLUICE_ERROR_UNIMPLEMENTED. */
sluice_result sluice_stream_set_volume(sluice_stream *stream, double volume);

/* Fades an output stream linearly from its present volume to `volume`, which may be up to SLUICE_MAX_GAIN.
 * That takes `duration_ns` of the device's time, at most 600 s, whether or not the stream is sounding. With 0
 * it is as quick as sluice_stream_set_volume(). A later call of either takes over.
 * Returns: SLUICE_OK, SLUICE_ERROR_OUT_OF_RANGE or SLUICE_ERROR_UNIMPLEMENTED. */
sluice_result sluice_stream_fade(sluice_stream *stream, double volume, int64_t duration_ns);

/* Plays an output stream faster or slower, at the same pitch, from SLUICE_MIN_SPEED to SLUICE_MAX_SPEED.
 * Counts and positions stay those of the frames written. The first call with a speed other than 1 is not for
 * the audio thread. Returns: SLUICE_OK, SLUICE_ERROR_OUT_OF_RANGE, SLUICE_ERROR_UNIMPLEMENTED,
 * SLUICE_ERROR_NO_MEMORY; or as a request would for a stream that has ended. */
sluice_result sluice_stream_set_speed(sluice_stream *stream, double speed);

/* Returns: the speed, or 0 for a null stream. */
double sluice_stream_get_speed(const sluice_stream *stream);

/* Both are linear, with 1 for full scale, and are of all the channels together. */
typedef struct sluice_level {
  float peak;
  float rms;
} sluice_level;

/* Measures the last 2,048 device frames that have been heard of an output, after its volume and before the
 * limiter, or that an input has captured. It moves in steps of 256 frames. A stream that has ended is silent.
 *
 * Threads: any, but not the audio thread or the stream's own data callback.
 * Returns: SLUICE_OK, SLUICE_ERROR_NULL, or SLUICE_ERROR_INVALID_STATE if the config has no `metering`. */
sluice_result sluice_stream_get_level(sluice_stream *stream, sluice_level *level);

/* ---- What was granted. Frames are the stream's own, at its rate. ---- */

/* Returns: the config with every choice filled in, which lasts as long as the stream; NULL for a null stream.
 */
const sluice_stream_config *sluice_stream_get_config(const sluice_stream *stream);

int32_t sluice_stream_get_bytes_per_frame(const sluice_stream *stream);

/* Returns: about how many frames the device takes or gives at a time. */
int32_t sluice_stream_get_frames_per_burst(const sluice_stream *stream);

/* Sets how full an output stream's buffer is kept, from one burst to its capacity. A smaller size has less
 * latency, and a larger one fewer underruns. An input stream, or one that is baked, always uses its whole
 * capacity. Returns: the size that it now has, or SLUICE_ERROR_CLOSED. */
int32_t sluice_stream_set_buffer_size(sluice_stream *stream, int32_t frame_count);
int32_t sluice_stream_get_buffer_size(const sluice_stream *stream);

/* ---- Time ---- */

/* Tells how many of an output's frames have reached the speaker. It works in every state, never goes back,
 * and stands still once the stream has ended. Frames that were flushed, discarded or lost with the device
 * count as heard, so it reaches sluice_stream_get_frames_written() when there is nothing left to hear.
 * Returns: the count, or SLUICE_ERROR_UNIMPLEMENTED for an input stream. */
int64_t sluice_stream_get_frames_heard(const sluice_stream *stream);

/* Tells the media time that is being heard, by the timestamps of sluice_stream_write_at(). Without any it is
 * the duration of the frames heard. Returns: SLUICE_OK, SLUICE_ERROR_NULL or SLUICE_ERROR_UNIMPLEMENTED. */
sluice_result sluice_stream_get_media_time(const sluice_stream *stream, int64_t *time_ns);

typedef struct sluice_timestamp {
  int64_t position; /* A frame of the stream. */
  /* When that frame is at the speaker or the microphone, on CLOCK_MONOTONIC. While an output is silent, this
   * lies in the future. */
  int64_t time_ns;
} sluice_timestamp;

/* Returns: SLUICE_OK, SLUICE_ERROR_NULL, or SLUICE_ERROR_INVALID_STATE unless the stream is started. */
sluice_result sluice_stream_get_timestamp(const sluice_stream *stream, sluice_timestamp *timestamp);

/* The same, on CLOCK_MONOTONIC or CLOCK_BOOTTIME. Any other gives SLUICE_ERROR_ILLEGAL_ARGUMENT. */
sluice_result sluice_stream_get_timestamp_on_clock(const sluice_stream *stream, int clock_id,
                                                   sluice_timestamp *timestamp);

/* Tells how long the next frame written takes to be heard, or how old the next frame read is.
 * Returns: as sluice_stream_get_timestamp() does. */
sluice_result sluice_stream_get_latency_ms(const sluice_stream *stream, double *latency_ms);

#ifdef __cplusplus
}
#endif

#endif
