/* A pthread writes three seconds of a tone with blocking writes, and lets them play out. */
#include <math.h>
#include <pthread.h>
#include <stdio.h>

#include <sluice/sluice.h>

enum { RATE = 44100, CHUNK_FRAMES = 441, TOTAL_FRAMES = 3 * RATE };

static void *write_tone(void *argument) {
  sluice_stream *stream = argument;
  int32_t result = sluice_stream_request_start(stream);

  /* A write comes back short when its time runs out, as it does until the page's first gesture. */
  for (int32_t done = 0; result >= 0 && done < TOTAL_FRAMES; done += result) {
    float chunk[CHUNK_FRAMES];
    int32_t count = TOTAL_FRAMES - done < CHUNK_FRAMES ? TOTAL_FRAMES - done : CHUNK_FRAMES;
    for (int32_t frame = 0; frame < count; frame++) {
      chunk[frame] = (float)(0.25 * sin(6.283185307179586 * 440 * (done + frame) / (double)RATE));
    }
    result = sluice_stream_write(stream, chunk, count, SLUICE_DEFAULT_TIMEOUT_NS);
  }
  if (result < 0 || sluice_stream_stop(stream, SLUICE_DEFAULT_TIMEOUT_NS) != SLUICE_OK) {
    (void)fprintf(stderr, "%s\n", sluice_last_error()->message);
  }
  sluice_stream_destroy(stream);
  return NULL;
}

int main(void) {
  sluice_stream *stream = NULL;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.sample_rate = RATE;
  config.channel_count = 1;
  config.performance_mode = SLUICE_PERFORMANCE_POWER_SAVING;
  if (sluice_stream_open(&config, &stream) != SLUICE_OK) {
    (void)fprintf(stderr, "%s\n", sluice_last_error()->message);
    return 1;
  }
  pthread_t thread;
  return pthread_create(&thread, NULL, write_tone, stream) || pthread_detach(thread);
}
