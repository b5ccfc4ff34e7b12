// Plays a second of the counter, after a second of silence. It is C++ to show that the headers have C
// linkage.
#include <sluice/sluice.h>
#include <starboard/audio_sink.h>

#include <algorithm>
#include <atomic>
#include <stdio.h>
#include <unistd.h>

namespace {

constexpr int kRate = 48000;
constexpr int kFrames = 2 * kRate;
float samples[kFrames][2];
std::atomic<int> consumed;

void UpdateStatus(int *fill, int *offset, bool *playing, bool *ended, void * /*context*/) {
  *fill = std::min(kFrames - consumed, 3 * kRate / 4); // So that the end is heard only if polling works.
  *offset = consumed % kFrames;
  *playing = true;
  *ended = consumed + *fill == kFrames;
}

void Consume(int frames, void * /*context*/) {
  consumed += frames;
}

} // namespace

// The argument "left" or "right" silences the other side.
int main(int argc, char **argv) {
  const char side = argc > 1 ? argv[1][0] : ' ';
  for (int frame = 0; frame < kRate; frame++) {
    const float sample = static_cast<float>(1 + frame % 32749) / 32768;
    samples[kRate + frame][0] = side == 'r' ? 0 : sample;
    samples[kRate + frame][1] = side == 'l' ? 0 : -sample;
  }
  static void *buffers[] = {samples};
  SbAudioSink sink =
      SbAudioSinkCreate(2, kRate, kSbMediaAudioSampleTypeFloat32, kSbMediaAudioFrameStorageTypeInterleaved,
                        buffers, kFrames, UpdateStatus, Consume, nullptr);
  if (sink == kSbAudioSinkInvalid) {
    puts(sluice_last_error()->message);
    return 1;
  }
#ifndef __EMSCRIPTEN__
  while (consumed < kFrames) {
    usleep(10000);
  }
  SbAudioSinkDestroy(sink);
  printf("consumed %d\n", consumed.load());
#endif
  return 0; // In a browser the sink plays on.
}
