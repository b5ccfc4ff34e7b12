/* Plays one second of 16-bit mono at 16 kHz, at half speed, whatever the device's rate and channels are. */
#include <math.h>
#include <stdio.h>

#include <sluice/sluice.h>

enum { RATE = 16000, CALLBACK_FRAMES = 160, TOTAL_FRAMES = RATE };

static sluice_callback_result synthesise(sluice_stream *stream, void *frames, int32_t count, void *context) {
  (void)stream;
  int32_t *position = context;
  for (int32_t frame = 0; frame < count; frame++, ++*position) {
    ((int16_t *)frames)[frame] = (int16_t)lround(8192 * sin(6.283185307179586 * 440 * *position / RATE));
  }
  return *position < TOTAL_FRAMES ? SLUICE_CONTINUE : SLUICE_STOP;
}

int main(void) {
  static int32_t position;
  sluice_stream *stream = NULL;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.format = SLUICE_SAMPLE_S16;
  config.sample_rate = RATE;
  config.channel_count = 1;
  config.quality = SLUICE_QUALITY_HIGH;
  config.on_data = synthesise;
  config.frames_per_callback = CALLBACK_FRAMES;
  config.context = &position;
  if (sluice_stream_open(&config, &stream) || sluice_stream_set_speed(stream, 0.5) ||
      sluice_stream_request_start(stream)) {
    (void)fprintf(stderr, "%s\n", sluice_last_error()->message);
    return 1;
  }
  return 0; /* In a browser, the program outlives main(). */
}
