/* A voice is the part of a stream that runs on the audio thread. One that plays is this pipeline:
 *
 *   ring -> time stretcher -> fades at cuts -> resampler -> volume -> channel map -> the mix
 *
 * supply.c reads the ring through the stretcher, voice.c is the next two stages, and mixer.c applies the
 * last two. A voice that records runs the other way: see capture.h. The "owner" is the code that made the
 * voice and feeds its ring.
 *
 * A voice plays in "runs": spans of consecutive frames, which a pause, an underrun, a skip or the end of the
 * sound brings to an end. The silence between runs is inserted ahead of the resampler, which therefore sees
 * one continuous signal and never holds back the last frames of a run.
 *
 * A "device position" counts the frames that the mixer has rendered. A "ring position" counts all the frames
 * that have passed through the stream's ring, so unlike an index it does not wrap. The timeline maps each to
 * the other. distance(a, b) is the signed b - a of two positions. */
#ifndef SLUICE_CORE_VOICE_H
#define SLUICE_CORE_VOICE_H

#include "core/live_delay.h"
#include "core/prebuffer.h"
#include "core/ring.h"
#include "core/schedule.h"
#include "core/timeline.h"
#include "core/volume.h"
#include "dsp/channel_map.h"
#include "dsp/dither.h"
#include "dsp/gain.h"
#include "dsp/resampler.h"
#include "dsp/stretch.h"
#include "dsp/tail.h"
#include "sluice/device.h"

/* The most frames that a voice renders at a time. The mixer splits a longer block into slices of this size.
 */
#define SLUICE_SLICE_FRAMES SLUICE_RESAMPLER_ROOM

/* Working memory, which all the voices of a mixer share. */
typedef struct sluice_scratch {
  _Alignas(16) float source[SLUICE_MAX_CHANNELS * SLUICE_SLICE_FRAMES];
  _Alignas(16) float resampled[SLUICE_MAX_CHANNELS * SLUICE_SLICE_FRAMES];
  _Alignas(16) float monitored[SLUICE_MAX_CHANNELS * SLUICE_SLICE_FRAMES];
} sluice_scratch;

/* Functions of the owner's that the audio thread calls. Each may be NULL. */
typedef struct sluice_voice_hooks {
  void *context;
  /* Called before each use of the ring. An owner with a state machine of its own sets `playing`, `ended`
   * and `limit` here, so that they change together and only between slices. */
  void (*apply_state)(void *context);
  /* Called for each slice, after the inputs are captured and before any voice is mixed. It runs the program's
   * data callback until the ring holds `needed` frames, or until a recording voice's ring is empty. After
   * another voice's trap it is called again for the same slice. */
  void (*run_data_callback)(void *context, int32_t needed);
  /* Called if a trap, which is WebAssembly's kind of crash, has ended run_data_callback() midway. An owner
   * that sets that hook must set this one too. */
  void (*data_callback_trapped)(void *context);
  /* Called after each slice that the voice has rendered or captured, even a silent one. */
  void (*after_slice)(void *context);
  /* Called with what a playing voice has added to a slice of the mix, even if that is silence, or with what a
   * recording voice has captured, in its own channels. The frames are at the device's rate. */
  void (*monitor)(void *context, sluice_planes frames, int32_t frame_count, uint64_t device_position);
  /* Called where rendering has no deadline, as when baking to a file, and so can wait for a slow writer.
   * Returns: false if the ring holds fewer than `needed` frames and more are on their way. */
  bool (*is_ready)(void *context, int32_t needed);
} sluice_voice_hooks;

typedef struct sluice_voice_config {
  sluice_pcm pcm; /* The ring's memory. */
  int32_t capacity;
  int32_t sample_rate;
  sluice_quality quality;
  float volume;
  bool discrete_channels;
  uint32_t speaker_mask;      /* The ring's speakers, or 0 for the usual layout. */
  sluice_dither_noise dither; /* For what it records. */
  bool low_latency;           /* Its stream has asked for as little delay as possible. */
  /* The stretcher needs 70 ms or more of look-ahead when the speed first changes. A low-latency data
   * callback could not make that much within one block, so with this set the voice asks for a few extra
   * frames in each slice, and builds the look-ahead gradually. */
  bool spreads_look_ahead;
  double prebuffer_seconds; /* See prebuffer.h. With 0, frames are played as soon as they come. */
  double max_wait_seconds;  /* The longest wait for the prebuffer. 0 means `prebuffer_seconds`. */
  /* Holds the queue between `prebuffer_seconds`, which must be above 0, and `max_live_seconds`, which is 0
   * for the default. See live_delay.h. If the two differ, the owner must supply a stretcher. */
  bool is_live;
  double max_live_seconds;
  sluice_direction direction;
  int32_t input_port; /* Which of the device's inputs it records. */
  sluice_voice_hooks hooks;
} sluice_voice_config;

typedef struct sluice_voice {
  sluice_ring ring;
  sluice_timeline timeline;
  int32_t sample_rate;
  sluice_quality quality;
  bool discrete_channels;
  uint32_t speaker_mask;
  bool low_latency;
  bool spreads_look_ahead;
  sluice_direction direction;
  int32_t input_port;
  sluice_voice_hooks hooks;
  sluice_volume volume;
  sluice_schedule schedule;

  /* Written by the owner or by its apply_state(), after the frames that they apply to. The audio thread reads
   * them before it looks at the ring. */
  _Atomic bool playing;
  _Atomic bool ended; /* The ring holds the sound's last frames, so running out of them is no underrun. */
  _Atomic double wanted_speed;
  sluice_stretch *_Atomic stretch; /* Set once, before the speed first differs from 1. The owner frees it. */

  /* Written by apply_state(). Frames from the ring position `limit` on are treated as not yet written. That
   * keeps what is written after a stop or a flush from being played with the sound before it. */
  bool has_limit;
  uint64_t limit;
  bool fades_at_end; /* The sound was stopped before its natural end, so its last frame is faded out. */

  /* Written by the audio thread, for any thread to read. */
  _Atomic int32_t xrun_count;
  _Atomic int64_t lost_frames; /* Recorded frames dropped by overruns or a change of device rate. */
  _Atomic uint64_t played;     /* The ring position that has been mixed. A stretcher has read further. */
  _Atomic float target_delay;  /* The present target of the prebuffer or the live delay, in seconds. */
  /* While the voice is silent: the device frames that the resampler will output before the next run's first
   * frame. The voice's owner (track.h) adds them to the latency. */
  _Atomic int32_t resampler_delay;
  /* Set before apply_state() is called, and cleared once the voice has fallen silent. So an owner that clears
   * `playing` and then finds this clear knows that the audio thread will read no more from the ring. */
  _Atomic bool active;

  /* The rest is the audio thread's while the voice is attached to a mixer, and otherwise the owner's. */
  int32_t device_rate; /* 0 until sluice_voice_set_device_format(). */
  int32_t device_channels;
  uint32_t device_speaker_mask; /* 0 for the usual layout. Only an engine with no device has another. */
  bool can_trim; /* Set this before the device's format, for a resampler whose rate can be finely adjusted. */
  const sluice_filter_bank *bank; /* This and the resampler are NULL if the voice needs no resampling. */
  sluice_resampler *resampler;
  sluice_channel_map map;
  int32_t input_channels; /* The channel count that a recording voice's map was made for. */
  sluice_dither_noise dither;
  sluice_prebuffer prebuffer;
  sluice_live_delay live;                /* Its target is 0 unless the voice is live. */
  double live_speed;                     /* The live delay's factor on `wanted_speed`. */
  uint64_t live_written;                 /* The ring's write position at the previous slice. */
  sluice_gain gain;                      /* For fading a run in and out. */
  sluice_tail tail;                      /* The fade-out of a run that was interrupted. */
  float last_frame[SLUICE_MAX_CHANNELS]; /* The latest frame played, from which such a fade-out starts. */
  double speed;                          /* The stretcher's speed, which follows `wanted_speed`. */
  double marked_speed; /* The speed in the timeline, with the live delay's rate correction. */
  /* Below speed 1 a sound starts only once the stretcher has its look-ahead, or once no frames have come for
   * a while. This counts that time. */
  int32_t waited_frames;
  uint64_t run_start;   /* The device position at which the latest run began. */
  int64_t run_frames;   /* That run's length so far, at the stream's rate. */
  bool sounding;        /* A run is under way. */
  bool was_interrupted; /* The last run ended in mid-sound, so the next one fades in. */
  int32_t decay_frames; /* The frames still to render after a run, for its fade-out and the resampler. */
  uint64_t run_end;     /* The device position at which the latest run ran out, to within a frame or two. */
  bool has_start;       /* The voice is silent until the device position `start`. */
  uint64_t start;

  /* For changes of format. See join.h. */
  struct sluice_voice *next;
  struct sluice_voice *previous;
  int32_t overlap_frames; /* The extrapolated frames that are still to follow the run. */
  double join_error;      /* The fraction of a device frame by which the section started early. */
} sluice_voice;

/* Makes a paused voice with an empty ring. */
void sluice_voice_init(sluice_voice *voice, const sluice_voice_config *config);

/* Nothing else may be rendering the voice during the next five functions. So detach it from its mixer, or
 * call them on the audio thread between blocks. Setting the format, flushing and sluice_voice_skip_to() also
 * clear the timeline, so no other thread may be reading that. */

/* Frees what sluice_voice_set_device_format() allocated. */
void sluice_voice_release(sluice_voice *voice);

/* Makes the resampler and the channel map for a device's format. Queued frames stay.
 * Returns: false if memory ran out, which leaves the voice as it was. */
bool sluice_voice_set_device_format(sluice_voice *voice, int32_t device_rate, int32_t device_channels);

/* Drops all that is queued, in the resampler too. The next frame goes to `index` in the ring's memory. */
void sluice_voice_flush(sluice_voice *voice, int32_t index);

/* Drops the frames before `position`, which must have been written. The writer may carry on meanwhile. */
void sluice_voice_skip_to(sluice_voice *voice, uint64_t position);

/* Drops the frames from `position` on, and leaves the earlier ones playing. If some of the dropped frames are
 * already sounding, they are faded out. The writer must not be writing meanwhile. */
void sluice_voice_truncate(sluice_voice *voice, uint64_t position);

/* The remaining functions are for the audio thread. */

/* Returns: how many frames a playing voice's ring must hold to render `frame_count` frames of the device. */
int32_t sluice_voice_demand(const sluice_voice *voice, int32_t frame_count);

/* Returns: the device position at which the latest run, as far as it has got, ends with its fade-out. */
uint64_t sluice_voice_sound_end(const sluice_voice *voice);

/* Sets `active`, and calls apply_state(). */
void sluice_voice_activate(sluice_voice *voice);

/* Interrupts the run that is under way, and drops the stretcher's look-ahead and `frame_count` frames of the
 * ring. If playback goes straight on, the fade-out and the next run's fade-in make a cross-fade. */
void sluice_voice_skip(sluice_voice *voice, int32_t frame_count);

void sluice_voice_count_xrun(sluice_voice *voice);

/* Renders up to SLUICE_SLICE_FRAMES frames from `device_position` on, at the device's rate and in the voice's
 * own channels. It leaves `scratch->resampled` alone, so `to` may lie there.
 * Returns: false if the voice is silent, in which case it has not touched `to`. */
bool sluice_voice_render(sluice_voice *voice, sluice_scratch *scratch, const sluice_planes *to,
                         int32_t frame_count, uint64_t device_position);

#endif
