/* Streams for the browser tests, which driver.js controls. */
#include <emscripten/console.h>
#include <emscripten/emscripten.h>
#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#include "base/system.h"
#include "sluice/sluice.h"

enum { CHUNK_FRAMES = 480, ROOMY_FRAMES = 24000, RECORDED_SAMPLES = 1 << 20 };

/* These two are in the order of driver.js. */
typedef enum driver { BY_PAGE, BY_CALLBACK, BY_THREAD, BY_TUNED_THREAD } driver;
typedef enum action {
  NOTHING,
  READ_CLOCKS,
  TRAP,
  PRINT,
  SLEEP,
  GROW_HEAP,
  CALL_JAVASCRIPT,
  WRITE_FILE
} action;

typedef struct subject {
  sluice_stream *stream;
  sluice_stream_config config;
  sluice_latency_tuner *tuner;
  driver driver;
  action action;
  int32_t length;
  int32_t hz; /* 0 for the counter. */
  _Atomic int32_t frames;
  _Atomic int32_t stall_ms; /* The writer sleeps this long, once. */
  _Atomic bool on_audio_thread;
  _Atomic double clocks_ms[4];
  char callback_log[8];
  _Atomic int callback_log_length;
  float recorded[]; /* RECORDED_SAMPLES, or fewer for an output with a callback. */
} subject;

static void make(const subject *self, void *frames, int32_t frame_count) {
  char *to = frames;
  for (int32_t frame = self->frames; frame < self->frames + frame_count; frame++) {
    double sample = self->hz == 0
                        ? (1 + frame % 32749) / 32768.0
                        : 0.25 * sin(6.283185307179586 * self->hz * frame / self->config.sample_rate);
    for (int32_t channel = 0; channel < self->config.channel_count; channel++) {
      float value = frame >= self->length ? 0 : (float)(channel == 1 && self->hz == 0 ? -sample : sample);
      sluice_convert_samples(SLUICE_SAMPLE_F32, &value, self->config.format, to, 1);
      to += sluice_bytes_per_sample(self->config.format);
    }
  }
}

static void keep(subject *self, const void *frames, int32_t frame_count) {
  int32_t channels = self->config.channel_count;
  if ((self->frames + frame_count) * channels <= RECORDED_SAMPLES) {
    sluice_convert_samples(self->config.format, frames, SLUICE_SAMPLE_F32,
                           self->recorded + (ptrdiff_t)self->frames * channels, frame_count * channels);
    self->frames += frame_count;
  }
}

static double clock_ms(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

/* A recursive mutex needs the thread to have an identity. */
static bool locks_work(void) {
  pthread_mutexattr_t attributes;
  pthread_mutex_t mutex;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
  pthread_mutex_init(&mutex, &attributes);
  int failures = pthread_mutex_lock(&mutex) + pthread_mutex_trylock(&mutex);
  for (int depth = 0; depth < 2; depth++) {
    failures += pthread_mutex_unlock(&mutex);
  }
  return failures == 0 && pthread_mutex_unlock(&mutex) != 0;
}

/* The compiler turns each printf() here into a different function. */
static void print_in_every_way(void) {
  static const char flood[40000] = "";
  printf("plain\n");
  printf("integer %d\n", 1);
  printf("float %.1f\n", 2.5);
  printf("long %.1Lf\n", 3.5L);
  (void)fputs("pie", stdout);
  (void)fputc('c', stdout);
  (void)putc('e', stdout);
  (void)fwrite("s \xC3\xA9", 2, 2, stdout);
  putchar('\n');
  (void)fflush(stdout);
  (void)fprintf(stderr, "error %d\n", 4);
  errno = EINVAL;
  perror("reason");
  (void)fflush(NULL);
  (void)write(STDOUT_FILENO, "descriptor\n", 11);
  emscripten_console_log("log");
  emscripten_console_warn("warning");
  (void)fwrite(flood, 1, sizeof flood, stdout);
  emscripten_console_error("after the flood");
}

/* So that any other thread that needs either lock would wait for ever. */
EMSCRIPTEN_KEEPALIVE void lock_stdio(void) {
  flockfile(stdout);
  flockfile(stderr);
}

static void do_action(subject *self) {
  static void *(*volatile const copy)(void *, const void *, size_t) = memcpy;
  static void *volatile taken;
  struct timeval wall;
  switch (self->action) {
  case READ_CLOCKS:
    gettimeofday(&wall, NULL);
    self->clocks_ms[0] = clock_ms(CLOCK_MONOTONIC);
    self->clocks_ms[1] = emscripten_get_now();
    self->clocks_ms[2] = (double)wall.tv_sec * 1e3 + (double)wall.tv_usec / 1e3;
    self->clocks_ms[3] = 1e3 * (double)time(NULL);
    self->recorded[2000] = locks_work() ? 7 : 0;
    copy(self->recorded, self->recorded + 2000, 4000); /* Old releases do this in JavaScript. */
    break;
  case TRAP:
    __builtin_trap();
  case PRINT:
    if (self->frames == 0) {
      print_in_every_way();
    }
    break;
  case WRITE_FILE:
    (void)write(STDERR_FILENO + 1, "", 1);
    break;
  case SLEEP:
    usleep(5000);
    break;
  case GROW_HEAP:
    taken = malloc(1 << 29);
    break;
  case CALL_JAVASCRIPT:
    emscripten_run_script("0");
    break;
  default:
    (void)taken;
  }
}

static sluice_callback_result on_data(sluice_stream *stream, void *frames, int32_t frame_count,
                                      void *context) {
  subject *self = context;
  (void)stream;
  self->on_audio_thread = sluice_on_audio_thread;
  if (self->config.direction == SLUICE_INPUT) {
    keep(self, frames, frame_count);
    return SLUICE_CONTINUE;
  }
  do_action(self);
  make(self, frames, frame_count);
  self->frames += frame_count;
  return self->length == 0 || self->frames < self->length ? SLUICE_CONTINUE : SLUICE_STOP;
}

/* It prints and allocates, which shows that no lock was left held. */
static void note(subject *self, char letter) {
  printf("error callback %c\n", letter);
  free(strdup(self->callback_log));
  self->callback_log[self->callback_log_length++] = (char)(sluice_may_wait() ? letter : '?');
}

static bool on_error(sluice_stream *stream, const sluice_error *error, void *context) {
  (void)error;
  note(context, sluice_stream_get_state(stream) == SLUICE_STREAM_DISCONNECTED ? 'E' : '?');
  return false;
}

static void on_closing(sluice_stream *stream, const sluice_error *error, void *context) {
  (void)error;
  note(context, sluice_stream_get_state(stream) == SLUICE_STREAM_CLOSED ? 'A' : 'B');
}

static void *write_all(void *context) {
  subject *self = context;
  for (int32_t count = 0; count >= 0 && self->frames < self->length; self->frames += count) {
    int32_t stall_ms = atomic_exchange(&self->stall_ms, 0);
    /* A refill in small pieces would run dry again if it met the device in the middle of a burst. */
    int32_t most = stall_ms > 0 ? ROOMY_FRAMES : CHUNK_FRAMES;
    count = self->length - self->frames < most ? self->length - self->frames : most;
    make(self, self->recorded, count);
    usleep(1000 * (unsigned)stall_ms);
    if (self->tuner != NULL) {
      sluice_latency_tuner_tune(self->tuner);
    }
    count = sluice_stream_write(self->stream, self->recorded, count, SLUICE_DEFAULT_TIMEOUT_NS);
  }
  sluice_latency_tuner_destroy(self->tuner);
  sluice_stream_stop(self->stream, SLUICE_DEFAULT_TIMEOUT_NS);
  return NULL;
}

static void *read_all(void *context) {
  subject *self = context;
  float chunk[2 * CHUNK_FRAMES];
  for (int32_t count = 0; count >= 0;
       count = sluice_stream_read(self->stream, chunk, CHUNK_FRAMES, SLUICE_DEFAULT_TIMEOUT_NS)) {
    keep(self, chunk, count);
  }
  return NULL;
}

EMSCRIPTEN_KEEPALIVE subject *stream_open(int direction, int mode, int format, int rate, int channels,
                                          int capacity, int device_id, int preset, int by, int what,
                                          int length, int hz, int usage, bool survives_device_loss) {
  size_t samples = direction == SLUICE_OUTPUT && by == BY_CALLBACK ? 4096 : RECORDED_SAMPLES;
  subject *self = calloc(1, sizeof *self + samples * sizeof(float));
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.direction = (sluice_direction)direction;
  config.performance_mode = (sluice_performance_mode)mode;
  config.format = (sluice_sample_format)format;
  config.sample_rate = rate;
  config.channel_count = channels;
  config.buffer_capacity_frames = capacity;
  config.device_id = device_id;
  config.input_preset = (sluice_input_preset)preset;
  config.usage = (sluice_usage)usage;
  config.survives_device_loss = survives_device_loss;
  config.show_starting = true;
  config.on_data = by == BY_CALLBACK ? on_data : NULL;
  config.on_error = on_error;
  config.on_error_before_close = config.on_error_after_close = by == BY_CALLBACK ? on_closing : NULL;
  config.context = self;
  if (sluice_stream_open(&config, &self->stream) != SLUICE_OK) {
    free(self);
    return NULL;
  }
  self->config = *sluice_stream_get_config(self->stream);
  self->driver = (driver)by;
  self->action = (action)what;
  self->length = length;
  self->hz = hz;
  if (by == BY_TUNED_THREAD) {
    sluice_latency_tuner_create(self->stream, SLUICE_UNSPECIFIED, &self->tuner);
    sluice_latency_tuner_set_minimum(self->tuner, ROOMY_FRAMES); /* Only a stall runs it dry. */
    sluice_latency_tuner_request_reset(self->tuner);
    sluice_latency_tuner_tune(self->tuner);
  }
  return self;
}

EMSCRIPTEN_KEEPALIVE void stream_free(subject *self) {
  sluice_stream_destroy(self->stream);
  free(self);
}

EMSCRIPTEN_KEEPALIVE int stream_read(subject *self) {
  static float chunk[2 * 48000];
  int32_t count = sluice_stream_read(self->stream, chunk, 48000, 0);
  keep(self, chunk, count > 0 ? count : 0);
  return count;
}

EMSCRIPTEN_KEEPALIVE int stream_write(subject *self, int frame_count) {
  make(self, self->recorded, frame_count);
  int32_t count = sluice_stream_write(self->stream, self->recorded, frame_count, SLUICE_DEFAULT_TIMEOUT_NS);
  self->frames += count;
  return count;
}

/* Makes a blocking request, or closes. The first start launches the stream's thread, if it has one. */
EMSCRIPTEN_KEEPALIVE int stream_request(subject *self, int which) {
  static sluice_result (*const REQUESTS[])(sluice_stream *, int64_t) = {
      sluice_stream_start, sluice_stream_pause, sluice_stream_flush, sluice_stream_stop};
  if (which == 4) {
    return sluice_stream_close(self->stream);
  }
  if (self->driver >= BY_THREAD && sluice_stream_get_state(self->stream) == SLUICE_STREAM_OPEN) {
    pthread_t thread;
    if (self->config.direction == SLUICE_OUTPUT) {
      stream_write(self, ROOMY_FRAMES);
    }
    pthread_create(&thread, NULL, self->config.direction == SLUICE_OUTPUT ? write_all : read_all, self);
    pthread_detach(thread);
  }
  return REQUESTS[which](self->stream, SLUICE_DEFAULT_TIMEOUT_NS);
}

EMSCRIPTEN_KEEPALIVE int stream_set_speed(subject *self, double speed) {
  return sluice_stream_set_speed(self->stream, speed);
}

EMSCRIPTEN_KEEPALIVE void stream_stall(subject *self, int milliseconds) {
  self->stall_ms = milliseconds;
}

EMSCRIPTEN_KEEPALIVE const char *stream_describe(subject *self) {
  static char text[600];
  const sluice_stream *stream = self->stream;
  double latency_ms = -1;
  sluice_stream_get_latency_ms(stream, &latency_ms);
  double now_ms = emscripten_get_now();
  double wall_ms = clock_ms(CLOCK_REALTIME);
  (void)snprintf(
      text, sizeof text,
      "{\"state\":%d,\"code\":%d,\"rate\":%d,\"channels\":%d,\"frames\":%d,\"written\":%lld,\"read\":%lld,"
      "\"xruns\":%d,\"burst\":%d,\"size\":%d,\"latencyMs\":%f,\"onAudioThread\":%d,\"callbackLog\":\"%s\","
      "\"clockAgesMs\":[%f,%f,%f,%f],\"copied\":%d}",
      sluice_stream_get_state(stream), sluice_stream_get_error(stream)->code, self->config.sample_rate,
      self->config.channel_count, self->frames, (long long)sluice_stream_get_frames_written(stream),
      (long long)sluice_stream_get_frames_read(stream), sluice_stream_get_xrun_count(stream),
      sluice_stream_get_frames_per_burst(stream), sluice_stream_get_buffer_size(stream), latency_ms,
      self->on_audio_thread, self->callback_log, now_ms - self->clocks_ms[0], now_ms - self->clocks_ms[1],
      wall_ms - self->clocks_ms[2], wall_ms - self->clocks_ms[3], self->recorded[0] == 7);
  return text;
}

EMSCRIPTEN_KEEPALIVE const char *stream_error(const subject *self) {
  return self != NULL ? sluice_stream_get_error(self->stream)->message : sluice_last_error()->message;
}

EMSCRIPTEN_KEEPALIVE const float *stream_recording(const subject *self) {
  return self->recorded;
}

/* A line for each: its id, its direction and its name. */
EMSCRIPTEN_KEEPALIVE const char *list_devices(void) {
  static char text[4096];
  sluice_device_info devices[16];
  int32_t count = sluice_device_list(devices, 16);
  for (int index = 0, used = 0; index < count && index < 16; index++) {
    used += snprintf(text + used, sizeof text - (size_t)used, "%d\t%d\t%s\n", devices[index].id,
                     devices[index].direction, devices[index].name);
  }
  return text;
}
