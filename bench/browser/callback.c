/* A low-latency callback that plays whatever level the page's own worklet has just stored. */
#include <emscripten/em_macros.h>
#include <stddef.h>

#include "sluice/sluice.h"

static volatile float level;

static sluice_callback_result play(sluice_stream *stream, void *frames, int32_t count, void *context) {
  (void)stream, (void)context;
  for (int32_t frame = 0; frame < count; frame++) {
    ((float *)frames)[frame] = level;
  }
  return SLUICE_CONTINUE;
}

/* Returns: the level's address, or NULL. */
EMSCRIPTEN_KEEPALIVE volatile float *start(void) {
  sluice_stream *stream;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.channel_count = 1;
  config.performance_mode = SLUICE_PERFORMANCE_LOW_LATENCY;
  config.on_data = play;
  return sluice_stream_open(&config, &stream) || sluice_stream_request_start(stream) ? NULL : &level;
}
