/* Plays the microphone back a quarter of a second later. Wear headphones. */
#include <stdio.h>

#include <sluice/sluice.h>

enum { RATE = 48000, DELAY_FRAMES = RATE / 4 };

static sluice_duplex *duplex;

static sluice_callback_result echo(const void *input, int32_t input_frames, void *output,
                                   int32_t output_frames, void *context) {
  static float line[DELAY_FRAMES];
  static int32_t at;
  (void)context;
  for (int32_t frame = 0; frame < output_frames; frame++, at = (at + 1) % DELAY_FRAMES) {
    ((float *)output)[frame] = line[at];
    line[at] = frame < input_frames ? ((const float *)input)[frame] : 0;
  }
  return SLUICE_CONTINUE;
}

static sluice_callback_result render(sluice_stream *stream, void *frames, int32_t frame_count,
                                     void *context) {
  (void)stream;
  (void)context;
  return sluice_duplex_process(duplex, frames, frame_count);
}

static sluice_result open_stream(sluice_direction direction, sluice_stream **stream) {
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.direction = direction;
  config.sample_rate = RATE;
  config.channel_count = 1;
  config.performance_mode = SLUICE_PERFORMANCE_LOW_LATENCY;
  config.on_data = direction == SLUICE_OUTPUT ? render : NULL;
  return sluice_stream_open(&config, stream);
}

int main(void) {
  sluice_duplex_config config;
  sluice_duplex_config_init(&config);
  config.on_both = echo;
  duplex = sluice_duplex_create();
  if (duplex == NULL || open_stream(SLUICE_OUTPUT, &config.output) != SLUICE_OK ||
      open_stream(SLUICE_INPUT, &config.input) != SLUICE_OK ||
      sluice_duplex_start(duplex, &config) != SLUICE_OK) {
    (void)fprintf(stderr, "%s\n", sluice_last_error()->message);
    return 1;
  }
  return 0; /* If the microphone is denied, the console says so, and so does sluice_stream_get_error(). */
}
