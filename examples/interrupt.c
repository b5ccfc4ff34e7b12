/* Queues five seconds of a low tone, cuts it off once half a second has been heard, and plays a short high
 * tone instead. Since main() waits for the sound, a browser build links with -sPROXY_TO_PTHREAD. */
#include <math.h>
#include <stdio.h>
#include <time.h>

#include <sluice/sluice.h>

enum { RATE = 48000, MOST_FRAMES = 5 * RATE };

static bool play_tone(sluice_stream *stream, double hz, int32_t frame_count) {
  static float samples[MOST_FRAMES];
  for (int32_t frame = 0; frame < frame_count; frame++) {
    samples[frame] = (float)(0.25 * sin(6.283185307179586 * hz * frame / RATE));
  }
  return sluice_stream_write(stream, samples, frame_count, 0) == frame_count &&
         sluice_stream_request_start(stream) == SLUICE_OK;
}

static void wait_until_heard(sluice_stream *stream, int64_t position) {
  while (sluice_stream_get_frames_heard(stream) < position &&
         sluice_stream_get_error(stream)->code == SLUICE_OK) {
    nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
  }
}

int main(void) {
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.sample_rate = RATE;
  config.channel_count = 1;
  config.buffer_capacity_frames = MOST_FRAMES;
  config.survives_device_loss = true;

  sluice_stream *stream = NULL;
  bool ok = sluice_stream_open(&config, &stream) == SLUICE_OK && play_tone(stream, 440, MOST_FRAMES);
  if (ok) {
    wait_until_heard(stream, RATE / 2);
    ok = sluice_stream_discard(stream) == SLUICE_OK && play_tone(stream, 880, RATE / 4) &&
         sluice_stream_request_stop(stream) == SLUICE_OK;
  }
  if (ok) {
    wait_until_heard(stream, sluice_stream_get_frames_written(stream));
  } else {
    (void)fprintf(stderr, "%s\n", sluice_last_error()->message);
  }
  sluice_stream_destroy(stream);
  return ok ? 0 : 1;
}
