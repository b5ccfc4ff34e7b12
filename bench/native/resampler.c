/* resampler ROUNDS: prints as JSON each contender's noise, its delay, and its time for a frame in each round.
 */
#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "contenders.h"
#include "support/tone.h"

/* The input comes in blocks that make 128 frames each, on average. */
enum { BLOCK_FRAMES = 128, BLOCK_COUNT = 100, SETTLING_FRAMES = 4096, MAX_ROUNDS = 1000 };

#define AMPLITUDE 0.9
#define TURN_NS 5e6

/* Shares of the input's Nyquist frequency. */
static const double TONES[] = {0.05, 0.21, 0.37, 0.53, 0.69, 0.79, 0.85, 0.88, 0.893, 0.9};
#define TONE_COUNT (int)(sizeof TONES / sizeof *TONES)

typedef struct entrant {
  const contender *kind;
  void *state;
  float input[CHANNELS * STRIDE];
  float output[CHANNELS * STRIDE];
  double noise_db;
  double delay_ms; /* The most input that it has held back after a block. */
  double times_ns[MAX_ROUNDS];
} entrant;

static float *sample_at(const entrant *self, float *samples, ptrdiff_t channel, ptrdiff_t frame) {
  return samples + (self->kind->planar ? channel * STRIDE + frame : frame * CHANNELS + channel);
}

/* Returns: the frames made. `most_held` gets the most that were owed after any block. */
static int32_t run(entrant *self, int32_t *most_held) {
  int32_t taken = 0;
  int32_t made = 0;
  *most_held = 0;
  for (int32_t due = BLOCK_FRAMES; due <= BLOCK_COUNT * BLOCK_FRAMES; due += BLOCK_FRAMES) {
    int32_t count = due * FROM_RATE / TO_RATE - taken;
    made += self->kind->process(self->state, sample_at(self, self->input, 0, taken), count,
                                sample_at(self, self->output, 0, made), STRIDE - made);
    taken += count;
    *most_held = due - made > *most_held ? due - made : *most_held;
  }
  return made;
}

static double tone_of(int turn, int channel) {
  return TONES[(turn + channel) % TONE_COUNT] / 2;
}

static void listen(entrant *self) {
  self->noise_db = INFINITY;
  for (int turn = 0; turn < TONE_COUNT; turn++) {
    for (int index = 0; index < CHANNELS * STRIDE; index++) {
      int channel = index % CHANNELS;
      int frame = index / CHANNELS;
      *sample_at(self, self->input, channel, frame) =
          (float)(AMPLITUDE * tone_at(tone_of(turn, channel), frame));
    }
    int32_t held = 0;
    int32_t made = run(self, &held);
    if (turn == 0) {
      self->delay_ms = held * 1e3 / TO_RATE;
    }
    for (int channel = 0; channel < CHANNELS; channel++) {
      tone_fit fit =
          tone_measure(sample_at(self, self->output, channel, 0), self->kind->planar ? 1 : CHANNELS,
                       SETTLING_FRAMES, made, tone_of(turn, channel) * FROM_RATE / TO_RATE);
      self->noise_db = fmin(self->noise_db, decibels(fit.amplitude / fit.residual));
    }
  }
}

static double now_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static double take_turn(entrant *self) {
  double start = now_ns();
  int32_t made = 0;
  for (int32_t held = 0; now_ns() - start < TURN_NS;) {
    made += run(self, &held);
  }
  return (now_ns() - start) / made;
}

static void print(const entrant *self, int rounds) {
  printf("{\"name\": \"%s\", \"noise\": %f, \"delay\": %f, \"times\": [", self->kind->name, self->noise_db,
         self->delay_ms);
  for (int round = 0; round < rounds; round++) {
    printf("%f%s", self->times_ns[round], round + 1 < rounds ? ", " : "]}");
  }
}

int main(int count, char **arguments) {
  static entrant entrants[CONTENDER_COUNT];
  int rounds = count == 2 ? (int)strtol(arguments[1], NULL, 10) : 0;
  if (rounds < 1 || rounds > MAX_ROUNDS) {
    fprintf(stderr, "usage: resampler ROUNDS, from 1 to %d\n", MAX_ROUNDS);
    return EXIT_FAILURE;
  }
  for (int index = 0; index < CONTENDER_COUNT; index++) {
    entrants[index].kind = &CONTENDERS[index];
    entrants[index].state = CONTENDERS[index].open(CONTENDERS[index].quality);
    listen(&entrants[index]);
  }
  for (int round = 0; round < rounds; round++) {
    for (int turn = 0; turn < CONTENDER_COUNT; turn++) {
      entrant *next = &entrants[(round + turn) % CONTENDER_COUNT];
      next->times_ns[round] = take_turn(next);
    }
  }
  for (int index = 0; index < CONTENDER_COUNT; index++) {
    printf(index == 0 ? "[" : ", ");
    print(&entrants[index], rounds);
  }
  printf("]\n");
  return EXIT_SUCCESS;
}
