/* A streamer written from the contract alone, which keeps what it is given and notes any violation of the
 * contract. */
#ifndef TESTS_SPY_H
#define TESTS_SPY_H

#include "support/rig.h"

typedef struct spy {
  sluice_streamer streamer;
  void (*edit_format)(sluice_streamer_format *format); /* Optional. */
  void (*in_write)(void);                              /* Optional. */
  bool refuses;
  _Atomic sluice_pace pace;

  _Atomic int references;
  _Atomic int opens;
  _Atomic int closes;
  _Atomic int32_t frames;
  _Atomic bool has_seen_a_breach;
  sluice_streamer_format offer;
  sluice_streamer_format format;
  float samples[RIG_SAMPLES]; /* The first that came. */
} spy;

void spy_init(spy *self);

/* Sets an engine's output to up to two spies. */
sluice_result use_spies(sluice_engine *engine, bool use_device, spy *first, spy *second);

/* Its stereo frames `first` to `end` are the counter, from `counter_frame` on. */
void assert_spied(const spy *self, int32_t first, int32_t end, int64_t counter_frame);

/* Checks that it has been closed and released, and has seen no violation. */
void assert_released(const spy *self);

#endif
