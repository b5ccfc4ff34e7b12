/* A stream for tests. Its data callback plays the counter, or keeps what it records. A hand-driven test may
 * use its fields between advances. */
#ifndef TESTS_RIG_H
#define TESTS_RIG_H

#include <stdatomic.h>

#include "support/client.h"
#include "support/listen.h"
#include "support/test.h"

#define MS INT64_C(1000000)
#define RIG_SAMPLES (1 << 18)

typedef struct test_rig {
  sluice_stream_config config;
  sluice_stream *stream;
  void (*in_callback)(struct test_rig *rig); /* Optional. */
  int64_t stop_at;                           /* The callback that gets this far returns stop. 0 for never. */

  _Atomic int64_t frames; /* Moved by callbacks, rig_write() and rig_read(). */
  _Atomic int calls;
  int32_t smallest;
  int32_t largest;
  bool was_on_audio_thread;
  float samples[RIG_SAMPLES]; /* The start of what has been recorded. */
} test_rig;

/* The default config, with no callback. */
void rig_init(test_rig *rig, sluice_direction direction);

void rig_use_callback(test_rig *rig, sluice_performance_mode mode);

/* Each must succeed. */
void rig_open(test_rig *rig);
void rig_start(test_rig *rig);
void rig_destroy(test_rig *rig);

/* Each moves the next frames with no wait, and returns what the call did. */
int32_t rig_write(test_rig *rig, int32_t frame_count);
int32_t rig_read(test_rig *rig, int32_t frame_count);

/* Stores the counter from frame `first` on, in the format of `config`. */
void make_counter(const sluice_stream_config *config, void *frames, int64_t first, int32_t frame_count);

/* Gives the microphone the stereo counter from frame `first` on. */
void feed_counter(int64_t first, int32_t frame_count);

/* Recorded frames `first` to `end` are the counter, from `counter_frame` on. */
void assert_recorded(const test_rig *rig, int32_t first, int32_t end, int64_t counter_frame);

/* The call gave this error, with these words in its message. */
#define assert_refused(call, expected, words)                                                                \
  do {                                                                                                       \
    assert_equal(call, expected);                                                                            \
    assert_contains(sluice_last_error()->message, words);                                                    \
  } while (0)

#define assert_ok(call) assert_that((call) == SLUICE_OK, "%s: %s", #call, sluice_last_error()->message)

#define assert_state(rig, state) assert_equal(sluice_stream_get_state((rig).stream), SLUICE_STREAM_##state)

#endif
