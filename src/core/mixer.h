/* Sums the playing voices into the device's blocks, and hands the device's inputs to the recording voices.
 *
 * Other threads attach and detach voices while the audio thread runs, and the audio thread never waits for
 * them. It uses a hazard pointer: before it touches a voice it publishes that voice's slot in `busy_slot`. A
 * thread that detaches a voice empties the slot, and then waits until `busy_slot` points elsewhere. */
#ifndef SLUICE_CORE_MIXER_H
#define SLUICE_CORE_MIXER_H

#include "core/voice.h"
#include "device/device.h"
#include "dsp/limiter.h"

/* The input port that carries the mixer's own output, for a voice that records the mix: that is how
 * streamers and the package's taps hear it. */
#define SLUICE_MIX_PORT (-1)

/* The place of one voice in the mixer. */
typedef struct sluice_slot {
  _Atomic bool reserved;
  /* Written by whoever reserved the slot. These and `busy_slot` are sequentially consistent, so either the
   * audio thread sees that the voice has gone, or sluice_mixer_detach() sees that the slot is busy. */
  sluice_voice *_Atomic voice;
  _Atomic uint32_t attach_count;
  /* Copies of two facts about the voice, so that a pass over the slots can skip this one without marking it
   * busy. */
  _Atomic bool has_data_callback;
  _Atomic bool records;

  /* Only the audio thread uses these. They let it fade a voice out even after the voice has been freed. */
  uint32_t mixed_attach_count;           /* `attach_count` at the previous slice. */
  bool was_mixed;                        /* The slot's voice was part of the previous slice. */
  float last_frame[SLUICE_MAX_CHANNELS]; /* What it added to the last frame of that slice. */
} sluice_slot;

/* All zeros is an empty mixer. */
typedef struct sluice_mixer {
  sluice_slot slots[SLUICE_MAX_STREAMS];
  _Atomic int32_t slot_limit;     /* No slot from this index on has ever been reserved. */
  sluice_slot *_Atomic busy_slot; /* The hazard pointer. Written by the audio thread. */
  _Atomic uint64_t rendered;      /* The device position. Written by the audio thread, after each block. */
  _Atomic int64_t limited_frames; /* Those that the limiter has turned down. Written by the audio thread. */
  _Atomic double origin; /* See schedule.h. Written by the owner of any voice that has a start time. */

  /* Only the audio thread uses the rest. */
  /* The device position at which all that has been mixed so far falls silent. A baked file ends there. */
  uint64_t sound_end;
  sluice_voice *in_callback; /* The voice whose data callback is running, or NULL. */
  bool is_slice_unwritten;   /* The slice still holds whatever the device left in it. */
  uint32_t stop_count;       /* The previous block's `stop_count`, to detect that the device has stopped. */
  sluice_gain fade_in;       /* Applied to the whole mix after such a stop. */
  sluice_tail tail;          /* The fade-out of the voices that have been detached. */
  bool limits; /* Whether the limiter is on. Whoever renders may change this before each block. */
  sluice_limiter limiter;
  sluice_scratch scratch;
} sluice_mixer;

/* One thread at a time. Returns: a slot, or NULL if all are taken. */
sluice_slot *sluice_mixer_reserve(sluice_mixer *mixer);

/* The slot must be empty. */
void sluice_mixer_unreserve(sluice_slot *slot);

/* Hands a voice to the audio thread. It is silent whenever the device's format is not the one that it was
 * given by sluice_voice_set_device_format(). */
void sluice_mixer_attach(sluice_slot *slot, sluice_voice *voice);

/* Takes the voice back, if there is one, and the mixer fades out what it was playing. This waits only while
 * the audio thread is using that very voice, so it never waits for a device that is stopped. It must not be
 * called from the voice's own data callback. Before a playing voice is attached again, flush it, skip or set
 * its format, so that it fades in. */
void sluice_mixer_detach(sluice_mixer *mixer, sluice_slot *slot);

/* The remaining functions are for the audio thread. */

/* Gives a block of input to each voice that records `port`. */
void sluice_mixer_capture(sluice_mixer *mixer, int32_t port, const sluice_block *block);

/* Runs the data callbacks, and overwrites the block with the limited sum of the playing voices. */
void sluice_mixer_render(sluice_mixer *mixer, const sluice_block *block);

/* Drops the mixer's own fade-outs of detached voices, and resets the limiter. It is for when the next block
 * does not follow on from the last: after the device has stopped, or at the start of a new bake. */
void sluice_mixer_cancel_fade_outs(sluice_mixer *mixer);

/* Returns: false if some voice's is_ready() asks the engine to wait before it renders `frame_count` frames.
 */
bool sluice_mixer_is_ready(sluice_mixer *mixer, int32_t frame_count, int32_t sample_rate);

/* Call this after a WebAssembly trap has ended a capture or a render midway. It clears `busy_slot`, so that
 * sluice_mixer_detach() does not wait for ever.
 * Returns: true if the trap was in a data callback. A block of at most SLUICE_SLICE_FRAMES has then not been
 * mixed at all, and can be rendered again. */
bool sluice_mixer_recover_from_trap(sluice_mixer *mixer);

#endif
