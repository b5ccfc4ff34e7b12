/* memory RATE: plays two default streams at that rate, and prints as JSON what each takes from glibc's heap.
 */
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

#include "sluice/null_device.h"
#include "sluice/sluice.h"

enum { CHANNELS = 2, FRAMES = 1024 };

static void check(int32_t result) {
  if (result < 0) {
    fprintf(stderr, "%s\n", sluice_last_error()->message);
    exit(EXIT_FAILURE);
  }
}

static long heap_in_use(void) {
  struct mallinfo2 heap = mallinfo2();
  return (long)(heap.uordblks + heap.hblkhd);
}

/* Starts a stream whose samples are all 0.25. Returns: the bytes that it takes beyond its ring. */
static long start_stream(int32_t sample_rate) {
  static float level[CHANNELS * FRAMES];
  for (int index = 0; index < CHANNELS * FRAMES; index++) {
    level[index] = 0.25F;
  }
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.sample_rate = sample_rate;

  long before = heap_in_use();
  sluice_stream *stream = NULL;
  check(sluice_stream_open(&config, &stream));
  check(sluice_stream_write(stream, level, FRAMES, 0));
  check(sluice_stream_request_start(stream));
  check(sluice_null_device_advance(0));
  long ring = (long)sluice_stream_get_config(stream)->buffer_capacity_frames * CHANNELS * (long)sizeof(float);
  return heap_in_use() - before - ring;
}

int main(int count, char **arguments) {
  int32_t sample_rate = count == 2 ? (int32_t)strtol(arguments[1], NULL, 10) : 0;
  sluice_null_device_config device;
  sluice_null_device_config_init(&device);
  device.hand_driven = true;
  device.record_frames = FRAMES;
  check(sluice_null_device_configure(&device));

  long first = start_stream(sample_rate);
  long second = start_stream(sample_rate);
  float heard[CHANNELS * FRAMES];
  check(sluice_null_device_advance(FRAMES));
  check(sluice_null_device_read(heard, FRAMES));
  printf("{\"first\": %ld, \"second\": %ld, \"level\": %f}\n", first, second, heard[CHANNELS * FRAMES / 2]);
  return EXIT_SUCCESS;
}
