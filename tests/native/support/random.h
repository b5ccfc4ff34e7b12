/* Seeded random numbers. SLUICE_SEED in the environment picks another seed than 1. */
#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include <stdint.h>

typedef struct rng {
  uint64_t state;
} rng;

/* Generators with different `stream` numbers are independent. */
rng rng_create(int stream);

/* From `low` to `high`, both included. */
int32_t rng_between(rng *generator, int32_t low, int32_t high);

/* Mostly small, now and then up to `most`, and never 0: sizes for splitting work. */
int32_t rng_block(rng *generator, int32_t most);

/* White noise in -1..1. */
void rng_noise(rng *generator, float *samples, int32_t count);

#endif
