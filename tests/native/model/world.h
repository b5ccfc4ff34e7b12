/* What the actors of the random test share.
 *
 * A round is a storm and then a calm. In each step of a storm, several threads let their actors make random
 * calls while the device plays, and perhaps stops, fails or changes. An actor can then only tell what is
 * possible. In the calm one thread mends the device and plays on until every actor has settled. All that
 * happens in the next stride is then known exactly. */
#ifndef TESTS_MODEL_WORLD_H
#define TESTS_MODEL_WORLD_H

#include "support/random.h"
#include "support/rig.h"

enum {
  RATE = 48000,
  LANE_COUNT = 8, /* The device's channels. Each actor that plays has one to itself. */
  STRIDE = 128,   /* A calm passes so many frames at a time. */
  WORKER_COUNT = 3
};

#define MOMENT_NS 50000 /* A time-out. */

/* Written by the thread that drives the device, between steps. */
typedef struct world_state {
  _Atomic bool is_stormy;
  /* In this round the device may change its format, and the engine may leave it. The sound goes unchecked
   * until the calm. */
  bool is_rough;
  bool may_be_held;   /* The device may be suspended at some time in this step, */
  bool may_be_failed; /* or failed. */
  bool fails_now;
  int32_t plugged_ids[2]; /* By direction. */
  int32_t unplugging_id;  /* 0 for none. */

  /* Only for the calm. */
  int stride_number;
  int32_t latency_frames;
  int64_t frames_played; /* The microphone hears the counter, in step with this. */
  float stride[STRIDE][LANE_COUNT];
} world_state;

extern world_state world;

/* The first member of each actor. */
typedef struct actor {
  /* In each step of a storm, on the actor's own thread. */
  void (*act)(void *self, rng *random);
  /* Optional: before each stride of a calm. Returns: whether it has settled. */
  bool (*settle)(void *self);
  /* Optional: after the last stride. */
  void (*check)(void *self);
  void (*retire)(void *self);
} actor;

actor *baker_create(void);
actor *brawler_create(int lane); /* It may act on every thread at once. */
actor *outputs_create(void);
actor *player_create(int lane);
actor *recorder_create(void);
actor *sink_create(int lane);

/* Makes a random call on the brawler's streams, from a data callback. */
void brawl_from_callback(rng *random);

static inline bool one_in(rng *random, int32_t odds) {
  return rng_between(random, 1, odds) == 1;
}

#define pick(random, array) ((array)[rng_between(random, 0, COUNT_OF(array) - 1)])

static inline bool is_silent(int lane) {
  bool silent = true;
  for (int frame = 0; frame < STRIDE; frame++) {
    silent = silent && world.stride[frame][lane] == 0;
  }
  return silent;
}

#endif
