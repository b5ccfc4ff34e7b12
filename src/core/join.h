/* Changes a playing voice's rate or channels, with no gap and no click.
 *
 * The frames of each format are a "section", which has its own ring, stretcher, resampler and channel map. So
 * nothing is converted twice. The voice itself holds the section that is playing. Those that wait are voices
 * that hang from its `next`, and their ring positions follow on from its own. At a join the voice trades
 * sections with the first of them, and keeps all else: its timeline, volume and playback policy. The old
 * section then hangs from `previous`, and is mixed until its resampler is empty.
 *
 * Two signals that are merely put end to end click if their bandwidths differ, or if the join falls between
 * two of the device's frames. So the old one is extrapolated for 4 ms, and cross-faded into the new one.
 *
 * The rings must hold interleaved floats, and the owner must change the lists only between blocks. */
#ifndef SLUICE_CORE_JOIN_H
#define SLUICE_CORE_JOIN_H

#include "core/voice.h"

/* Returns: the section that takes the next frames to be written, which may be the voice itself. */
sluice_voice *sluice_join_last(sluice_voice *voice);

/* Returns: the seconds that the rings of all the sections hold. */
double sluice_join_queued(const sluice_voice *voice);

/* Call this when a run has played a section's last frame, and another section waits. It puts the fading half
 * of the cross-fade into the empty ring, and counts it in `overlap_frames`.
 * Returns: false if what was played is not the end of the ring's signal, as when it is being stretched. */
bool sluice_join_extrapolate(sluice_voice *voice);

/* Moves on to the next section, if one waits and the voice's own is used up. Returns: whether it did. */
bool sluice_join_advance(sluice_voice *voice);

#endif
