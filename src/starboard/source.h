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
  uint64_t reported;      /* The position up to which frames have been reported as consumed. */
  int32_t offset;         /* The client's latest offset. */
  int32_t reported_since; /* The frames reported since the client gave that offset. */
  bool offset_is_stuck;   /* The client is playing its padding of zeros, and no longer advances its offset. */
  bool must_replay;       /* The device was lost with frames in flight. They are still in the ring. */
  uint64_t consumed;      /* The ring's read position at the latest sluice_client_ring_collect(). */
  int32_t peak_burst;     /* The recent peak of the frames consumed between two polls. */
  int32_t peak_fill;      /* The recent peak of the frames that the client offered. */
} sluice_client_ring;

void sluice_client_ring_init(sluice_client_ring *source, sluice_track *track, int32_t min_frames);

/* Offers the client's new frames to the track. `status` must say that it is playing.
 * Returns: false, with the last error set and nothing changed, if it does not describe a part of the ring. */
bool sluice_client_ring_follow(sluice_client_ring *source, const sluice_client_status *status);

/* Returns: the frames to report as consumed now. */
int32_t sluice_client_ring_collect(sluice_client_ring *source);

#endif
