/* A stream's other half, off the audio thread: it keeps a voice fitted to the device, and knows how much of
 * it has been heard. A front door feeds the voice's ring, and calls these from one thread at a time. */
#ifndef SLUICE_CORE_TRACK_H
#define SLUICE_CORE_TRACK_H

#include "core/clock.h"
#include "core/engine.h"

typedef struct sluice_track {
  sluice_voice voice;
  /* The ring position that had been heard at the latest update. It never goes back. For a recording voice it
   * is the one that was captured together with the block that was then heard. */
  uint64_t heard;
  int64_t heard_at_ns;         /* The time of that update, */
  sluice_device_status device; /* and what it found. */
  uint64_t moved;              /* The ring position that had been mixed or captured by then. */
  /* The device and the voice were both keeping real time, so `moved` comes nearer to being heard as time
   * passes. Otherwise the next frame stays as far from the speaker as it was. */
  bool is_in_motion;

  sluice_engine *engine;
  sluice_slot *slot;
  sluice_clock clock;
  uint64_t audible;   /* The device position that was being heard at the latest update. */
  int64_t next_delay; /* The device frames from there to the one that will carry `moved`. */
  sluice_session_type need;
  uint32_t failures_seen;
  bool short_of_memory;
} sluice_track;

/* Opens a paused, empty track. The device need not be ready, or even know its format.
 * Returns: SLUICE_OK, or an error with the last error set. */
sluice_result sluice_track_open(sluice_track *track, sluice_engine *engine,
                                const sluice_voice_config *config);

/* Once this returns, the audio thread touches neither the track nor the ring's memory. */
void sluice_track_close(sluice_track *track);

/* Follows the device's format and updates `heard`. Call it every few milliseconds.
 * Returns: SLUICE_OK; or, once for each failure, an error with the last error set. The track stays usable. */
sluice_result sluice_track_update(sluice_track *track);

/* Updates only `heard` and the other results of the clock. It cannot fail, and never waits for the mixer. */
void sluice_track_update_position(sluice_track *track);

/* Returns: the ring position that has been mixed or captured by now. Any thread may call it. */
uint64_t sluice_track_read_moved(const sluice_track *track);

/* Returns: how long after the latest update the frame at `position` is heard, which is negative if that was
 * before it. For a recording voice this is about the block that the frame was captured with. Frames from
 * `moved` on are taken to come as soon as they can. */
int64_t sluice_track_delay_ns(const sluice_track *track, uint64_t position);

/* Returns: whether a device that fails now takes some of the track's frames with it. */
bool sluice_track_has_sound_in_flight(const sluice_track *track);

/* A new track's is SESSION_AUTO. */
void sluice_track_set_need(sluice_track *track, sluice_session_type need);

/* A flush has two steps, so that the caller can see where the audio thread stopped before it chooses where in
 * the ring's memory to go on. What had been consumed by then counts as heard, and the rest is dropped. */
void sluice_track_begin_flush(sluice_track *track);
void sluice_track_end_flush(sluice_track *track, int32_t index);

/* For a recording voice that has been told to stop: once this returns, the ring holds its last frame. */
void sluice_track_end_capture(sluice_track *track);

/* Drops what is queued before `position`, and counts it as heard. */
void sluice_track_skip_to(sluice_track *track, uint64_t position);

#endif
