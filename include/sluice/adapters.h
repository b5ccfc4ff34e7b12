/* Sources and sinks over memory, streams and streamers.
 *
 * Each function that creates one returns it, or NULL with the last error set. A stream stays the caller's,
 * and must outlast its source or sink. The sinks take any format, and convert it. */
#ifndef SLUICE_ADAPTERS_H
#define SLUICE_ADAPTERS_H

#include "sluice/filter.h"
#include "sluice/stream.h"
#include "sluice/streamer.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Gives copies of `size` bytes of raw audio, from time 0, and marks the last as the end of the stream. `data`
 * must outlast it. */
sluice_source *sluice_memory_source_create(sluice_audio_format format, const void *data, size_t size);

/* Gives what an input stream with no data callback records, timed from its first frame. The caller starts the
 * stream. Once it has been stopped or closed comes an end of stream, and once it is disconnected, its error.
 */
sluice_source *sluice_stream_source_create(sluice_stream *stream);

/* Plays through an output stream with no data callback.
 *
 * It starts the stream once half the buffer is filled, and waits in sluice_sink_process() while the buffer is
 * full. An end of stream starts it in any case, and waits until all has been played. On the browser's main
 * thread it waits for neither: a chunk that may not fit is SLUICE_ERROR_WOULD_BLOCK, and should be offered
 * again later. The transfers of sluice/filter.h see to that, and cut a chunk that is larger than the buffer.
 *
 * If the stream is baked, a change of format drops nothing that has reached its buffer. Once the stream is
 * disconnected or closed, the sink's input is unknown and it accepts no format. */
sluice_sink *sluice_stream_sink_create(sluice_stream *stream);

/* Drops what is buffered, and releases a call that waits, which drops the rest of its chunk.
 *
 * Threads: any.
 * Returns: SLUICE_OK, or SLUICE_ERROR_INVALID_HANDLE for another kind of sink. */
sluice_result sluice_stream_sink_stop(sluice_sink *sink);

/* Tells the time of what is being heard, as the chunks gave it. From one chunk's time to the next it counts
 * the stream's frames, which a stretch filter ahead of the sink has made longer or shorter; set the stream's
 * own speed instead.
 *
 * Threads: any.
 * Returns: SLUICE_OK, SLUICE_ERROR_NULL or SLUICE_ERROR_INVALID_HANDLE. */
sluice_result sluice_stream_sink_get_time(const sluice_sink *sink, double *seconds);

/* Writes to `streamer`, and holds a reference to it. It opens the streamer for the first chunk, and closes it
 * at an end of stream. Chunks that change format in between are converted to the open format, and no frame is
 * lost. The caller sets the pace, so the pace that the streamer asks for is ignored. */
sluice_sink *sluice_streamer_sink_create(sluice_streamer *streamer, sluice_quality quality);

#ifdef __cplusplus
}
#endif

#endif
