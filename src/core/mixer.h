/* Sums voices into the device's blocks, and hands its inputs to those that record. Voices come and go without
 * the audio thread ever waiting. */
#ifndef SLUICE_CORE_MIXER_H
#define SLUICE_CORE_MIXER_H

#include "core/voice.h"
#include "device/device.h"

/* The port at which a recording voice hears the mix itself. */
#define SLUICE_MIX_PORT (-1)

typedef struct sluice_slot {
  _Atomic bool reserved;
  /* Written by the slot's holder. These and `busy_slot` are sequentially consistent: either the audio thread
   * sees that the voice has gone, or sluice_mixer_detach() sees that it is busy. */
  sluice_voice *_Atomic voice;
  _Atomic uint32_t attach_count;
  _Atomic bool has_data_callback; /* These two save entering the slot to find out. */
  _Atomic bool records;

  /* The audio thread's own: enough to fade a voice out after its memory has gone. */
  uint32_t heard_attach_count;
  bool sounding;
  float last_frame[SLUICE_MAX_CHANNELS];
} sluice_slot;

/* All zeros is an empty mixer. */
typedef struct sluice_mixer {
  sluice_slot slots[SLUICE_MAX_STREAMS];
  _Atomic int32_t slot_limit;     /* No slot from here on has ever been reserved. */
  sluice_slot *_Atomic busy_slot; /* Written by the audio thread, around each use of a voice. */
  _Atomic uint64_t rendered;      /* The device position. Written by the audio thread, after each block. */

  /* The audio thread's own. */
  uint64_t sound_end; /* No voice that has been mixed sounds from this device position on. */
  sluice_voice *in_callback;
  bool is_blank; /* Nothing has been put in the slice yet, not even silence. */
  uint32_t stop_count;
  sluice_gain fade_in;
  sluice_tail tail;
  sluice_scratch scratch;
} sluice_mixer;

/* One thread at a time. Returns: a slot, or NULL if all are taken. */
sluice_slot *sluice_mixer_reserve(sluice_mixer *mixer);

/* The slot must be empty. */
void sluice_mixer_unreserve(sluice_slot *slot);

/* Hands a fitted voice to the audio thread. It is silent while the device has another format. */
void sluice_mixer_attach(sluice_slot *slot, sluice_voice *voice);

/* Takes the voice back, if there is one. It waits only while the audio thread is inside that very voice, so
 * never for a device that is stopped. */
void sluice_mixer_detach(sluice_mixer *mixer, sluice_slot *slot);

/* Audio thread. */
void sluice_mixer_capture(sluice_mixer *mixer, int32_t port, const sluice_block *block);
void sluice_mixer_render(sluice_mixer *mixer, const sluice_block *block);

/* Audio thread: nothing that has been mixed so far is faded out after this. */
void sluice_mixer_cancel_fade_outs(sluice_mixer *mixer);

/* Audio thread. Returns: whether no voice would rather have it wait before it renders `frame_count` frames.
 */
bool sluice_mixer_is_ready(sluice_mixer *mixer, int32_t frame_count, int32_t sample_rate);

/* Audio thread: a capture or a render has trapped. Frees whoever waits for it in sluice_mixer_detach().
 * Returns: true if it was in a voice's pump. Nothing had then been mixed, provided that the block was no
 * longer than SLUICE_SLICE_FRAMES, and so it can be rendered again. */
bool sluice_mixer_recover_from_trap(sluice_mixer *mixer);

#endif
