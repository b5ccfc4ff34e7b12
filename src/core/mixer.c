#include "core/mixer.h"

#include "base/arith.h"
#include "base/system.h"
#include "core/capture.h"
#include "core/join.h"

#define DETACH_POLL_NS 20000

sluice_slot *sluice_mixer_reserve(sluice_mixer *mixer) {
  for (int32_t index = 0; index < SLUICE_MAX_STREAMS; index++) {
    if (!atomic_exchange(&mixer->slots[index].reserved, true)) {
      atomic_store(&mixer->slot_limit, max_i32(atomic_load(&mixer->slot_limit), index + 1));
      return &mixer->slots[index];
    }
  }
  return NULL;
}

void sluice_mixer_unreserve(sluice_slot *slot) {
  atomic_store(&slot->reserved, false);
}

void sluice_mixer_attach(sluice_slot *slot, sluice_voice *voice) {
  atomic_store(&slot->has_data_callback, voice->hooks.run_data_callback != NULL);
  atomic_store(&slot->records, voice->direction == SLUICE_INPUT);
  atomic_fetch_add(&slot->attach_count, 1);
  atomic_store(&slot->voice, voice);
}

void sluice_mixer_detach(sluice_mixer *mixer, sluice_slot *slot) {
  atomic_store(&slot->voice, NULL);
  while (atomic_load(&mixer->busy_slot) == slot) {
    sluice_sleep(DETACH_POLL_NS);
  }
}

/* Clears the hazard pointer. It is often clear already, and a load costs far less than an atomic store. */
static void leave_slots(sluice_mixer *mixer) {
  if (atomic_load(&mixer->busy_slot) != NULL) {
    atomic_store(&mixer->busy_slot, NULL);
  }
}

bool sluice_mixer_recover_from_trap(sluice_mixer *mixer) {
  sluice_voice *trapped = mixer->in_callback;
  if (trapped != NULL) {
    trapped->hooks.data_callback_trapped(trapped->hooks.context);
  }
  mixer->in_callback = NULL;
  leave_slots(mixer);
  return trapped != NULL;
}

/* Sets the hazard pointer. Returns: the slot's voice, which is safe to use until `busy_slot` changes; or
 * NULL. */
static sluice_voice *enter_any_slot(sluice_mixer *mixer, sluice_slot *slot) {
  atomic_store(&mixer->busy_slot, slot);
  return atomic_load(&slot->voice);
}

/* Like enter_any_slot(), but returns NULL for a voice that was set up for another device rate. */
static sluice_voice *enter_slot(sluice_mixer *mixer, sluice_slot *slot, int32_t sample_rate) {
  sluice_voice *voice = enter_any_slot(mixer, slot);
  return voice != NULL && voice->device_rate == sample_rate ? voice : NULL;
}

static sluice_slot *slots_end(sluice_mixer *mixer) {
  return mixer->slots + atomic_load(&mixer->slot_limit);
}

void sluice_mixer_capture(sluice_mixer *mixer, int32_t port, const sluice_block *block) {
  uint64_t position = atomic_load(&mixer->rendered);
  for (sluice_slot *slot = mixer->slots; slot < slots_end(mixer); slot++) {
    sluice_voice *voice = atomic_load(&slot->records) ? enter_any_slot(mixer, slot) : NULL;
    bool listens = voice != NULL && voice->direction == SLUICE_INPUT && voice->input_port == port;
    if (listens && voice->device_rate != block->sample_rate) {
      /* The device's rate has changed, and the voice's owner has yet to give it a new resampler. */
      atomic_fetch_add(&voice->lost_frames,
                       rescale(block->frame_count, block->sample_rate, voice->sample_rate));
      continue;
    }
    for (int32_t done = 0; listens && done < block->frame_count; done += SLUICE_SLICE_FRAMES) {
      sluice_voice_capture(voice, &mixer->scratch, planes_from(block->planes, done),
                           min_i32(block->frame_count - done, SLUICE_SLICE_FRAMES),
                           position + (uint64_t)done);
    }
  }
  leave_slots(mixer);
}

bool sluice_mixer_is_ready(sluice_mixer *mixer, int32_t frame_count, int32_t sample_rate) {
  bool is_ready = true;
  for (sluice_slot *slot = mixer->slots; is_ready && slot < slots_end(mixer); slot++) {
    sluice_voice *voice = enter_slot(mixer, slot, sample_rate);
    is_ready = voice == NULL || voice->hooks.is_ready == NULL ||
               voice->hooks.is_ready(voice->hooks.context, sluice_voice_demand(voice, frame_count));
  }
  leave_slots(mixer);
  return is_ready;
}

/* A slice's data callbacks all run before any voice is mixed. If one of them hits a WebAssembly trap, no
 * voice has consumed a frame of the slice yet, so it can be rendered again with nothing lost. */
static void run_data_callbacks(sluice_mixer *mixer, int32_t frame_count, int32_t sample_rate) {
  for (sluice_slot *slot = mixer->slots; slot < slots_end(mixer); slot++) {
    sluice_voice *voice = atomic_load(&slot->has_data_callback) ? enter_slot(mixer, slot, sample_rate) : NULL;
    if (voice != NULL && voice->hooks.run_data_callback != NULL) {
      mixer->in_callback = voice;
      voice->hooks.run_data_callback(voice->hooks.context, sluice_voice_demand(voice, frame_count));
      mixer->in_callback = NULL;
    }
  }
}

static void clear_if_unwritten(sluice_mixer *mixer, const sluice_block *slice) {
  if (mixer->is_slice_unwritten) {
    planes_clear(slice->planes, slice->frame_count);
    mixer->is_slice_unwritten = false;
  }
}

/* Adds one voice to the slice, and adds its share of the last frame to `contribution`. To save a clear
 * and a copy, the first voice that sounds is rendered straight into the slice if it has the same speakers. */
static void mix_voice(sluice_mixer *mixer, sluice_voice *voice, sluice_gain volume, const sluice_block *slice,
                      uint64_t position, float *contribution) {
  sluice_planes mix = slice->planes;
  sluice_planes own = {mixer->scratch.resampled, SLUICE_SLICE_FRAMES, voice->ring.pcm.channel_count};
  int32_t last = slice->frame_count - 1;
  bool is_direct = mixer->is_slice_unwritten && voice->map.is_identity;
  if (!sluice_voice_render(voice, &mixer->scratch, is_direct ? &slice->planes : &own, slice->frame_count,
                           position)) {
    return;
  }
  if (volume.target != 1 || volume.frames_left > 0) {
    sluice_gain_apply(&volume, is_direct ? mix : own, slice->frame_count);
  }
  if (is_direct) {
    mixer->is_slice_unwritten = false;
    planes_get_frame(mix, last, contribution);
  } else {
    clear_if_unwritten(mixer, slice);
    for (int32_t channel = 0; channel < mix.channel_count; channel++) {
      contribution[channel] -= plane(mix, channel)[last];
    }
    sluice_channel_map_mix(&voice->map, own, mix, slice->frame_count);
    for (int32_t channel = 0; channel < mix.channel_count; channel++) {
      contribution[channel] += plane(mix, channel)[last];
    }
  }
}

/* Mixes a voice with the sections that overlap it at a change of format: see join.h. */
static void mix_sections(sluice_mixer *mixer, sluice_voice *voice, const sluice_block *slice,
                         uint64_t position, float *contribution) {
  memset(contribution, 0, (size_t)slice->planes.channel_count * sizeof *contribution);
  sluice_volume_begin_slice(&voice->volume, slice->sample_rate,
                            !voice->sounding && voice->decay_frames == 0 && !voice->has_start);
  voice->schedule.mixer_origin = atomic_load(&mixer->origin);
  for (sluice_voice *old = voice->previous; old != NULL; old = old->previous) {
    if (old->decay_frames > 0) {
      mix_voice(mixer, old, voice->volume.gain, slice, position, contribution);
    }
  }
  /* When a section is used up, the next takes its place in `voice` and fills the rest of the slice. */
  do {
    mix_voice(mixer, voice, voice->volume.gain, slice, position, contribution);
  } while (voice->next != NULL && sluice_join_advance(voice));
  sluice_volume_end_slice(&voice->volume, slice->frame_count);
}

/* The monitor gets the mix after this voice less the mix before it. That is the voice's share, whatever its
 * sections and channels are. */
static void mix_and_monitor(sluice_mixer *mixer, sluice_voice *voice, const sluice_block *slice,
                            uint64_t position, float *contribution) {
  sluice_planes share = {mixer->scratch.monitored, SLUICE_SLICE_FRAMES, slice->planes.channel_count};
  if (voice->hooks.monitor != NULL) {
    clear_if_unwritten(mixer, slice);
    planes_copy(share, slice->planes, slice->frame_count);
  }
  mix_sections(mixer, voice, slice, position, contribution);
  if (voice->hooks.monitor != NULL) {
    for (int32_t channel = 0; channel < share.channel_count; channel++) {
      for (int32_t frame = 0; frame < slice->frame_count; frame++) {
        plane(share, channel)[frame] = plane(slice->planes, channel)[frame] - plane(share, channel)[frame];
      }
    }
    voice->hooks.monitor(voice->hooks.context, share, slice->frame_count, position);
  }
}

/* Mixes the slot's voice, and starts a fade-out if the voice that was there has been detached. */
static void render_slot(sluice_mixer *mixer, sluice_slot *slot, const sluice_block *slice,
                        uint64_t position) {
  sluice_voice *voice = enter_slot(mixer, slot, slice->sample_rate);
  uint32_t attach_count = atomic_load(&slot->attach_count);
  sluice_planes mix = slice->planes;
  bool audible =
      voice != NULL && voice->direction == SLUICE_OUTPUT && voice->device_channels == mix.channel_count;

  /* A changed count means a detach and an attach since the previous slice, as in a flush. */
  if (slot->was_mixed && (!audible || attach_count != slot->mixed_attach_count)) {
    /* This adds to any fade-out that is still under way. */
    sluice_tail_start(&mixer->tail, slot->last_frame, mix.channel_count, fade_frames(slice->sample_rate));
    if (distance(position, mixer->sound_end) >= 0) {
      /* The mix was sounding right up to here, so the fade-out makes it longer. */
      mixer->sound_end = later(mixer->sound_end, position + (uint64_t)fade_frames(slice->sample_rate));
    }
  }
  slot->mixed_attach_count = attach_count;
  slot->was_mixed = audible;

  if (audible) {
    mix_and_monitor(mixer, voice, slice, position, slot->last_frame);
    mixer->sound_end = later(mixer->sound_end, sluice_voice_sound_end(voice));
  }
}

/* A fade-out that overlaps the start of a new sound, as in a seek, may overload the mix for a few frames.
 * That is no reason to turn the new sound down. So peaks in the first `fading` frames are scaled to fit and
 * leave the limiter's gain alone, and the later frames are limited as usual. */
static void limit(sluice_mixer *mixer, const sluice_block *slice, int32_t fading) {
  int32_t limited = sluice_limiter_apply(&mixer->limiter, slice->planes, slice->frame_count, fading,
                                         slice->sample_rate, mixer->limits);
  if (limited > 0) {
    atomic_fetch_add(&mixer->limited_frames, limited);
  }
}

static void render_slice(sluice_mixer *mixer, const sluice_block *slice, uint64_t position) {
  mixer->is_slice_unwritten = true;
  for (sluice_slot *slot = mixer->slots; slot < slots_end(mixer); slot++) {
    if (slot->was_mixed || atomic_load(&slot->voice) != NULL) {
      render_slot(mixer, slot, slice, position);
    }
  }
  leave_slots(mixer);
  clear_if_unwritten(mixer, slice);
  int32_t fading = mixer->tail.frames_left;
  sluice_tail_mix(&mixer->tail, slice->planes, slice->frame_count);
  limit(mixer, slice, fading);
}

/* Returns: whether the slot's voice was making sound as the previous block ended, and is still attached. */
static bool is_in_mid_sound(const sluice_slot *slot, int32_t channel_count) {
  bool audible = false;
  for (int32_t channel = 0; slot->was_mixed && channel < channel_count; channel++) {
    audible = audible || slot->last_frame[channel] != 0;
  }
  return audible && atomic_load(&slot->voice) != NULL &&
         atomic_load(&slot->attach_count) == slot->mixed_attach_count;
}

void sluice_mixer_cancel_fade_outs(sluice_mixer *mixer) {
  mixer->tail = (sluice_tail){0};
  mixer->limiter.is_active = false;
  for (sluice_slot *slot = mixer->slots; slot < slots_end(mixer); slot++) {
    slot->was_mixed = false;
  }
}

/* Called for the first block after the device was stopped, when the listener has been hearing silence. A
 * sound that the stop cut off is faded back in. A fade-out left over from before the stop would now start
 * with a click, so it is cancelled. */
static void resume_from_silence(sluice_mixer *mixer, const sluice_block *block) {
  for (sluice_slot *slot = mixer->slots; slot < mixer->slots + SLUICE_MAX_STREAMS; slot++) {
    if (is_in_mid_sound(slot, block->planes.channel_count)) {
      sluice_gain_set(&mixer->fade_in, 0);
      sluice_gain_ramp(&mixer->fade_in, 1, fade_frames(block->sample_rate));
    }
  }
  sluice_mixer_cancel_fade_outs(mixer);
}

void sluice_mixer_render(sluice_mixer *mixer, const sluice_block *block) {
  if (block->stop_count != mixer->stop_count) {
    mixer->stop_count = block->stop_count;
    atomic_store(&mixer->origin, 0); /* The time of the mixer's frame 0 is unknown after a stop. */
    resume_from_silence(mixer, block);
  }
  uint64_t position = atomic_load(&mixer->rendered);
  sluice_block slice = *block;
  for (int32_t done = 0; done < block->frame_count; done += slice.frame_count) {
    slice.planes = planes_from(block->planes, done);
    slice.frame_count = min_i32(block->frame_count - done, SLUICE_SLICE_FRAMES);
    run_data_callbacks(mixer, block->frame_count - done, block->sample_rate);
    render_slice(mixer, &slice, position + (uint64_t)done);
  }
  if (mixer->fade_in.frames_left > 0) {
    sluice_gain_apply(&mixer->fade_in, block->planes, block->frame_count);
  }
  atomic_store(&mixer->rendered, position + (uint64_t)block->frame_count);
}
