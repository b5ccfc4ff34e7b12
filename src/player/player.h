/* A stream of the JavaScript package. Its writer is on another thread or behind a message port, so the whole
 * engine lives in the worklet, and every call here comes from that one thread, between blocks.
 *
 * Positions count the frames since the latest flush. */
#ifndef SLUICE_PLAYER_PLAYER_H
#define SLUICE_PLAYER_PLAYER_H

#include "core/mixer.h"
#include "player/live.h"

#define SLUICE_HISTORY_LENGTH 128
#define SLUICE_HISTORY_STEP 384 /* The fewest device frames from one entry to the next. */

/* worklet/shared/status.js has the same order. */
typedef struct sluice_player_status {
  double written;
  double consumed;
  double played;
  double xruns;
  double is_paused;
  double is_sounding;
  double trim;
  double history_count;
  struct {
    double device_frame;
    double played;
  } history[SLUICE_HISTORY_LENGTH]; /* A ring, from which the page works out what is being heard. */
} sluice_player_status;

/* 32-bit words, in the order of CONFIG_FIELDS in worklet/shared/engine.js. They have been checked. */
typedef struct sluice_player_config {
  sluice_direction direction;
  sluice_sample_format format; /* Of an input's frames. An output's come in any. */
  int32_t sample_rate;
  int32_t channel_count;
  sluice_quality quality;
  int32_t capacity;
  int32_t prebuffer_frames;
  int32_t is_live; /* It then holds the queue at the prebuffer's length. */
  int32_t input_port;
  int32_t device_rate;
  int32_t device_channels;
} sluice_player_config;

typedef struct sluice_player {
  sluice_player_status status;
  sluice_voice voice;
  sluice_mixer *mixer;
  sluice_slot *slot;
  sluice_live live; /* Its target is 0 unless the player is live. */
  uint64_t origin;  /* The ring position of the latest flush. */
  double end;       /* The position at which running dry is no underrun, or -1. */
  bool is_paused;
  bool is_buffering;
  double prebuffer; /* These three are in seconds. */
  double waited;    /* With frames, for more. */
  double dry;       /* Since an underrun, with none; or -1. */
  int32_t xruns_seen;
  int32_t device_latency; /* In frames. The history spans at least twice this. */
  float memory[];
} sluice_player;

/* Returns: the player, or NULL if memory or the mixer's slots ran out. */
sluice_player *sluice_player_open(sluice_mixer *mixer, const sluice_player_config *config);

void sluice_player_close(sluice_player *player);

/* Each returns the interleaved frames that it moved. */
int32_t sluice_player_write(sluice_player *player, sluice_sample_format format, const void *frames,
                            int32_t frame_count);
int32_t sluice_player_read(sluice_player *player, void *frames, int32_t frame_count);

/* The next frame to be written gets `position`. Past 0 that is the middle of a sound, which fades in. */
void sluice_player_flush(sluice_player *player, int64_t position);

/* Drops the frames from `position` on, and leaves the earlier ones playing. The next frame to be written
 * gets `position`. */
void sluice_player_truncate(sluice_player *player, int64_t position);

/* An output's sound ends at `position`, so running dry there is no underrun. An input stops recording at
 * once, and its last frames can then be read. */
void sluice_player_set_end(sluice_player *player, double position);

/* Returns: false if memory ran out. */
bool sluice_player_set_speed(sluice_player *player, double speed);

/* Call these before and after each block. The second brings the status up to date; so may a call between
 * blocks. */
void sluice_player_begin_block(sluice_player *player, int32_t frame_count);
void sluice_player_end_block(sluice_player *player, double device_frame);

#endif
