/* Keeps a track's ring in step with what a Starboard client says of the same memory.
 *
 *          reported        heard          consumed          written
 *   ----------|--------------|---------------|-----------------|---------->  ring positions
 *           offset                                       offset + fill
 */
#ifndef SLUICE_STARBOARD_SOURCE_H
#define SLUICE_STARBOARD_SOURCE_H

#include "core/track.h"

typedef struct sluice_client_status {
  int fill;
  int offset;
  bool playing;
  bool ended;
} sluice_client_status;

typedef struct sluice_client_ring {
  sluice_track *track;
  int32_t min_frames;
  uint64_t reported;    /* The position up to which the client has been told. */
  int32_t offset;       /* Its latest offset. */
  int32_t told_since;   /* The frames that it has been told of since it gave that offset. */
  bool offset_is_stuck; /* It has run into its padding, and no longer counts what it is told. */
  bool must_replay;     /* What was on its way to the speaker is lost, and is still in the ring. */
  uint64_t consumed;    /* The ring's position at the latest collection. */
  int32_t peak_gulp; /* The most consumed from one to the next, lately: a burst of blocks, or a late poll. */
  int32_t peak_fill; /* The most offered, lately. */
} sluice_client_ring;

void sluice_client_ring_init(sluice_client_ring *source, sluice_track *track, int32_t min_frames);

/* Offers the client's new frames to the track. `status` must say that it is playing.
 * Returns: false, with the last error set and nothing changed, if it does not describe a part of the ring. */
bool sluice_client_ring_follow(sluice_client_ring *source, const sluice_client_status *status);

/* Returns: the frames to report as consumed now. */
int32_t sluice_client_ring_collect(sluice_client_ring *source);

#endif
