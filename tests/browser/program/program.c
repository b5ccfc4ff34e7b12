/* Starboard clients for the browser tests, which control them through driver.js. */
#include <emscripten/em_macros.h>
#include <emscripten/stack.h>
#include <malloc.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "sluice/sluice.h"

enum { INT16 = 1, PLANAR = 2, ON_A_PTHREAD = 4, CHATTY = 8, WILD_POINTER = 16 };

typedef struct source {
  int channels;
  int rate;
  int length;
  double hz; /* Channel n plays n + 1 times this. 0 plays the counter, and below 0 is a steady level. */
  int flags;
  int capacity;
  void *buffers[SLUICE_MAX_SPEAKER_CHANNELS];
  int written;
  _Atomic int consumed;
  _Atomic int polls;
  _Atomic bool playing;
  SbAudioSink _Atomic sink;
} source;

/* support/sound.js has the same counter. */
static float sample_at(const source *from, int frame, int channel) {
  if (from->hz == 0) {
    return (float)(1 + frame % 32749) / (channel % 2 == 0 ? 32768.0F : -32768.0F);
  }
  return from->hz < 0 ? 1.0F / 128
                      : (float)(0.25 * sin(2 * M_PI * from->hz * (channel + 1) * frame / from->rate));
}

static void write_frame(source *from, int frame) {
  for (int channel = 0; channel < from->channels; channel++) {
    bool planar = from->flags & PLANAR;
    void *buffer = from->buffers[planar ? channel : 0];
    int index = planar ? frame % from->capacity : frame % from->capacity * from->channels + channel;
    if (from->flags & INT16) {
      ((int16_t *)buffer)[index] = (int16_t)(sample_at(from, frame, channel) * 32768);
    } else {
      ((float *)buffer)[index] = sample_at(from, frame, channel);
    }
  }
}

static void update_status(int *fill, int *offset, bool *playing, bool *ended, void *context) {
  source *from = context;
  from->polls++;
  if (from->flags & CHATTY) {
    usleep(50000);
    (void)puts("Printing waits for the main thread.");
  }
  for (; from->written < from->length && from->written < from->consumed + from->capacity; from->written++) {
    write_frame(from, from->written);
  }
  *fill = from->written - from->consumed;
  *offset = from->consumed % from->capacity;
  *playing = from->playing;
  *ended = from->written == from->length;
}

static void consume(int frames, void *context) {
  ((source *)context)->consumed += frames;
}

static void *create_sink(void *argument) {
  source *from = argument;
  void *beyond_memory = (void *)0x7F000000; /* NOLINT(performance-no-int-to-ptr) */
  from->sink =
      SbAudioSinkCreate(from->channels, from->rate, from->flags & INT16 ? 0 : 1, from->flags & PLANAR ? 1 : 0,
                        from->flags & WILD_POINTER ? &beyond_memory : from->buffers, from->capacity,
                        update_status, consume, from);
  return NULL;
}

static void *destroy_sink(void *argument) {
  source *from = argument;
  SbAudioSinkDestroy(from->sink);
  for (int channel = 0; channel < from->channels; channel++) {
    free(from->buffers[channel]);
  }
  from->sink = kSbAudioSinkInvalid;
  return NULL;
}

static void call(void *(*function)(void *), source *from) {
  pthread_t thread;
  if (from->flags & ON_A_PTHREAD) {
    pthread_create(&thread, NULL, function, from);
    pthread_detach(thread);
  } else {
    function(from);
  }
}

EMSCRIPTEN_KEEPALIVE source *source_open(int channels, int rate, int length, double hz, int flags,
                                         bool playing, int ring_ms) {
  source *from = malloc(sizeof *from);
  *from = (source){channels, rate, length, hz, flags, .capacity = rate * ring_ms / 1000, .playing = playing};
  for (int index = 0; index < (flags & PLANAR ? channels : 1); index++) {
    from->buffers[index] =
        calloc((size_t)from->capacity * (flags & PLANAR ? 1 : (size_t)channels), sizeof(float));
  }
  call(create_sink, from);
  return from;
}

EMSCRIPTEN_KEEPALIVE void source_close(source *from) {
  call(destroy_sink, from);
}

EMSCRIPTEN_KEEPALIVE void source_free(source *from) {
  source_close(from);
  free(from);
}

EMSCRIPTEN_KEEPALIVE void source_set_playing(source *from, bool playing) {
  from->playing = playing;
}

/* Returns: JSON, which lasts until the next call. */
EMSCRIPTEN_KEEPALIVE const char *source_describe(source *from) {
  static char text[512];
  sluice_device_status device = sluice_device_get_status();
  (void)snprintf(
      text, sizeof text,
      "{\"open\":%d,\"consumed\":%d,\"polls\":%d,\"underruns\":%d,\"state\":%d,\"latencyFrames\":%d}",
      SbAudioSinkIsValid(from->sink), from->consumed, from->polls,
      sluice_starboard_get_underrun_count(from->sink), device.state, device.latency_frames);
  return text;
}

EMSCRIPTEN_KEEPALIVE const char *source_error(source *from) {
  static sluice_error error;
  error = sluice_starboard_get_error(from->sink);
  return error.message;
}

static _Atomic int churned = -1; /* Until the thread has started. */
static _Atomic bool churn_released;
static int churn_rounds;

static void *churn(void *unused) {
  churned = 0;
  while (!churn_released) {
    usleep(1000);
  }
  for (; churned < churn_rounds; churned++) {
    source_free(source_open(1, 48000, 0, 0, 0, false, 100));
  }
  return unused;
}

EMSCRIPTEN_KEEPALIVE void churn_start(int rounds) {
  pthread_t thread;
  churn_rounds = rounds;
  pthread_create(&thread, NULL, churn, NULL);
  pthread_detach(thread);
}

EMSCRIPTEN_KEEPALIVE void churn_release(void) {
  churn_released = true;
}

EMSCRIPTEN_KEEPALIVE int churn_count(void) {
  return churned;
}

EMSCRIPTEN_KEEPALIVE void *take_memory(size_t size) {
  return malloc(size);
}

EMSCRIPTEN_KEEPALIVE int memory_in_use(void) {
  return (int)mallinfo().uordblks;
}

EMSCRIPTEN_KEEPALIVE int stack_free(void) {
  return (int)emscripten_stack_get_free();
}
