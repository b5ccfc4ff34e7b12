/* Writes that carry a timestamp. They are built on plain writes: of silence for a gap, and of fewer frames
 * for an overlap. */
#include "base/arith.h"
#include "base/system.h"
#include "dsp/sample.h"
#include "stream/blocking.h"
#include "stream/state.h"
#include "stream/transfer.h"

/* Containers round timestamps to whole milliseconds, the first one too. A smaller error than this is no gap.
 */
#define TOLERANCE_NS (2 * SLUICE_NS_PER_MS)

/* The sum or difference of two such times cannot overflow. */
#define MAX_TIME_NS (INT64_MAX / 4)

enum { STAGE_SAMPLES = 512 };

static int64_t duration_of(const sluice_stream *stream, int64_t frame_count) {
  return rescale(frame_count, stream->grant.config.sample_rate, SLUICE_NS_PER_SECOND);
}

/* Returns: the frames from the end of what has been written to `time_ns`, which are negative for an overlap.
 */
static int64_t find_gap(sluice_stream *stream, int64_t time_ns) {
  sluice_media_time *media = &stream->media;
  int64_t written = sluice_stream_get_frames_written(stream);
  uint64_t flush_position = atomic_load(&stream->flush_position);
  if (!media->has_origin || media->flush_position != flush_position) {
    atomic_store(&stream->media_origin_ns, time_ns - duration_of(stream, written));
    *media = (sluice_media_time){.has_origin = true, .flush_position = flush_position, .written = written};
  }
  int64_t gap_ns = time_ns - atomic_load(&stream->media_origin_ns) - duration_of(stream, written);
  if (!media->is_in_gap && gap_ns <= TOLERANCE_NS && gap_ns >= -TOLERANCE_NS) {
    return 0;
  }
  int64_t half_frame_ns = duration_of(stream, 1) / 2;
  return rescale(gap_ns + (gap_ns < 0 ? -half_frame_ns : half_frame_ns), SLUICE_NS_PER_SECOND,
                 stream->grant.config.sample_rate);
}

static void decode(const sluice_stream *stream, const void *frames, float *to, int32_t frame_count) {
  const sluice_stream_config *config = &stream->grant.config;
  sluice_samples_decode(config->format, frames, to, (size_t)frame_count * (size_t)config->channel_count);
}

/* If the last frame has been played already, the voice has faded it out by itself. */
static void begin_splice(sluice_stream *stream) {
  sluice_media_time *media = &stream->media;
  int32_t length = fade_frames(stream->grant.config.sample_rate);
  media->splice = (sluice_splice){.length = length, .frames_left = length};
  if (media->written == sluice_stream_get_frames_written(stream) &&
      sluice_stream_has_unplayed_frames(stream)) {
    memcpy(media->splice.held, media->last_frame, sizeof media->last_frame);
  }
}

/* Writes `frames`, or silence if that is NULL, through any splice that is under way.
 * Returns: as sluice_stream_write() does. It may write fewer frames although there is room for more. */
static int32_t write_some(sluice_stream *stream, const char *frames, int64_t frame_count,
                          int64_t timeout_ns) {
  sluice_media_time *media = &stream->media;
  const sluice_stream_config *config = &stream->grant.config;
  int32_t count = (int32_t)min_i64(frame_count, INT32_MAX);
  _Alignas(float) char encoded[STAGE_SAMPLES * sizeof(float)];
  if (frames == NULL || media->splice.frames_left > 0) {
    float samples[STAGE_SAMPLES] = {0};
    count = min_i32(count, STAGE_SAMPLES / config->channel_count);
    if (frames != NULL) {
      count = min_i32(count, media->splice.frames_left);
      decode(stream, frames, samples, count);
    }
    splice_apply(&media->splice, samples, config->channel_count, count);
    sluice_samples_encode(config->format, samples, encoded, (size_t)count * (size_t)config->channel_count);
    frames = encoded;
  }
  int32_t taken = sluice_stream_write(stream, frames, count, timeout_ns);
  if (taken > 0) {
    decode(stream, frames + (ptrdiff_t)(taken - 1) * stream->grant.bytes_per_frame, media->last_frame, 1);
    media->splice.frames_left = max_i32(0, media->splice.frames_left - taken);
    media->written = sluice_stream_get_frames_written(stream);
  }
  media->is_full = taken < count;
  return taken;
}

/* Returns: the frames written, or an error if there were none. */
static int64_t write_all(sluice_stream *stream, const char *frames, int64_t frame_count, int64_t start_ns,
                         int64_t timeout_ns) {
  int64_t done = 0;
  for (stream->media.is_full = false; done < frame_count && !stream->media.is_full;) {
    int64_t left_ns = timeout_ns > 0 ? max_i64(0, timeout_ns - (sluice_now_ns() - start_ns)) : 0;
    int32_t taken = write_some(stream, frames == NULL ? NULL : frames + done * stream->grant.bytes_per_frame,
                               frame_count - done, left_ns);
    if (taken < 0) {
      return done > 0 ? done : taken;
    }
    done += taken;
  }
  return done;
}

/* Returns: whether `frame` is the last one that was written, so that what comes after it follows on. */
static bool repeats_last_frame(const sluice_stream *stream, const void *frame) {
  float samples[SLUICE_MAX_CHANNELS];
  decode(stream, frame, samples, 1);
  return memcmp(samples, stream->media.last_frame,
                (size_t)stream->grant.config.channel_count * sizeof(float)) == 0;
}

static int32_t write_at(sluice_stream *stream, const char *frames, int32_t frame_count, int64_t time_ns,
                        int64_t timeout_ns) {
  sluice_media_time *media = &stream->media;
  int64_t start_ns = sluice_now_ns();
  int64_t gap = find_gap(stream, time_ns);
  if (-gap >= frame_count) {
    return frame_count;
  }
  if (gap > 0) {
    if (!media->is_in_gap) {
      begin_splice(stream);
    }
    media->is_in_gap = true;
    int64_t filled = write_all(stream, NULL, gap, start_ns, timeout_ns);
    if (filled < gap) {
      return (int32_t)min_i64(filled, 0);
    }
  }
  int32_t dropped = (int32_t)max_i64(0, -gap);
  frames += (ptrdiff_t)dropped * stream->grant.bytes_per_frame;
  if (media->is_in_gap ||
      (dropped > 0 && !repeats_last_frame(stream, frames - stream->grant.bytes_per_frame))) {
    begin_splice(stream);
  }
  media->is_in_gap = false;
  int64_t written = write_all(stream, frames, frame_count - dropped, start_ns, timeout_ns);
  return (int32_t)(written < 0 ? written : dropped + written);
}

int32_t sluice_stream_write_at(sluice_stream *stream, const void *frames, int32_t frame_count,
                               int64_t time_ns, int64_t timeout_ns) {
  if (!check_stream(stream)) {
    return SLUICE_ERROR_NULL;
  }
  sluice_blocking_call call = blocking_call_begin(stream, 0);
  int32_t result = 0;
  if (!sluice_stream_check_transfer(stream, SLUICE_OUTPUT, frames, frame_count) ||
      !sluice_check_real("timestamp in ns", (double)time_ns, -(double)MAX_TIME_NS, (double)MAX_TIME_NS)) {
    result = sluice_last_error()->code;
  } else if (frame_count > 0) {
    result = write_at(stream, frames, frame_count, time_ns, timeout_ns);
  }
  blocking_call_end(&call);
  return result;
}

sluice_result sluice_stream_get_media_time(const sluice_stream *stream, int64_t *time_ns) {
  int64_t heard = sluice_stream_get_frames_heard(stream);
  if (heard < 0 || !sluice_check_not_null("time_ns", time_ns != NULL)) {
    return sluice_last_error()->code;
  }
  *time_ns = atomic_load(&stream->media_origin_ns) + duration_of(stream, heard);
  return SLUICE_OK;
}
