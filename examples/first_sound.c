#include <math.h>
#include <sluice/sluice.h>

static sluice_callback_result play(sluice_stream *stream, void *frames, int32_t count, void *phase) {
  double *turns = phase;
  for (int32_t frame = 0; frame < count; frame++) {
    *turns += 440.0 / sluice_stream_get_config(stream)->sample_rate;
    ((float *)frames)[frame] = (float)(0.25 * sin(6.283185307179586 * *turns));
  }
  return SLUICE_CONTINUE;
}

int main(void) {
  static double phase;
  sluice_stream *stream;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.channel_count = 1;
  config.on_data = play;
  config.context = &phase;
  return sluice_stream_open(&config, &stream) || sluice_stream_request_start(stream);
}
