/* Sources, sinks and filters that pass chunks of audio along. docs/filters.md explains their rules, which are
 * those of valib, the audio library of AC3Filter.
 *
 * The calls marked "any thread" may be made at any time. All others belong to one working thread at a time. A
 * call that fails leaves the reason in sluice_last_error(). */
#ifndef SLUICE_FILTER_H
#define SLUICE_FILTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sluice/format.h"
#include "sluice/result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A zeroed struct is the unknown format. Later releases may add fields. */
typedef struct sluice_audio_format {
  sluice_sample_format sample_format;
  int32_t sample_rate;
  int32_t channel_count;
  bool linear;   /* Planar floats. Otherwise the audio is raw: interleaved PCM bytes. */
  bool discrete; /* Channels go by number, not by speaker. */
  /* A speaker of sluice/speakers.h for each channel, or 0 for the usual layout. It is 0 if they are discrete.
   */
  uint32_t speaker_mask;
} sluice_audio_format;

sluice_audio_format sluice_raw_format(sluice_sample_format sample_format, int32_t sample_rate,
                                      int32_t channel_count);
sluice_audio_format sluice_linear_format(int32_t sample_rate, int32_t channel_count);
bool sluice_format_is_known(sluice_audio_format format);
bool sluice_format_equals(sluice_audio_format a, sluice_audio_format b);

/* A piece of a stream. Its buffers are borrowed: the receiver may overwrite them, and may point at them until
 * it is empty again. Zero it before you fill it in, because later releases may add fields. */
typedef struct sluice_chunk {
  sluice_audio_format format;
  void *data;                         /* Raw audio, which may be cut anywhere. */
  float *planes[SLUICE_MAX_CHANNELS]; /* Linear audio. */
  size_t size;                        /* Bytes if it is raw, and frames if it is linear. It may be 0. */
  bool has_time;
  double time; /* In seconds, of the first whole frame in or after this chunk. */
  bool end_of_stream;
  bool more_follows; /* With end_of_stream: another stream follows, so a sink should not stop or close. */
} sluice_chunk;

/* To make your own sink, source or filter, fill in one of these three structs. Zero it first, because later
 * releases may add optional fields. Each function gets `context`, and does what the call of the same name
 * below says. `destroy` is optional. */

typedef struct sluice_sink {
  void *context;
  bool (*query_input)(void *context, sluice_audio_format format);
  sluice_result (*set_input)(void *context, sluice_audio_format format);
  sluice_audio_format (*get_input)(void *context);
  sluice_result (*process)(void *context, const sluice_chunk *chunk);
  void (*destroy)(void *context);
  /* Optional, for a sink whose `process` can return SLUICE_ERROR_WOULD_BLOCK: the size of the largest chunk
   * in `format` that it could take now. The transfers then cut their chunks to fit. Not for filters. */
  size_t (*get_room)(void *context, sluice_audio_format format);
  void *reserved[2]; /* Leave them null. The transfers keep a refused chunk here; see sluice_transfer(). */
} sluice_sink;

typedef struct sluice_source {
  void *context;
  sluice_audio_format (*get_output)(void *context);
  bool (*is_empty)(void *context);
  sluice_result (*get_chunk)(void *context, sluice_chunk *chunk); /* The chunk comes zeroed. */
  void (*destroy)(void *context);
} sluice_source;

/* `reset` gets the sink's context, and the sink's `destroy` destroys the filter. */
typedef struct sluice_filter {
  sluice_sink sink;
  sluice_source source;
  void (*reset)(void *context);
  bool output_depends_on_data; /* Its output format is unknown until it has seen enough input. */
} sluice_filter;

/* Any thread. Returns: whether the sink could change to `format`. */
bool sluice_sink_query_input(const sluice_sink *sink, sluice_audio_format format);

/* Drops all buffered audio and changes to `format`, even if that is the same one or the unknown one.
 * Returns: SLUICE_OK; or an error, after which the input is the old format or the unknown one. */
sluice_result sluice_sink_set_input(sluice_sink *sink, sluice_audio_format format);

/* Any thread. */
sluice_audio_format sluice_sink_get_input(const sluice_sink *sink);

/* Hands over a chunk. One in a new format first does what sluice_sink_set_input() does, and one of unknown
 * format is ignored whole. A filter must be empty for any other.
 * Returns: SLUICE_OK; SLUICE_ERROR_WOULD_BLOCK if none of the chunk was taken, and it should be offered again
 * later; or another error. */
sluice_result sluice_sink_process(sluice_sink *sink, const sluice_chunk *chunk);

/* Any thread. While the source is full, this is the format of its next chunk. */
sluice_audio_format sluice_source_get_output(const sluice_source *source);

/* Any thread. A full source stays full until its next chunk is taken. That chunk may be empty. */
bool sluice_source_is_empty(const sluice_source *source);

/* Takes the next chunk, which lasts until the working thread's next call. It never waits.
 * Returns: SLUICE_OK; SLUICE_ERROR_INVALID_STATE if the source is empty; or the source's own error. */
sluice_result sluice_source_get_chunk(sluice_source *source, sluice_chunk *chunk);

/* Makes the filter empty, drops its buffered audio, and keeps its input format. */
void sluice_filter_reset(sluice_filter *filter);

/* Each ignores NULL. */
void sluice_sink_destroy(sluice_sink *sink);
void sluice_source_destroy(sluice_source *source);
void sluice_filter_destroy(sluice_filter *filter);

/* Moves chunks from `source` to `sink` until the source is empty. For a filter as the sink, use
 * sluice_transfer_through().
 *
 * If the sink cannot take a chunk yet, a copy is kept with the sink, and counts as its buffered audio. Call
 * again later with the same sink, even if the source is empty by then, and it goes on where it stopped.
 * Making that copy allocates. Until it has been taken, keep a sink of your own at the same address. To give
 * up on it, call sluice_sink_set_input() or sluice_sink_destroy(), which free it.
 *
 * Returns: SLUICE_OK once the sink has taken everything; SLUICE_ERROR_WOULD_BLOCK; or the first error. */
sluice_result sluice_transfer(sluice_source *source, sluice_sink *sink);

/* The same, but an end of stream is marked `more_follows`. Use it for the end that is sent before a change of
 * format, so that a sink that plays does not stop there. */
sluice_result sluice_transfer_gapless(sluice_source *source, sluice_sink *sink);

/* Moves chunks through `filter` until both it and the source are empty. It returns as sluice_transfer()
 * does. */
sluice_result sluice_transfer_through(sluice_source *source, sluice_filter *filter, sluice_sink *sink);

#ifdef __cplusplus
}
#endif

#endif
