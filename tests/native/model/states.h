/* A stream, and the states that docs/streams.md allows it to be in by now. Each result narrows them down, and
 * one that none of them explains fails the test. */
#ifndef TESTS_MODEL_STATES_H
#define TESTS_MODEL_STATES_H

#include "model/world.h"

typedef enum request { START, PAUSE, FLUSH, STOP, RELEASE, CLOSE } request;

/* The first member of an actor with one stream, and the context of its callbacks. */
typedef struct modelled_stream {
  actor actor;
  sluice_stream *stream; /* NULL between one stream and the next. */
  sluice_stream_config config;
  uint32_t possible; /* A bit for each state. */
  bool may_be_lost;
  bool must_be_lost;
  bool may_stop_itself;
  bool was_ended; /* By a release or a close of the actor's. */
  _Atomic bool should_stop_itself;
  _Atomic int errors_reported;
  int64_t frames_read; /* As of the latest check. */
  int64_t frames_written;
} modelled_stream;

/* The default config, with random choices of all that is common to both directions. */
sluice_stream_config choose_config(rng *random, sluice_direction direction, sluice_data_func on_data);

/* Returns: false if it was refused, for a reason that the world explains. */
bool model_open(modelled_stream *self, const sluice_stream_config *config);
void model_destroy(modelled_stream *self);

/* At the start of each step. */
void model_note_device_events(modelled_stream *self);

/* Returns: whether it was granted. */
bool model_request(modelled_stream *self, request which);

/* Makes a random request or a short wait, or has the data callback stop the stream.
 * Returns: the request if it was granted, or else -1. */
int model_make_random_request(modelled_stream *self, rng *random);

/* The result of a read or a write. */
void model_check_transfer(modelled_stream *self, int32_t result);

/* Checks the state and the counts. */
sluice_stream_state model_check_state(modelled_stream *self);

/* In a recovery phase. Returns: whether its state will now last. */
bool model_is_steady(modelled_stream *self);

/* What its data callback should return. */
sluice_callback_result model_callback_result(modelled_stream *self);

#endif
