/* The null device, which makes no sound. Either its own clock thread renders in real time, or a test advances
 * it by hand. */
#include "sluice/null_device.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/arith.h"
#include "base/error.h"
#include "base/system.h"
#include "device/device.h"
#include "device/endpoints.h"
#include "device/recording.h"
#include "sluice/format.h"

#define MAX_BLOCK_FRAMES 16384
#define DEFAULT_BLOCK_FRAMES 128
#define DEFAULT_CONFIG                                                                                       \
  { .sample_rate = 48000, .channel_count = 2, .block_frames = DEFAULT_BLOCK_FRAMES, .input_channel_count = 2 }

/* A clock that is further behind than this was stopped, as by a debugger, and does not try to catch up. */
#define MAX_LATENESS_NS (500 * SLUICE_NS_PER_MS)

static float default_block[2 * DEFAULT_BLOCK_FRAMES];

/* The clock thread takes no lock: it is halted before anything that it reads is changed. */
static struct {
  pthread_mutex_t lock;
  sluice_null_device_config config;
  float *block;
  sluice_recording *recording; /* This and `feed` are NULL until the device is configured. */
  sluice_recording *feed;      /* What the microphones will capture. */
  int32_t output_id;
  /* A bit for each port. Only this field may change while the clock thread runs. */
  _Atomic uint32_t open_inputs;
  const sluice_device_client *client;
  bool is_started;
  sluice_device_state health; /* Running, suspended or failed: the state that it has while it is started. */
  bool has_clock_thread;
  pthread_t thread;
  sluice_signal halt; /* Not 0 when the thread should end. */
} null = {.lock = PTHREAD_MUTEX_INITIALIZER,
          .config = DEFAULT_CONFIG,
          .block = default_block,
          .output_id = SLUICE_DEFAULT_OUTPUT_ID,
          .health = SLUICE_DEVICE_RUNNING};

static void capture(int32_t frame_count) {
  sluice_planes planes = {null.block, null.config.block_frames, null.config.input_channel_count};
  planes_clear(planes, frame_count);
  if (null.feed != NULL) {
    sluice_recording_take(null.feed, planes.samples, (sluice_spacing){1, planes.stride}, frame_count);
  }
  uint32_t open_inputs = atomic_load(&null.open_inputs);
  for (int32_t port = 0; null.client != NULL && port < SLUICE_MAX_INPUTS; port++) {
    if (open_inputs >> port & 1) {
      sluice_device_capture(null.client, port, planes, frame_count, null.config.sample_rate);
    }
  }
}

static void render(int32_t frame_count) {
  capture(frame_count);
  sluice_planes planes = {null.block, null.config.block_frames, null.config.channel_count};
  if (null.client != NULL) {
    sluice_device_render(sluice_default_device(), null.client, planes, frame_count, null.config.sample_rate);
  } else {
    planes_clear(planes, frame_count);
  }
  if (null.recording != NULL) {
    sluice_recording_add(null.recording, planes.samples, (sluice_spacing){1, planes.stride}, frame_count);
  }
}

static void *run_clock(void *unused) {
  (void)unused;
  const int32_t rate = null.config.sample_rate;
  const int64_t block_ns = rescale(null.config.block_frames, rate, SLUICE_NS_PER_SECOND);
  int64_t origin_ns = sluice_now_ns();
  int64_t last_ns = origin_ns;
  int64_t frames = 0;
  while (atomic_load(&null.halt) == 0) {
    /* After a delay it catches up at twice real time at most, since one long burst would empty the streams'
     * rings. */
    int64_t due_ns = origin_ns + rescale(frames, rate, SLUICE_NS_PER_SECOND);
    int64_t now_ns = sluice_now_ns();
    int64_t wait_ns = max_i64(due_ns, block_ns < SLUICE_NS_PER_MS ? 0 : last_ns + block_ns / 2) - now_ns;
    if (wait_ns > 0) {
      sluice_signal_wait(&null.halt, 0, wait_ns);
      continue;
    }
    if (now_ns - due_ns > MAX_LATENESS_NS) {
      origin_ns += now_ns - due_ns;
    }
    render(null.config.block_frames);
    frames += null.config.block_frames;
    last_ns = now_ns;
  }
  return NULL;
}

static void halt_clock(void) {
  if (null.has_clock_thread) {
    sluice_signal_raise(&null.halt);
    pthread_join(null.thread, NULL);
    atomic_store(&null.halt, 0);
    null.has_clock_thread = false;
  }
}

static void report(sluice_device_state state, const char *failure) {
  sluice_device_status status = {.state = state,
                                 .sample_rate = null.config.sample_rate,
                                 .channel_count = null.config.channel_count,
                                 .burst_frames = null.config.block_frames,
                                 .latency_frames = null.config.latency_frames,
                                 .output_id = null.output_id};
  if (failure != NULL) {
    status.error.code = SLUICE_ERROR_DISCONNECTED;
    (void)snprintf(status.error.message, sizeof status.error.message, "%s", failure);
  }
  sluice_device_report(sluice_default_device(), null.client, &status, null.config.hand_driven);
}

/* Starts or halts the clock thread to match the fields above, and reports the outcome.
 * A hand-driven device never idles, so that a test hears what follows the last stream. */
static void apply(const char *failure) {
  sluice_device_state state = null.is_started || null.config.hand_driven ? null.health : SLUICE_DEVICE_IDLE;
  if (state != SLUICE_DEVICE_RUNNING || null.config.hand_driven) {
    halt_clock();
  } else if (!null.has_clock_thread) {
    null.has_clock_thread = pthread_create(&null.thread, NULL, run_clock, NULL) == 0;
    if (!null.has_clock_thread) {
      state = SLUICE_DEVICE_FAILED;
      failure = "the null device could not start its thread";
    }
  }
  report(state, failure);
}

static void prepare(void) {
  pthread_mutex_lock(&null.lock);
  apply(NULL);
  pthread_mutex_unlock(&null.lock);
}

static sluice_result start(const sluice_device_client *client) {
  pthread_mutex_lock(&null.lock);
  if (null.client == NULL) {
    null.client = client;
  }
  null.is_started = true;
  sluice_error earlier = sluice_device_read(sluice_default_device()).status.error;
  apply(null.health == SLUICE_DEVICE_FAILED ? earlier.message : NULL);
  pthread_mutex_unlock(&null.lock);
  return SLUICE_OK;
}

static void stop(void) {
  pthread_mutex_lock(&null.lock);
  null.is_started = false;
  apply(NULL);
  pthread_mutex_unlock(&null.lock);
}

static void apply_requests(void) {
  static const sluice_error GRANTED = {SLUICE_OK, ""};
  static const sluice_error DENIED = {SLUICE_ERROR_UNAVAILABLE, "the null device denies its microphone"};
  pthread_mutex_lock(&null.lock);
  sluice_endpoint_requests requests = sluice_endpoints_get_requests();
  for (int32_t port = 0; port < SLUICE_MAX_INPUTS; port++) {
    sluice_endpoints_report_input(port, requests.inputs[port].serial, 0,
                                  null.config.deny_input ? &DENIED : &GRANTED);
  }
  atomic_store(&null.open_inputs, requests.open_inputs);
  if (requests.output_id != null.output_id) {
    null.output_id = requests.output_id;
    apply(NULL);
  }
  pthread_mutex_unlock(&null.lock);
}

sluice_device *sluice_default_device(void) {
  static sluice_device device = {.prepare = prepare,
                                 .start = start,
                                 .stop = stop,
                                 .apply_requests = apply_requests,
                                 .lock = PTHREAD_MUTEX_INITIALIZER};
  return &device;
}

void sluice_null_device_config_init(sluice_null_device_config *config) {
  if (config != NULL) {
    *config = (sluice_null_device_config)DEFAULT_CONFIG;
  }
}

static bool check_config(const sluice_null_device_config *config) {
  return sluice_check_not_null("config", config != NULL) && sluice_check_sample_rate(config->sample_rate) &&
         sluice_check_channel_count(config->channel_count, SLUICE_MAX_CHANNELS) &&
         sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "block_frames", config->block_frames, 1,
                            MAX_BLOCK_FRAMES) &&
         sluice_check_count("latency_frames", config->latency_frames) &&
         sluice_check_count("record_frames", config->record_frames) &&
         sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "input_channel_count", config->input_channel_count, 1,
                            SLUICE_MAX_CHANNELS) &&
         sluice_check_count("feed_frames", config->feed_frames);
}

sluice_result sluice_null_device_configure(const sluice_null_device_config *config) {
  if (!check_config(config)) {
    return sluice_last_error()->code;
  }
  int32_t widest = max_i32(config->channel_count, config->input_channel_count);
  float *block = calloc((size_t)config->block_frames * (size_t)widest, sizeof(float));
  sluice_recording *feed = sluice_recording_create(config->input_channel_count, config->feed_frames);
  sluice_recording *recording = sluice_recording_create(config->channel_count, config->record_frames);
  if (block == NULL || feed == NULL || recording == NULL) {
    free(block);
    free(feed);
    free(recording);
    return sluice_fail(SLUICE_ERROR_NO_MEMORY,
                       "no memory for a null device that records %d frames and is fed %d",
                       (int)config->record_frames, (int)config->feed_frames);
  }

  pthread_mutex_lock(&null.lock);
  halt_clock();
  report(SLUICE_DEVICE_STARTING, NULL);
  if (null.block != default_block) {
    free(null.block);
  }
  free(null.recording);
  free(null.feed);
  null.config = *config;
  null.block = block;
  null.recording = recording;
  null.feed = feed;
  null.health = SLUICE_DEVICE_RUNNING;
  apply(NULL);
  pthread_mutex_unlock(&null.lock);
  return SLUICE_OK;
}

sluice_result sluice_null_device_advance(int32_t frame_count) {
  if (!sluice_check_count("frame count", frame_count)) {
    return sluice_last_error()->code;
  }
  for (int32_t block_frames = 0;; frame_count -= block_frames) {
    pthread_mutex_lock(&null.lock);
    bool hand_driven = null.config.hand_driven;
    const sluice_device_client *client = null.client;
    if (hand_driven && block_frames > 0 && null.health == SLUICE_DEVICE_RUNNING) {
      render(min_i32(block_frames, null.config.block_frames));
    }
    block_frames = min_i32(frame_count, null.config.block_frames);
    pthread_mutex_unlock(&null.lock);

    if (!hand_driven) {
      return sluice_fail(SLUICE_ERROR_INVALID_STATE,
                         "the null device keeps real time; configure it with hand_driven to advance it");
    }
    if (client != NULL) {
      client->run_tasks(client->context); /* Unlocked, because a callback may open a stream. */
    }
    if (block_frames == 0) {
      return SLUICE_OK;
    }
  }
}

int32_t sluice_null_device_read(float *frames, int32_t frame_count) {
  if (!sluice_check_not_null("frames", frames != NULL) || !sluice_check_count("frame count", frame_count)) {
    return sluice_last_error()->code;
  }
  pthread_mutex_lock(&null.lock);
  sluice_spacing spacing = {null.config.channel_count, 1};
  int32_t count =
      null.recording == NULL ? 0 : sluice_recording_take(null.recording, frames, spacing, frame_count);
  pthread_mutex_unlock(&null.lock);
  return count;
}

int32_t sluice_null_device_feed(const float *frames, int32_t frame_count) {
  if (!sluice_check_not_null("frames", frames != NULL) || !sluice_check_count("frame count", frame_count)) {
    return sluice_last_error()->code;
  }
  pthread_mutex_lock(&null.lock);
  sluice_spacing spacing = {null.config.input_channel_count, 1};
  int32_t count = null.feed == NULL ? 0 : sluice_recording_add(null.feed, frames, spacing, frame_count);
  pthread_mutex_unlock(&null.lock);
  return count;
}

static void set_health(sluice_device_state health, const char *failure) {
  pthread_mutex_lock(&null.lock);
  null.health = health;
  apply(failure);
  pthread_mutex_unlock(&null.lock);
}

void sluice_null_device_suspend(void) {
  set_health(SLUICE_DEVICE_SUSPENDED, NULL);
}

void sluice_null_device_fail(const char *reason) {
  set_health(SLUICE_DEVICE_FAILED, reason != NULL ? reason : "the null device was told to fail");
}

void sluice_null_device_resume(void) {
  set_health(SLUICE_DEVICE_RUNNING, NULL);
}
