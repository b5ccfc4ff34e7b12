/* Renders two seconds of a tone into tone.wav, with no device and faster than real time. */
#include <math.h>
#include <stdio.h>

#include <sluice/sluice.h>

enum { RATE = 48000, CALLBACK_FRAMES = 480, TOTAL_FRAMES = 2 * RATE };

static sluice_callback_result synthesise(sluice_stream *stream, void *frames, int32_t count, void *context) {
  (void)stream;
  int32_t *position = context;
  for (int32_t frame = 0; frame < count; frame++, ++*position) {
    ((float *)frames)[frame] = (float)(0.25 * sin(6.283185307179586 * 440 * *position / RATE));
  }
  return *position < TOTAL_FRAMES ? SLUICE_CONTINUE : SLUICE_STOP;
}

/* Plays one stream on the engine. The bake ends when that stream does. */
static bool bake_tone(sluice_engine *engine) {
  int32_t position = 0;
  sluice_stream *stream = NULL;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.engine = engine;
  config.channel_count = 1;
  config.on_data = synthesise;
  config.frames_per_callback = CALLBACK_FRAMES;
  config.context = &position;
  bool has_failed = sluice_stream_open(&config, &stream) || sluice_stream_request_start(stream) ||
                    sluice_engine_bake(engine, SLUICE_DEFAULT_TIMEOUT_NS);
  sluice_stream_destroy(stream);
  return !has_failed;
}

int main(void) {
  /* The streamer asks for 16-bit samples, and takes the engine's rate and channels. */
  sluice_streamer_config file_config;
  sluice_streamer_config_init(&file_config);
  file_config.sample_format = SLUICE_SAMPLE_S16;
  sluice_streamer *file = sluice_wav_streamer_create("tone.wav", &file_config);

  sluice_output output;
  sluice_output_init(&output);
  output.streamers[0] = file;

  sluice_engine *engine = NULL;
  sluice_engine_config config;
  sluice_engine_config_init(&config);
  config.sample_rate = RATE;
  config.baking = true;

  /* A streamer's writes return no error, so its report is where a full disk shows. */
  bool has_failed = file == NULL || sluice_engine_create(&config, &engine) ||
                    sluice_engine_set_output(engine, &output) || !bake_tone(engine) ||
                    sluice_streamer_get_report(file, NULL);
  if (has_failed) {
    (void)fprintf(stderr, "%s\n", sluice_last_error()->message);
  }
  sluice_engine_destroy(engine);
  sluice_streamer_release(file);
  return has_failed;
}
