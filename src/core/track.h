/* A track is the part of a stream, a sink or a streamer that runs off the audio thread. It owns a voice and
 * its slot in the mixer, keeps the voice matched to the device's format, and works out how much has been
 * heard.
 *
 * The track's owner feeds or empties the voice's ring itself, and calls these functions from one thread at a
 * time. voice.h defines "ring position" and "device position". */
#ifndef SLUICE_CORE_TRACK_H
#define SLUICE_CORE_TRACK_H

#include "core/clock.h"
#include "core/engine.h"

typedef struct sluice_track {
  sluice_voice voice;

  /* The results of the latest update. */
  int64_t heard_at_ns; /* The time of that update. */
  /* The ring position that was at the speaker, which never goes back. For a recording voice, it is the
   * position that was captured while the block now at the speaker was being rendered. */
  uint64_t heard;
  uint64_t moved;     /* The ring position up to which frames had been mixed or captured. */
  uint64_t audible;   /* The device position that was at the speaker. */
  int64_t next_delay; /* The device frames from `audible` to the one in which `moved` will be heard. */
  /* The voice was playing in real time, so that delay shrinks as time passes. Otherwise it stays the same. */
  bool is_advancing;
  sluice_device_status device;

  sluice_engine *engine;
  sluice_slot *slot;
  sluice_clock clock;
  sluice_session_type session_type;
  uint32_t failures_seen; /* The device's count of failures, as of the last one reported. */
  bool is_out_of_memory;
  bool needs_trim;
} sluice_track;

/* Opens a paused, empty track. The device need not be ready, or even know its format.
 * Returns: SLUICE_OK, or an error with the last error set. */
sluice_result sluice_track_open(sluice_track *track, sluice_engine *engine,
                                const sluice_voice_config *config);

/* Once this returns, the audio thread touches neither the track nor the ring's memory. */
void sluice_track_close(sluice_track *track);

/* Follows the device's format, samples its clock and updates `heard`. Call it when the device changes, and
 * several times a second while the voice moves. Returns: SLUICE_OK; or, once for each failure, an error with
 * the last error set. The track stays usable. */
sluice_result sluice_track_update(sluice_track *track);

/* Updates only `heard` and the other results of the clock. It cannot fail, and never waits for the mixer. */
void sluice_track_update_position(sluice_track *track);

/* Returns: the ring position that has been mixed or captured by now. Any thread may call it. */
uint64_t sluice_track_current_position(const sluice_track *track);

/* Returns: the time from the latest update until the frame at `position` is heard, which is negative if it
 * was heard earlier. For a recording voice, it is the time until the block that was rendered along with that
 * frame is heard. Frames from `moved` on are assumed to play as soon as they can. */
int64_t sluice_track_delay_ns(const sluice_track *track, uint64_t position);

/* Returns: whether frames have been mixed and not yet heard, and so would be lost if the device failed now.
 */
bool sluice_track_has_sound_in_flight(const sluice_track *track);

/* Readies the voice for a start time: see schedule.h. The first call cuts off any sound that is under way.
 * Returns: SLUICE_OK, or SLUICE_ERROR_NO_MEMORY with the last error set. */
sluice_result sluice_track_allow_trim(sluice_track *track);

/* Sets the audio session type that the track asks the device for. A new track asks for SESSION_AUTO. */
void sluice_track_set_session_type(sluice_track *track, sluice_session_type session_type);

/* A flush has two steps, so that the caller can see where the audio thread stopped before it chooses where in
 * the ring's memory to go on. What had been consumed by then counts as heard, and the rest is dropped. */
void sluice_track_begin_flush(sluice_track *track);
void sluice_track_end_flush(sluice_track *track, int32_t index);

/* For a recording voice that has been told to stop: once this returns, the ring holds its last frame. */
void sluice_track_end_capture(sluice_track *track);

/* Drops what is queued before `position`, and counts it as heard. */
void sluice_track_skip_to(sluice_track *track, uint64_t position);

#endif
