/* wakeups STREAMS: opens STREAMS power-saving streams on the real-time null device, and prints as JSON how
 * often the process's threads wake. It measures once while all are idle, and again while one plays. */
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "sluice/sluice.h"
#include "support/wakeups.h"

enum { MAX_STREAMS = 64, SECONDS = 3 };

static _Atomic int callbacks;

static void check(sluice_result result) {
  if (result != SLUICE_OK) {
    fprintf(stderr, "%s\n", sluice_last_error()->message);
    exit(EXIT_FAILURE);
  }
}

static sluice_callback_result count_callback(sluice_stream *stream, void *frames, int32_t frame_count,
                                             void *context) {
  (void)stream;
  (void)frames;
  (void)frame_count;
  (void)context;
  callbacks++;
  return SLUICE_CONTINUE;
}

int main(int count, char **arguments) {
  long stream_count = count == 2 ? strtol(arguments[1], NULL, 10) : 1;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.performance_mode = SLUICE_PERFORMANCE_POWER_SAVING;
  config.on_data = count_callback;
  sluice_stream *streams[MAX_STREAMS] = {0};
  for (int index = 0; index < stream_count && index < MAX_STREAMS; index++) {
    check(sluice_stream_open(&config, &streams[index]));
  }
  check(exclude_audio_thread_from_wakeups());

  count_wakeups(500); /* The opens are not part of the measurement, and nor is the start. */
  double idle = (double)count_wakeups(1000 * SECONDS) / SECONDS;
  check(sluice_stream_request_start(streams[0]));
  count_wakeups(500);
  callbacks = 0;
  double playing = (double)count_wakeups(1000 * SECONDS) / SECONDS;
  printf("{\"idle\": %f, \"playing\": %f, \"callbacks\": %f, \"underruns\": %d}\n", idle, playing,
         (double)callbacks / SECONDS, (int)sluice_stream_get_xrun_count(streams[0]));
  return EXIT_SUCCESS;
}
