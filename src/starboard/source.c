#include "starboard/source.h"

#include "base/arith.h"
#include "base/error.h"

/* The peaks decay by one frame for every this many frames that are played. */
#define PEAK_DECAY_FRAMES 16

void sluice_client_ring_init(sluice_client_ring *source, sluice_track *track, int32_t min_frames) {
  *source = (sluice_client_ring){.track = track, .min_frames = min_frames};
}

static int32_t offered_frames(const sluice_client_ring *source) {
  return (int32_t)distance(source->reported, sluice_ring_written(&source->track->voice.ring));
}

/* Drops what is queued, and goes on from `offset`. Up to `still_valid` frames from there are the ones that
 * were offered before, so those of them that have been played are not played again. */
static void restart(sluice_client_ring *source, int32_t offset, int32_t still_valid) {
  sluice_track *track = source->track;
  sluice_track_begin_flush(track);
  int32_t played = min_i32(still_valid, (int32_t)distance(source->reported, track->heard));
  source->reported = track->heard - (uint64_t)played;
  sluice_track_end_flush(track, sluice_ring_index_after(&track->voice.ring, offset, played));
}

/* After its last frame, Cobalt's player offers a whole ring of zeros for ever, and its offset stops. That
 * must not be taken for a seek. */
static bool is_stuck_in_padding(const sluice_client_ring *source, const sluice_client_status *status) {
  int32_t capacity = source->track->voice.ring.capacity;
  if (!status->ended || status->fill != capacity) {
    return false;
  }
  int32_t moved = status->offset - source->offset + (status->offset < source->offset ? capacity : 0);
  return source->offset_is_stuck ? moved == 0 : moved < source->reported_since % capacity;
}

bool sluice_client_ring_follow(sluice_client_ring *source, const sluice_client_status *status) {
  sluice_voice *voice = &source->track->voice;
  int32_t capacity = voice->ring.capacity;
  if (!sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "the source's frames_in_buffer", status->fill, 0,
                          capacity) ||
      !sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "the source's offset_in_frames", status->offset, 0,
                          capacity - 1)) {
    return false;
  }

  int32_t expected = sluice_ring_index_after(&voice->ring, source->offset, source->reported_since);
  bool stuck = is_stuck_in_padding(source, status);
  if (!stuck && (source->offset_is_stuck || source->must_replay || status->offset != expected)) {
    restart(source, status->offset, 0); /* A seek, a lost device, or new sound in place of the padding. */
  } else if (status->fill < offered_frames(source)) {
    restart(source, status->offset, status->fill); /* The client has withdrawn frames. */
  }
  source->offset = status->offset;
  source->reported_since = 0;
  source->must_replay = false;
  source->offset_is_stuck = stuck;

  sluice_ring_commit(&voice->ring, status->fill - offered_frames(source));
  atomic_store(&voice->ended, status->ended);
  return true;
}

static void follow_peaks(sluice_client_ring *source, uint64_t consumed) {
  int32_t frames = (int32_t)distance(source->consumed, consumed);
  int32_t decay = frames / PEAK_DECAY_FRAMES + (frames > 0);
  source->peak_burst = max_i32(frames, source->peak_burst - decay);
  source->peak_fill = max_i32(offered_frames(source), source->peak_fill - decay);
  source->consumed = consumed;
}

/* Returns: the most frames that may be rendered but not yet reported as consumed.
 * Such frames still take up the client's ring, so a long latency would starve the device unless the client
 * keeps a margin. That is measured against how much of the ring the client really keeps filled, unless it has
 * ended and so has nothing more to write. */
static int64_t max_unreported(const sluice_client_ring *source) {
  const sluice_voice *voice = &source->track->voice;
  int32_t in_use = atomic_load(&voice->ended) ? voice->ring.capacity : source->peak_fill;
  return max_i64(0, in_use - max_i64(source->min_frames / 2, 2 * (int64_t)source->peak_burst));
}

int32_t sluice_client_ring_collect(sluice_client_ring *source) {
  const sluice_track *track = source->track;
  follow_peaks(source, sluice_ring_consumed(&track->voice.ring));
  uint64_t overdue = source->consumed - (uint64_t)max_unreported(source);
  int32_t frames = (int32_t)max_i64(0, distance(source->reported, later(track->heard, overdue)));
  source->reported += (uint64_t)frames;
  source->reported_since += frames;
  return frames;
}
