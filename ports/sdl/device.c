#include "sdl/device.h"

#include <emscripten/emscripten.h>
#include <emscripten/threading.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "sdl/delay.h"
#include "sdl/platform.h"

/* The timer's period while it makes the calls, and while it only watches. */
#define CALLING_TIMER_MS 4
#define WATCHING_TIMER_MS 50

/* A hidden tab's timers fire once a second, so the timer makes up for this much of lateness. */
#define CATCH_UP_MS 1100

#define REOPEN_MS 1000

/* The clock's thread has as much stack as the thread of a stream's data callback. */
#define CLOCK_STACK_BYTES 262144

#define HIGHEST_USUAL_RATE 48000

/* SDL's layouts, by their count of channels. */
static const uint32_t LAYOUTS[SLUICE_MAX_SPEAKER_CHANNELS + 1] = {[1] = SLUICE_LAYOUT_MONO,
                                                                  [2] = SLUICE_LAYOUT_STEREO,
                                                                  [3] = SLUICE_LAYOUT_2_1,
                                                                  [4] = SLUICE_LAYOUT_QUAD,
                                                                  [5] = SLUICE_LAYOUT_QUAD |
                                                                        SLUICE_SPEAKER_LOW_FREQUENCY,
                                                                  [6] = SLUICE_LAYOUT_5_1,
                                                                  [7] = SLUICE_LAYOUT_6_1,
                                                                  [8] = SLUICE_LAYOUT_7_1};

struct sluice_sdl_device {
  sluice_sdl_device_config config;
  sluice_sdl_lock lock;
  sluice_sdl_delay delay;
  _Atomic sluice_result error; /* Why the stream has ended. Its error callback writes this. */
  _Atomic bool is_abandoned;   /* The close has finished, so the timer may free the device. */
  _Atomic bool
      has_clock; /* The timer sets this as it starts the clock's thread, which clears it last of all. */

  /* Written with the lock held. */
  sluice_stream *stream;
  bool is_closed;

  /* Only the timer uses these, or the clock's thread while there is one. */
  bool is_lost;
  double next_call_ms;
  double next_reopen_ms;
  size_t period_bytes;
  void *frames;
};

static bool is_output(const sluice_sdl_device *device) {
  return device->config.direction == SLUICE_OUTPUT;
}

static sluice_callback_result on_data(sluice_stream *stream, void *frames, int32_t frame_count,
                                      void *context) {
  (void)stream;
  (void)frame_count;
  sluice_sdl_device *device = context;
  if (SLUICE_SDL_HAS_THREADS) {
    sluice_sdl_lock_take(&device->lock);
  } else if (!sluice_sdl_lock_try(&device->lock)) {
    return SLUICE_CONTINUE;
  }
  if (!device->is_closed) {
    device->config.on_period(device->config.context, frames);
    sluice_sdl_delay_tune(&device->delay);
  }
  sluice_sdl_lock_release(&device->lock);
  return SLUICE_CONTINUE;
}

static bool on_error(sluice_stream *stream, const sluice_error *error, void *context) {
  (void)stream;
  ((sluice_sdl_device *)context)->error = error->code;
  return true;
}

static sluice_result open_stream(sluice_sdl_device *device, sluice_stream **stream) {
  const sluice_sdl_device_config *asked = &device->config;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.direction = asked->direction;
  config.device_id = asked->device_id;
  config.format = asked->format;
  config.sample_rate = asked->sample_rate;
  config.speaker_mask = LAYOUTS[asked->channel_count];
  config.survives_device_loss = is_output(device);
  config.on_data = asked->on_main_thread ? NULL : on_data;
  config.frames_per_callback = asked->period_frames;
  config.on_error = on_error;
  config.context = device;
  if (SLUICE_SDL_HAS_THREADS) {
    int64_t rate = asked->sample_rate != SLUICE_UNSPECIFIED ? asked->sample_rate : HIGHEST_USUAL_RATE;
    int32_t capacity_ms = is_output(device) ? sluice_sdl_most_delay_ms() : SLUICE_MAX_RENDER_AHEAD_MS;
    config.buffer_capacity_frames = asked->period_frames + (int32_t)(rate * capacity_ms / 1000);
  } else if (is_output(device)) {
    config.performance_mode = SLUICE_PERFORMANCE_LOW_LATENCY; /* The stream then adds no buffer of its own. */
  }
  return sluice_stream_open(&config, stream);
}

static void destroy(sluice_sdl_device *device) {
  sluice_stream_destroy(device->stream);
  sluice_sdl_delay_destroy(&device->delay);
  free(device->frames);
  free(device);
}

/* The functions from here to on_timer() need the lock. */

static void silence_frames(sluice_sdl_device *device) {
  memset(device->frames, device->config.format == SLUICE_SAMPLE_U8 ? 0x80 : 0, device->period_bytes);
}

/* Sluice carries the default output through a loss. The default microphone is opened again, unless it was
 * denied. */
static void handle_error(sluice_sdl_device *device, double now_ms) {
  sluice_stream *stream = NULL;
  if (device->error != SLUICE_ERROR_DISCONNECTED || device->config.device_id != SLUICE_DEFAULT_INPUT_ID) {
    sluice_stream_close(device->stream);
    device->is_lost = true;
    device->config.on_lost(device->config.context);
  } else if (now_ms >= device->next_reopen_ms) {
    device->next_reopen_ms = now_ms + REOPEN_MS;
    sluice_stream_close(device->stream);
    device->error = SLUICE_OK;
    if (open_stream(device, &stream) != SLUICE_OK) {
      device->error = SLUICE_ERROR_DISCONNECTED;
      return;
    }
    sluice_stream_destroy(device->stream);
    device->stream = stream;
    sluice_stream_request_start(stream);
  }
}

/* A device that is only starting is waited for, so that the beginning of the sound is not thrown away. */
static bool is_halted(const sluice_sdl_device *device) {
  sluice_device_state state = sluice_device_get_status().state;
  return state == SLUICE_DEVICE_WAITING_FOR_GESTURE || state == SLUICE_DEVICE_SUSPENDED ||
         state == SLUICE_DEVICE_FAILED || device->error != SLUICE_OK ||
         (!is_output(device) && sluice_stream_get_frames_written(device->stream) == 0);
}

static void call_by_clock(sluice_sdl_device *device, double now_ms) {
  device->delay.last_call_ms = 0; /* A halt is no stall, and must not make the delay grow. */
  if (device->next_call_ms < now_ms - CATCH_UP_MS) {
    device->next_call_ms = now_ms - CATCH_UP_MS;
  }
  while (device->next_call_ms <= now_ms && !device->is_closed) {
    device->next_call_ms += 1000.0 * device->config.period_frames / device->config.sample_rate;
    silence_frames(device);
    device->config.on_period(device->config.context, device->frames);
  }
}

/* A callback may wait for something that needs the main thread, so it stays off that thread during a halt
 * too. This takes the lock itself. */
static void *run_clock(void *context) {
  sluice_sdl_device *device = context;
  for (bool goes_on = true; goes_on;) {
    emscripten_thread_sleep(CALLING_TIMER_MS);
    sluice_sdl_lock_take(&device->lock);
    goes_on = !device->is_closed && is_halted(device);
    if (goes_on) {
      call_by_clock(device, emscripten_get_now());
    }
    sluice_sdl_lock_release(&device->lock);
  }
  device->has_clock = false;
  return NULL;
}

/* Returns: whether the clock has a thread. */
static bool start_clock(sluice_sdl_device *device) {
  if (device->has_clock) {
    return true;
  }
  pthread_t thread = 0;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_attr_setstacksize(&attributes, CLOCK_STACK_BYTES);
  device->has_clock = true;
  bool has_started = pthread_create(&thread, &attributes, run_clock, device) == 0;
  pthread_attr_destroy(&attributes);
  if (!has_started) {
    device->has_clock = false;
  }
  return has_started;
}

static void read_or_write(sluice_sdl_device *device) {
  sluice_stream *stream = device->stream;
  int32_t period = device->config.period_frames;
  int32_t queued = sluice_stream_get_available_frames(stream);
  int32_t movable = is_output(device) ? sluice_stream_get_buffer_size(stream) - queued : queued;
  for (; movable >= period && !device->is_closed; movable -= period) {
    if (is_output(device)) {
      silence_frames(device);
      device->config.on_period(device->config.context, device->frames);
      sluice_stream_write(stream, device->frames, period, 0);
      sluice_sdl_delay_tune(&device->delay);
    } else if (sluice_stream_read(stream, device->frames, period, 0) == period) {
      device->config.on_period(device->config.context, device->frames);
    }
  }
}

static void serve(sluice_sdl_device *device, double now_ms) {
  if (device->error != SLUICE_OK && !device->is_lost) {
    handle_error(device, now_ms);
  }
  if (is_halted(device)) {
    if (!SLUICE_SDL_HAS_THREADS || device->config.on_main_thread || !start_clock(device)) {
      call_by_clock(device, now_ms);
    }
    return;
  }
  device->next_call_ms = now_ms;
  if (device->config.on_main_thread && sluice_device_get_status().state == SLUICE_DEVICE_RUNNING) {
    read_or_write(device);
  }
}

/* Returns: whether the stream has played out its buffer, or has ended in some other way. */
static bool drain(sluice_stream *stream) {
  if (sluice_stream_request_stop(stream) != SLUICE_OK) {
    return true;
  }
  sluice_stream_state state = sluice_stream_get_state(stream);
  return state == SLUICE_STREAM_STOPPED || state == SLUICE_STREAM_DISCONNECTED;
}

static void on_timer(void *context) {
  sluice_sdl_device *device = context;
  if (device->is_abandoned && !device->has_clock && drain(device->stream)) {
    destroy(device);
    return;
  }
  bool is_calling = device->config.on_main_thread || device->has_clock || is_halted(device);
  sluice_sdl_set_timeout(on_timer, is_calling ? CALLING_TIMER_MS : WATCHING_TIMER_MS, device);
  if (!is_calling) {
    device->next_call_ms = emscripten_get_now();
  } else if (sluice_sdl_lock_try(&device->lock)) {
    if (!device->is_closed) {
      serve(device, emscripten_get_now());
    }
    sluice_sdl_lock_release(&device->lock);
  }
}

sluice_sdl_device *sluice_sdl_device_open(const sluice_sdl_device_config *config) {
  size_t period_bytes = (size_t)config->period_frames *
                        (size_t)(config->channel_count * sluice_bytes_per_sample(config->format));
  sluice_sdl_device *device = malloc(sizeof *device);
  void *frames = calloc(1, period_bytes);
  if (device == NULL || frames == NULL) {
    free(device);
    free(frames);
    SDL_SetError("Sluice has no memory for a device with a period of %d frames", config->period_frames);
    return NULL;
  }
  *device = (sluice_sdl_device){.config = *config,
                                .lock = {.mutex = PTHREAD_MUTEX_INITIALIZER},
                                .next_call_ms = emscripten_get_now(),
                                .period_bytes = period_bytes,
                                .frames = frames};
  if (open_stream(device, &device->stream) != SLUICE_OK ||
      (is_output(device) && sluice_sdl_delay_init(&device->delay, device->stream, config->period_frames,
                                                  config->on_main_thread) != SLUICE_OK)) {
    SDL_SetError("Sluice cannot open the device: %s", sluice_last_error()->message);
    destroy(device);
    return NULL;
  }
  device->config.sample_rate = sluice_stream_get_config(device->stream)->sample_rate;
  sluice_stream_request_start(
      device->stream); /* It fails only for a stream that has ended, which on_error() hears of. */
  sluice_sdl_call_soon(on_timer, device);
  return device;
}

void sluice_sdl_device_close(sluice_sdl_device *device) {
  sluice_sdl_lock_take(&device->lock);
  device->is_closed = true;
  sluice_sdl_lock_release_all(&device->lock);
  sluice_sdl_delay_withdraw(&device->delay);
  /* A chosen output is given up at once, since no other can be chosen until then. In the stream's own data
   * callback this fails, and the timer does it. */
  if (device->config.device_id != SLUICE_DEFAULT_OUTPUT_ID ||
      sluice_stream_get_frames_written(device->stream) == 0) {
    sluice_stream_close(device->stream);
  }
  device->is_abandoned = true;
}

int32_t sluice_sdl_device_get_sample_rate(const sluice_sdl_device *device) {
  return device->config.sample_rate;
}

sluice_sdl_lock *sluice_sdl_device_get_lock(sluice_sdl_device *device) {
  return &device->lock;
}
