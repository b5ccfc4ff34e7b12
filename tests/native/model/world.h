/* What the actors of the model-based random test share. An actor exercises one part of the API.
 *
 * Each round has two phases. In each step of the stress phase, several threads let their actors make random
 * calls while the device plays, and perhaps stops, fails or changes. An actor can then only check that each
 * result is possible. In the recovery phase, one thread restores the device and plays on until every actor is
 * in a steady state. The next block is then known exactly, and is checked sample by sample. */
#ifndef TESTS_MODEL_WORLD_H
#define TESTS_MODEL_WORLD_H

#include "support/random.h"
#include "support/rig.h"

enum {
  RATE = 48000,
  CHANNEL_COUNT = 8,  /* The device's channels. Each actor that plays has one to itself. */
  BLOCK_FRAMES = 128, /* The recovery phase plays this many frames at a time. */
  WORKER_COUNT = 3
};

#define SHORT_TIMEOUT_NS 50000

/* Written by the thread that drives the device, between steps. */
typedef struct world_state {
  _Atomic bool is_stress_phase;
  /* In this round the device may change its format, and the engine may leave it. The sound goes unchecked
   * until the recovery phase. */
  bool may_change_format;
  bool may_be_suspended; /* The device may be suspended at some time in this step, */
  bool may_be_failed;    /* or failed. */
  bool fails_now;
  int32_t plugged_ids[2]; /* By direction. */
  int32_t unplugging_id;  /* 0 for none. */

  /* Only for the recovery phase. */
  int block_number;
  int32_t latency_frames;
  int64_t frames_played; /* The microphone hears the counter, in step with this. */
  float block[BLOCK_FRAMES][CHANNEL_COUNT];
} world_state;

extern world_state world;

/* The first member of each actor. */
typedef struct actor {
  /* In each step of a stress phase, on the actor's own thread. */
  void (*act)(void *self, rng *random);
  /* Optional: before each block of a recovery phase. Returns: whether it is in a steady state. */
  bool (*recover)(void *self);
  /* Optional: after the last block. */
  void (*check)(void *self);
  void (*destroy_actor)(void *self);
} actor;

actor *baker_create(void);
actor *contention_create(int channel); /* It may act on every thread at once. */
actor *outputs_create(void);
actor *player_create(int channel);
actor *recorder_create(void);
actor *sink_create(int channel);

/* Makes a random call on the contended streams, from a data callback. */
void contend_from_callback(rng *random);

static inline bool one_in(rng *random, int32_t odds) {
  return rng_between(random, 1, odds) == 1;
}

#define pick(random, array) ((array)[rng_between(random, 0, COUNT_OF(array) - 1)])

static inline bool is_silent(int channel) {
  bool silent = true;
  for (int frame = 0; frame < BLOCK_FRAMES; frame++) {
    silent = silent && world.block[frame][channel] == 0;
  }
  return silent;
}

#endif
