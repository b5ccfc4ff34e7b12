/* A stream's rate and burst are the device's, and opening never waits for the browser's main thread. So that
 * thread asks while the program loads, ahead of its own constructors. This is a file of its own so that a
 * program with only Starboard sinks does not link it. */
#include "core/engine.h"

__attribute__((constructor(101))) static void prepare_device(void) {
  sluice_default_device()->prepare();
}

sluice_device_status sluice_engine_expect(sluice_engine *engine) {
  sluice_device_status status = sluice_engine_read(engine).status;
  if (status.sample_rate == 0) {
    status.sample_rate = 48000;
    status.channel_count = 2;
    status.burst_frames = 1024;
  }
  return status;
}
