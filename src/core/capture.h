/* A voice that records is this pipeline:
 *
 *   an input of the device -> channel map -> resampler -> dither -> ring.
 *
 * Frames that do not fit in the ring are dropped. Each unbroken span of dropped frames counts as one overrun,
 * and ends the run (see voice.h), so that the timeline shows the gap. */
#ifndef SLUICE_CORE_CAPTURE_H
#define SLUICE_CORE_CAPTURE_H

#include "core/voice.h"

/* Audio thread: records up to SLUICE_SLICE_FRAMES frames, the first of which lies at `device_position`. The
 * input's channels may differ from call to call. */
void sluice_voice_capture(sluice_voice *voice, sluice_scratch *scratch, sluice_planes input,
                          int32_t frame_count, uint64_t device_position);

/* Audio thread, or the owner of a detached voice: ends the run that is under way, if there is one. The frames
 * that the resampler was holding back to look ahead go into the ring. */
void sluice_voice_end_capture(sluice_voice *voice);

#endif
