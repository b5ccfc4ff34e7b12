/* The audio thread's half of a stream:  ring -> stretcher -> gain and fades -> resampler -> channel map ->
 * the mix.
 *
 * Pauses and underruns become silence ahead of the resampler, which therefore sees one unbroken signal and
 * always gives up its last frames. A voice that records runs the other way: see capture.h. */
#ifndef SLUICE_CORE_VOICE_H
#define SLUICE_CORE_VOICE_H

#include "core/ring.h"
#include "core/timeline.h"
#include "dsp/channel_map.h"
#include "dsp/gain.h"
#include "dsp/resampler.h"
#include "dsp/stretch.h"
#include "dsp/tail.h"
#include "sluice/device.h"

/* The most frames that a voice renders at a time. */
#define SLUICE_SLICE_FRAMES SLUICE_RESAMPLER_ROOM

/* Working memory, which all the voices of a mixer share. */
typedef struct sluice_scratch {
  _Alignas(16) float source[SLUICE_MAX_CHANNELS * SLUICE_SLICE_FRAMES];
  _Alignas(16) float resampled[SLUICE_MAX_CHANNELS * SLUICE_SLICE_FRAMES];
} sluice_scratch;

/* What a voice's owner has done on the audio thread. Each function is optional. */
typedef struct sluice_voice_hooks {
  void *context;
  /* Before each use of the ring: sets `playing`, `ended` and the bounds. */
  void (*apply_state)(void *context);
  /* After the inputs are captured and before any voice is mixed: runs the program's own code, to bring the
   * ring up to `fill` frames, or to empty a recording one. It may be called twice for one block. */
  void (*run_data_callback)(void *context, int32_t fill);
  /* pump() has trapped. */
  void (*data_callback_trapped)(void *context);
  /* For an engine that can wait. Returns: false if it should, because the ring will come to hold `fill`
   * frames. */
  bool (*is_ready)(void *context, int32_t fill);
} sluice_voice_hooks;

typedef struct sluice_voice_config {
  sluice_pcm pcm; /* The ring's memory. */
  int32_t capacity;
  int32_t sample_rate;
  sluice_quality quality;
  double max_trim; /* If not 0, it always has a resampler, which its owner may trim by this much. */
  float volume;
  bool discrete_channels;
  bool spreads_look_ahead; /* Its pump has a deadline, so each block asks for only a little extra. */
  sluice_direction direction;
  int32_t input_port;
  sluice_voice_hooks hooks;
} sluice_voice_config;

typedef struct sluice_voice {
  sluice_ring ring;
  sluice_timeline timeline;
  int32_t sample_rate;
  sluice_quality quality;
  double max_trim;
  bool discrete_channels;
  bool spreads_look_ahead;
  sluice_direction direction;
  int32_t input_port;
  sluice_voice_hooks hooks;

  /* Written by the stream's owner, after the frames that they speak of. The audio thread reads them before
   * it looks at the ring. */
  _Atomic bool playing;
  _Atomic bool ended; /* The ring holds the last frames, so running dry is no underrun. */
  _Atomic float volume;
  _Atomic double wanted_speed;
  sluice_stretch *_Atomic stretch; /* Set once, before the speed first differs from 1. The owner frees it. */

  /* Written by steer(). */
  bool has_limit; /* Nothing from `bound` on is played, as if it had not been written. */
  uint64_t limit;
  bool fades_at_end; /* The end is not where the sound would have ended, so it is faded. */

  /* Written by the audio thread. */
  _Atomic int32_t xrun_count;
  _Atomic int64_t lost_frames;     /* To overruns. */
  _Atomic uint64_t played;         /* The ring position that has been mixed. A stretcher has read further. */
  _Atomic int32_t resampler_delay; /* The device frames that will come out before a new run's first. */
  /* Set before steer() looks at anything, and cleared once the voice has fallen silent. So an owner that
   * stops the voice and then finds this clear knows that the ring will not move. */
  _Atomic bool active;

  /* The rest is the audio thread's while the voice is attached to a mixer, and otherwise the owner's. */
  int32_t device_rate; /* 0 until fitted. */
  int32_t device_channels;
  const sluice_filter_bank *bank; /* NULL at the device's rate, as is the resampler. */
  sluice_resampler *resampler;
  sluice_channel_map map;
  int32_t input_channels; /* Those that a recording voice's map is made for. */
  sluice_gain gain;
  sluice_tail tail;
  float last_frame[SLUICE_MAX_CHANNELS];
  double speed;
  int32_t waited_frames;  /* For the look-ahead, since the stretcher last got a frame. */
  uint64_t run_start;     /* The device position at which the latest run began, */
  int64_t run_frames;     /* and its length so far, at the stream's rate. */
  bool sounding;          /* A run is under way. */
  bool was_interrupted;   /* The last run broke off, so the next fades in. */
  int32_t ringing_frames; /* Silence that the resampler still needs to fall silent itself. */
} sluice_voice;

/* Makes a paused voice with an empty ring. */
void sluice_voice_init(sluice_voice *voice, const sluice_voice_config *config);

/* The next four need the voice detached. */
void sluice_voice_release(sluice_voice *voice);

/* Prepares to play into a device's format. Queued frames stay.
 * Returns: false if memory ran out, which leaves the voice as it was. */
bool sluice_voice_set_device_format(sluice_voice *voice, int32_t device_rate, int32_t device_channels);

/* Drops all that is queued, in the resampler too. The ring goes on from `index`. */
void sluice_voice_flush(sluice_voice *voice, int32_t index);

/* The same, but only as far as `position`, which the ring must hold. Its producer may carry on meanwhile. */
void sluice_voice_skip_to(sluice_voice *voice, uint64_t position);

/* Audio thread. Returns: how full a playing voice's ring must be for `frame_count` frames of the device. */
int32_t sluice_voice_demand(const sluice_voice *voice, int32_t frame_count);

/* Audio thread. Returns: the device position at which all that it has taken so far will be over. */
uint64_t sluice_voice_sound_end(const sluice_voice *voice);

/* Audio thread: sets `active`, and calls steer(). */
void sluice_voice_activate(sluice_voice *voice);

void sluice_voice_count_xrun(sluice_voice *voice);

/* Audio thread: makes up to SLUICE_SLICE_FRAMES frames from `device_position` on, at the device's rate and in
 * its own channels. It leaves `scratch->resampled` alone, so `to` may lie there.
 * Returns: false if it is silent, and has not touched `to`. */
bool sluice_voice_render(sluice_voice *voice, sluice_scratch *scratch, const sluice_planes *to,
                         int32_t frame_count, uint64_t device_position);

#endif
