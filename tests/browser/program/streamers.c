/* Streamers and baking for the browser tests, which driver.js controls. */
#include <emscripten/emscripten.h>
#include <math.h>

#include "sluice/sluice.h"

enum { MOST_FRAMES = 1 << 18, TONE_FRAMES = 44100, EXAMPLE_FRAMES = 88200, RETRY_MS = 20 };

static sluice_streamer *memory;
static float taken[2 * MOST_FRAMES];

static sluice_result stream_to_memory(sluice_engine *engine, bool use_device) {
  sluice_output output;
  sluice_output_init(&output);
  output.use_device = use_device;
  output.streamers[0] = memory = memory != NULL ? memory : sluice_memory_streamer_create(NULL);
  return sluice_engine_set_output(engine, &output);
}

EMSCRIPTEN_KEEPALIVE int streamer_attach(bool use_device) {
  return stream_to_memory(sluice_default_engine(), use_device);
}

/* Bakes a second of 1 kHz at half speed, through a chain and a sink, all on the main thread. */
EMSCRIPTEN_KEEPALIVE int streamer_bake(void) {
  static float tone[TONE_FRAMES];
  for (int frame = 0; frame < TONE_FRAMES; frame++) {
    tone[frame] = (float)(0.25 * sin(6.283185307179586 * frame / 44.1));
  }
  sluice_source *source =
      sluice_memory_source_create(sluice_raw_format(SLUICE_SAMPLE_F32, 44100, 1), tone, sizeof tone);
  sluice_filter *chain = sluice_chain_create(&(sluice_chain_config){.quality = SLUICE_QUALITY_MEDIUM});
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.buffer_capacity_frames = 100000;
  sluice_stream *stream = NULL;
  return sluice_chain_append(chain, sluice_stretch_filter_create(0.5)) ||
         sluice_engine_create(
             &(sluice_engine_config){.sample_rate = 48000, .channel_count = 2, .baking = true},
             &config.engine) ||
         stream_to_memory(config.engine, false) || sluice_stream_open(&config, &stream) ||
         sluice_transfer_through(source, chain, sluice_stream_sink_create(stream)) ||
         sluice_engine_bake(config.engine, 0);
}

/* The first example of docs/filters.md, over two seconds of a rising tone. */
typedef struct example {
  sluice_source *source;
  sluice_filter *chain;
  sluice_sink *sink;
  int retries;
  sluice_result result;
} example;

static example playing;

static example make_example(sluice_sink *sink) {
  static int16_t data[EXAMPLE_FRAMES][2];
  for (int frame = 0; frame < EXAMPLE_FRAMES; frame++) {
    data[frame][0] = data[frame][1] = (int16_t)(8000 * cos(frame * (0.05 + frame * 1e-6)));
  }
  sluice_chain_config config;
  sluice_chain_config_init(&config);
  sluice_filter *chain = sluice_chain_create(&config);
  sluice_chain_append(chain, sluice_stretch_filter_create(1.5));
  sluice_audio_format format = sluice_raw_format(SLUICE_SAMPLE_S16, 44100, 2);
  return (example){sluice_memory_source_create(format, data, sizeof data), chain, .sink = sink};
}

static void transfer_example(void *unused) {
  playing.result = sluice_transfer_through(playing.source, playing.chain, playing.sink);
  if (playing.result == SLUICE_ERROR_WOULD_BLOCK) {
    playing.retries++;
    emscripten_async_call(transfer_example, unused, RETRY_MS);
  }
}

/* Opens the stream, and puts what the example should sound like into the memory streamer. */
EMSCRIPTEN_KEEPALIVE int example_prepare(void) {
  memory = sluice_memory_streamer_create(&(sluice_streamer_config){SLUICE_SAMPLE_F32, .sample_rate = 48000});
  example offline = make_example(sluice_streamer_sink_create(memory, SLUICE_QUALITY_MEDIUM));
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.buffer_capacity_frames = 36000;
  sluice_stream *stream = NULL;
  if (sluice_transfer_through(offline.source, offline.chain, offline.sink) ||
      sluice_stream_open(&config, &stream)) {
    return sluice_last_error()->code;
  }
  playing = make_example(sluice_stream_sink_create(stream));
  return SLUICE_OK;
}

EMSCRIPTEN_KEEPALIVE void example_play(void) {
  transfer_example(NULL);
}

/* Returns: how often it was called again, or the error of the latest call. */
EMSCRIPTEN_KEEPALIVE int example_retries(void) {
  return playing.result == SLUICE_OK ? playing.retries : playing.result;
}

EMSCRIPTEN_KEEPALIVE int streamer_take(void) {
  return sluice_memory_streamer_read(memory, taken, MOST_FRAMES);
}

EMSCRIPTEN_KEEPALIVE const float *streamer_taken(void) {
  return taken;
}
