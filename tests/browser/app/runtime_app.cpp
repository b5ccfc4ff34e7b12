// A program that leans on Emscripten's runtime. main() returns at once, and a low-latency callback plays the
// counter after a second of silence. It does so only while pthread keys, thread_local and try blocks work.
#include <pthread.h>
#include <sluice/sluice.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

namespace {

constexpr int kExitStatus = 7;

sluice_stream *stream;
pthread_key_t mainKey;

// Its destructor has to be registered, which takes a pthread key in current releases.
struct Position {
  ~Position() {
    std::printf("stopped at frame %d\n", frame);
  }
  int frame = 0;
};
thread_local Position position;

// A thread that has no keys of its own is given those of the main thread by its first pthread_key_create().
bool keysWork() {
  static pthread_key_t ownKey;
  static const bool isSet =
      pthread_key_create(&ownKey, nullptr) == 0 && pthread_setspecific(ownKey, &ownKey) == 0;
#ifdef __EMSCRIPTEN_PTHREADS__
  const void *expected = nullptr;
#else
  const void *expected = &mainKey;
#endif
  return isSet && pthread_getspecific(ownKey) == &ownKey && pthread_getspecific(mainKey) == expected;
}

float counterAt(int frame) {
  if (frame == INT32_MAX) {
    throw std::overflow_error("the counter has run out");
  }
  return static_cast<float>(1 + frame % 32749) / 32768;
}

sluice_callback_result play(sluice_stream * /*stream*/, void *frames, int32_t count, void * /*context*/) {
  static float (*const volatile sampleAt)(int) = counterAt; // So that the call is not inlined.
  static int silentFrames = 0;
  auto *samples = static_cast<float *>(frames);
  // The first use of `position` allocates, so it waits until no other thread is doing the same.
  if (silentFrames < 48000) {
    silentFrames += count;
    std::fill_n(samples, 2 * count, 0);
    return SLUICE_CONTINUE;
  }
  try {
    for (int32_t left = count; left > 0; left--, samples += 2) {
      samples[0] = sampleAt(position.frame++);
      samples[1] = -samples[0];
    }
  } catch (const std::overflow_error &) {
    return SLUICE_STOP;
  }
  return keysWork() ? SLUICE_CONTINUE : SLUICE_STOP;
}

} // namespace

#ifdef __EMSCRIPTEN__ // The linter reads this file natively.
#include <emscripten/emscripten.h>

extern "C" EMSCRIPTEN_KEEPALIVE void close_stream() {
  sluice_stream_destroy(stream);
}

extern "C" EMSCRIPTEN_KEEPALIVE void force_exit() {
  emscripten_force_exit(EXIT_FAILURE);
}
#endif

int main() {
  pthread_key_create(&mainKey, nullptr);
  pthread_setspecific(mainKey, &mainKey);
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.channel_count = 2;
  config.performance_mode = SLUICE_PERFORMANCE_LOW_LATENCY;
  config.on_data = play;
  if (sluice_stream_open(&config, &stream) != SLUICE_OK || sluice_stream_request_start(stream) != SLUICE_OK) {
    return EXIT_FAILURE;
  }
  return kExitStatus;
}
