/* A Starboard client for tests. It fills its ring from its status callback, and overwrites each frame that is
 * reported consumed, so that a late read shows in the output. A test with a hand-driven device may use its
 * fields between advances. */
#ifndef TESTS_CLIENT_H
#define TESTS_CLIENT_H

#include <stdatomic.h>

#include "sluice/sluice.h"

#define ENDLESS INT64_MAX

typedef struct source_status {
  int fill;
  int offset;
  bool playing;
  bool ended;
} source_status;

typedef struct test_client {
  sluice_starboard_config config;
  float (*signal)(const struct test_client *client, int64_t frame, int channel);
  void (*edit_status)(struct test_client *client, source_status *status); /* Optional. */
  double frequency;                                                       /* For tone_signal(). */
  int64_t length; /* The frames that it has to give so far. */
  int keep;       /* The most that it keeps in the ring, if not 0. */
  bool playing;
  bool ends; /* It reports the end of the stream once all of `length` is in the ring. */
  bool pads; /* It behaves as Cobalt's player does when it is paused, short of frames, or at the end. */

  SbAudioSink sink;
  void *buffers[SLUICE_MAX_SPEAKER_CHANNELS];
  int64_t written;
  _Atomic int64_t consumed;
  _Atomic int64_t padding_consumed;
  _Atomic int status_calls;
  _Atomic int consume_calls;
  _Atomic int error_calls;
  int largest_step;
  int64_t consumed_at_us;
  bool capability_changed;
  char error_message[SLUICE_MESSAGE_SIZE];
  _Atomic bool in_callback;
  const char *_Atomic breach; /* How the sink broke the contract. */
} test_client;

/* The counter, which most tests play. It differs in every frame for 30,000 frames, is never 0, and is exact
 * in 16 bits, so the output shows which frame was played. */
float counter_at(int64_t frame, int channel);

float counter_signal(const test_client *client, int64_t frame, int channel);
float tone_signal(const test_client *client, int64_t frame, int channel);
float level_signal(const test_client *client, int64_t frame, int channel); /* Always 0.5. */

/* An endless, playing counter, with the default config and a ring of 5,000 frames. */
void client_init(test_client *client);

/* Allocates a ring of exactly the configured size. */
void client_allocate(test_client *client);

/* Creates the sink, over the same ring if there is one. It must succeed. */
void client_open(test_client *client);

/* Destroys the sink, frees the ring, and fails the test if the sink broke the contract. */
void client_close(test_client *client);

/* The callbacks, for SbAudioSinkCreate(). */
void client_status(int *fill, int *offset, bool *playing, bool *ended, void *context);
void client_consume(int frames, void *context);

#endif
