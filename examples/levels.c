/* Plays a loud tone on all the speakers of 5.1 for a second, and tells whether the limiter had to act. */
#include <math.h>
#include <stdio.h>

#include <sluice/sluice.h>

enum { RATE = 48000, CHANNELS = 6 };

int main(void) {
  static float frames[RATE][CHANNELS];
  for (int frame = 0; frame < RATE; frame++) {
    for (int channel = 0; channel < CHANNELS; channel++) {
      frames[frame][channel] = (float)(0.5 * sin(6.283185307179586 * 440 * frame / RATE));
    }
  }

  sluice_stream *stream = NULL;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.sample_rate = RATE;
  config.speaker_mask = SLUICE_LAYOUT_5_1_SIDE; /* It also gives the channel count. */
  config.buffer_capacity_frames = RATE;
  if (sluice_stream_open(&config, &stream) || sluice_stream_write(stream, frames, RATE, 0) < 0 ||
      sluice_stream_request_start(stream) || sluice_stream_stop(stream, INT64_MAX)) {
    (void)fprintf(stderr, "%s\n", sluice_last_error()->message);
    return 1;
  }
  (void)printf("The limiter turned %lld frames down.\n",
               (long long)sluice_engine_get_limited_frames(sluice_default_engine()));
  return sluice_stream_destroy(stream) != SLUICE_OK;
}
