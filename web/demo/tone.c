/* The demo's tone, by each of three C APIs. The page calls these on its main thread. */
#include <emscripten/em_macros.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>

#include <sluice/sluice.h>

enum { BY_STARBOARD, BY_CALLBACK, BY_WRITES };
enum { MAX_RING_FRAMES = 1 << 16, WRITE_FRAMES = 128 };

static _Atomic bool is_held;
static _Atomic bool writer_is_busy;
static sluice_stream *stream; /* With a Starboard sink it is silent, and only holds the chosen output. */
static SbAudioSink sink;
static int32_t rate;
static int32_t channel_count;

static float ring[MAX_RING_FRAMES * SLUICE_MAX_SPEAKER_CHANNELS];
static int32_t ring_frames;
static int64_t written;
static int64_t consumed;

/* 440 Hz, which swells and dies away in 5 ms. */
static void make_tone(float *frames, int32_t frame_count) {
  static double turns;
  static double level;
  double step = (atomic_load(&is_held) ? 200.0 : -200.0) / rate;
  for (int32_t frame = 0; frame < frame_count; frame++) {
    level = fmin(1, fmax(0, level + step));
    turns = fmod(turns + 440.0 / rate, 1);
    for (int32_t channel = 0; channel < channel_count; channel++) {
      *frames++ = (float)(0.25 * level * sin(6.283185307179586 * turns));
    }
  }
}

static void update_status(int *fill, int *offset, bool *playing, bool *ended, void *context) {
  (void)context;
  for (; written < consumed + ring_frames; written++) {
    make_tone(ring + written % ring_frames * channel_count, 1);
  }
  *fill = ring_frames;
  *offset = (int)(consumed % ring_frames);
  *playing = true;
  *ended = false;
}

static void consume(int frames, void *context) {
  (void)context;
  consumed += frames;
}

static sluice_callback_result on_data(sluice_stream *own, void *frames, int32_t frame_count, void *context) {
  (void)own;
  (void)context;
  make_tone(frames, frame_count);
  return SLUICE_CONTINUE;
}

static void *write_until_closed(void *own) {
  float frames[WRITE_FRAMES * SLUICE_MAX_SPEAKER_CHANNELS];
  do {
    make_tone(frames, WRITE_FRAMES);
  } while (sluice_stream_write(own, frames, WRITE_FRAMES, INT64_MAX) >= 0);
  atomic_store(&writer_is_busy, false);
  return NULL;
}

/* Returns: whether it is over. Until then the page calls it again. */
EMSCRIPTEN_KEEPALIVE bool tone_close(void) {
  SbAudioSinkDestroy(sink);
  sink = kSbAudioSinkInvalid;
  if (stream != NULL) {
    sluice_stream_close(stream);
  }
  if (atomic_load(&writer_is_busy)) {
    return false;
  }
  sluice_stream_destroy(stream);
  stream = NULL;
  return true;
}

static bool begin(int api, int bursts) {
  static void *buffers[] = {ring};
  int32_t frames = bursts * sluice_stream_get_frames_per_burst(stream);
  if (api == BY_STARBOARD) {
    ring_frames = frames < MAX_RING_FRAMES ? frames : MAX_RING_FRAMES;
    written = consumed = 0;
    sink = SbAudioSinkCreate(channel_count, rate, kSbMediaAudioSampleTypeFloat32,
                             kSbMediaAudioFrameStorageTypeInterleaved, buffers, ring_frames, update_status,
                             consume, NULL);
    return SbAudioSinkIsValid(sink);
  }
  sluice_stream_set_buffer_size(stream, frames);
  pthread_t thread;
  atomic_store(&writer_is_busy, api == BY_WRITES);
  if (api == BY_WRITES &&
      (pthread_create(&thread, NULL, write_until_closed, stream) != 0 || pthread_detach(thread) != 0)) {
    atomic_store(&writer_is_busy, false);
    return false;
  }
  return sluice_stream_request_start(stream) == SLUICE_OK;
}

EMSCRIPTEN_KEEPALIVE bool tone_open(int api, int id, int channels, int bursts) {
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.device_id = id;
  config.channel_count = channel_count = channels;
  config.performance_mode = SLUICE_PERFORMANCE_LOW_LATENCY;
  config.on_data = api == BY_CALLBACK ? on_data : NULL;
  if (sluice_stream_open(&config, &stream) != SLUICE_OK) {
    return false;
  }
  rate = sluice_stream_get_config(stream)->sample_rate;
  return begin(api, bursts);
}

EMSCRIPTEN_KEEPALIVE void tone_hold(bool holds) {
  atomic_store(&is_held, holds);
}

/* Returns: -1 while it is not known. */
EMSCRIPTEN_KEEPALIVE double tone_latency_ms(void) {
  sluice_device_status device = sluice_device_get_status();
  double latency_ms = -1;
  if (device.state == SLUICE_DEVICE_RUNNING && SbAudioSinkIsValid(sink)) {
    latency_ms =
        1e3 * fmax(ring_frames, device.latency_frames) / rate; /* Its ring holds what is on its way, too. */
  } else if (device.state == SLUICE_DEVICE_RUNNING && stream != NULL) {
    sluice_stream_get_latency_ms(stream, &latency_ms);
  }
  return latency_ms;
}

EMSCRIPTEN_KEEPALIVE const char *tone_error(void) {
  return (stream != NULL ? sluice_stream_get_error(stream) : sluice_last_error())->message;
}

static sluice_device_info devices[SLUICE_MAX_DEVICES];

EMSCRIPTEN_KEEPALIVE int device_count(void) {
  return sluice_device_list(devices, SLUICE_MAX_DEVICES);
}

/* Returns: 0 for an input. */
EMSCRIPTEN_KEEPALIVE int device_id(int index) {
  return devices[index].direction == SLUICE_OUTPUT ? devices[index].id : 0;
}

EMSCRIPTEN_KEEPALIVE const char *device_name(int index) {
  return devices[index].name;
}
