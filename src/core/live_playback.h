/* Connects a live voice to its jitter buffer (live_delay.h): it measures the voice's queue, and sets its trim
 * and the speed of its stretcher. */
#ifndef SLUICE_CORE_LIVE_PLAYBACK_H
#define SLUICE_CORE_LIVE_PLAYBACK_H

#include "core/voice.h"

/* Audio thread: call this before each slice of `frame_count` frames of the device.
 * Returns: how many frames of the ring to skip now, along with the stretcher's look-ahead. Usually 0. */
int32_t sluice_live_playback_update(sluice_voice *voice, int32_t frame_count);

#endif
