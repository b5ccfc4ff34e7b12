/* Runs a stream's data callback: on the audio thread, or ahead of it on a poller.
 *
 * The two differ only in how full they keep the ring. On the audio thread the callback is asked for just the
 * coming block, so no frame waits in the ring. */
#ifndef SLUICE_STREAM_CALLBACK_H
#define SLUICE_STREAM_CALLBACK_H

#include "stream/stream.h"

/* Runs the data callback until an output's ring holds `fill` frames, or an input's holds less than one
 * callback's worth. `context` is the stream, since this is also a hook of the voice. */
void sluice_stream_run_callbacks(void *context, int32_t fill);

/* Returns: whether sluice_stream_run_callbacks() would make a callback now. */
bool sluice_stream_is_callback_due(const sluice_stream *stream, int32_t fill);

/* Returns: the `fill` for a stream whose callbacks run ahead, on a poller. */
int32_t sluice_stream_run_ahead_fill(const sluice_stream *stream);

/* Returns: whether an input's ring holds frames that its data callback has yet to get. */
bool sluice_stream_has_undelivered_frames(const sluice_stream *stream);

/* Gives an input's data callback the rest of a take whose capture has ended. Do not hold the stream's lock.
 * Returns: whether it made a callback, after which the stream needs an update. */
bool sluice_stream_deliver_take(sluice_stream *stream);

/* Each disconnects the stream in `context` if its data callback has trapped. The first is for the audio
 * thread, and the second for a task's turn in a build without threads. */
void sluice_stream_recover_in_block(void *context);
void sluice_stream_recover_in_turn(void *context);

/* Returns: whether the calling thread is inside this stream's data callback. */
bool sluice_stream_is_in_own_callback(const sluice_stream *stream);

/* Returns: true; or false, with the last error set, inside this stream's data callback. */
bool sluice_stream_check_outside_callback(const sluice_stream *stream);

#endif
