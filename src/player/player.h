/* A stream of the JavaScript package: a voice, its memory, and a status that JavaScript can read. The
 * package's whole engine lives in the worklet, so every call here comes from that one thread, between blocks.
 *
 * Positions are those of the voice's ring, which each flush sets anew. */
#ifndef SLUICE_PLAYER_PLAYER_H
#define SLUICE_PLAYER_PLAYER_H

#include "core/mixer.h"
#include "dsp/splice.h"

/* Field in worklet/shared/status.js has the same order. */
typedef struct sluice_player_status {
  double written;
  double consumed;
  double played;
  double xruns;
  double is_paused;
  double is_sounding;
  double trim;
  double delay;
  double limited_frames; /* Of the whole mix, since the player was opened. */
  double gain;
  double due; /* When the frame at `played` is, or 0 if there is no start time. */
  double line_count;
  double device_origin; /* The frame of the AudioContext at which the mixer's device position was 0. */
  sluice_timeline_line lines[SLUICE_TIMELINE_MARKS]; /* The page finds the audible position in these. */
} sluice_player_status;

/* 32-bit words, in the order of CONFIG_FIELDS in worklet/shared/engine.js. The page checks them. */
typedef struct sluice_player_config {
  sluice_direction direction;
  sluice_sample_format format; /* For an input only. Each write names its own format. */
  int32_t sample_rate;
  int32_t channel_count;
  sluice_quality quality;
  int32_t capacity;
  int32_t prebuffer_frames;
  int32_t is_live;    /* Goes on holding the queue at the prebuffer's length. */
  int32_t input_port; /* Each output has one of its own, below SLUICE_MIX_PORT, for meters to record. */
  int32_t device_rate;
  int32_t device_channels;
  uint32_t device_speaker_mask; /* Only a converter has any but 0, the usual layout. */
  uint32_t speaker_mask;
  sluice_dither dither;
  uint32_t dither_seed;
  int32_t max_wait_frames; /* These two are 0 for their defaults. */
  int32_t max_live_frames;
  int32_t is_scheduled;
} sluice_player_config;

typedef struct sluice_player {
  sluice_player_status status;
  sluice_voice voice;
  sluice_mixer *mixer;
  sluice_slot *slot;
  int64_t limited_before; /* The mixer's count when the player was opened. */
  double end;             /* The position at which running out of frames is no underrun, or -1. */
  sluice_splice splice;
} sluice_player;

/* Returns: the player, or NULL if memory or the mixer's slots ran out. */
sluice_player *sluice_player_open(sluice_mixer *mixer, const sluice_player_config *config);

void sluice_player_close(sluice_player *player);

/* Gives the frames that are written next the rate, channels and capacity in `config`. See core/join.h.
 * Returns: false if memory ran out. */
bool sluice_player_set_format(sluice_player *player, const sluice_player_config *config);

/* Says that the next frames to be written do not follow on from the last, so that the cut is de-clicked. */
void sluice_player_splice(sluice_player *player);

/* The frames are interleaved. Each returns how many it moved. */
int32_t sluice_player_write(sluice_player *player, sluice_sample_format format, const void *frames,
                            int32_t frame_count);
int32_t sluice_player_read(sluice_player *player, void *frames, int32_t frame_count);

/* Drops all that is queued. The next frame to be written gets `position`. If that is not 0, the frame is
 * taken to be in the middle of a sound, and is faded in. Any start time is cancelled. */
void sluice_player_flush(sluice_player *player, int64_t position);

/* Drops the frames from `position` on, and lets the sound end there. The next frame to be written gets
 * `position`. */
void sluice_player_truncate(sluice_player *player, int64_t position);

/* An output's sound ends at `position`, so running out of frames there is no underrun. An input stops
 * recording at once, and its last frames can then be read. */
void sluice_player_set_end(sluice_player *player, double position);

/* Returns: false if memory ran out. */
bool sluice_player_set_speed(sluice_player *player, double speed);

/* Brings `status` up to date. `context_frame` is the frame of the AudioContext that will be rendered next. */
void sluice_player_update_status(sluice_player *player, double context_frame);

#endif
