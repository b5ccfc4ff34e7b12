/* Stereo resamplers from 44.1 to 48 kHz behind one interface. Each has its frames in the layout that suits
 * it. */
#ifndef BENCH_CONTENDERS_H
#define BENCH_CONTENDERS_H

#include <stdbool.h>
#include <stdint.h>

enum { FROM_RATE = 44100, TO_RATE = 48000, CHANNELS = 2 };

/* From one plane to the next, for a contender that is planar. */
#define STRIDE 16400

typedef struct contender {
  const char *name;
  int quality;
  bool planar;
  void *(*open)(int quality);
  /* Takes `frame_count` frames, and gives all that it can. Returns: the frames given. */
  int32_t (*process)(void *state, float *from, int32_t frame_count, float *to, int32_t room);
} contender;

#define CONTENDER_COUNT 5

extern const contender CONTENDERS[CONTENDER_COUNT];

#endif
