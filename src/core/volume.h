/* A voice's volume, with its timed fades. It is applied at the device's rate, after the resampler, so a fade
 * keeps the device's time whatever the voice's rate, speed and look-ahead are, and runs on while it is
 * silent.
 */
#ifndef SLUICE_CORE_VOLUME_H
#define SLUICE_CORE_VOLUME_H

#include <stdatomic.h>
#include <stdbool.h>

#include "dsp/gain.h"

/* To initialise it, zero it and set `setting`. */
typedef struct sluice_volume {
  /* Requests, which the audio thread takes. There are two, because a fade that is asked for just after a
   * setting must start from that. */
  _Atomic float setting; /* Negative if there is none. */
  _Atomic uint64_t fade; /* The bits of two floats, the target and the seconds; or 0 if there is none. */

  /* Only the audio thread uses the rest. */
  sluice_gain gain; /* As it is at the start of the slice. */
  bool is_setting;  /* The gain is on the short ramp to a setting, which a fade must wait for. */
  float fade_target;
  int32_t fade_frames; /* What is left of a fade that has yet to begin, or 0. */
} sluice_volume;

/* Any thread. Each replaces a fade that is under way. A fade is linear, and starts from the present gain. */
void sluice_volume_set(sluice_volume *volume, float setting);
void sluice_volume_fade(sluice_volume *volume, float target, float seconds);

/* Audio thread: call these before and after each slice. A silent voice takes a setting with no ramp, so that
 * its next sound has that volume from the first frame. */
void sluice_volume_begin_slice(sluice_volume *volume, int32_t sample_rate, bool is_silent);
void sluice_volume_end_slice(sluice_volume *volume, int32_t frame_count);

#endif
