/* Plays 440 Hz through the Starboard sink, for as long as the program lives. */
#include <math.h>
#include <stdio.h>

#include <sluice/sluice.h>

enum { RATE = 48000, RING_FRAMES = 16384 };

static float ring[RING_FRAMES];
static int64_t written;
static int64_t consumed;

/* The callbacks never overlap, and they are not on the audio thread, so this one can do the work. */
static void update_status(int *fill, int *offset, bool *playing, bool *ended, void *context) {
  (void)context;
  for (; written < consumed + RING_FRAMES; written++) {
    ring[written % RING_FRAMES] =
        (float)(0.25 * sin(6.283185307179586 * 440 * (double)written / (double)RATE));
  }
  *fill = (int)(written - consumed);
  *offset = (int)(consumed % RING_FRAMES);
  *playing = true;
  *ended = false;
}

static void consume(int frames, void *context) {
  (void)context;
  consumed += frames;
}

int main(void) {
  static void *buffers[] = {ring};
  SbAudioSink sink =
      SbAudioSinkCreate(1, RATE, kSbMediaAudioSampleTypeFloat32, kSbMediaAudioFrameStorageTypeInterleaved,
                        buffers, RING_FRAMES, update_status, consume, NULL);
  if (!SbAudioSinkIsValid(sink)) {
    (void)fprintf(stderr, "%s\n", sluice_last_error()->message);
    return 1;
  }
  return 0; /* In a browser, the program outlives main(). */
}
