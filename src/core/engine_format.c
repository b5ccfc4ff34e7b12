/* A stream's default rate and burst come from the device, but opening a stream must not wait for the
 * browser's main thread. So that thread asks the device while the program loads, before the program's own
 * constructors. This is a separate file so that a program with only Starboard sinks does not link it. */
#include "core/engine.h"

__attribute__((constructor(101))) static void prepare_device(void) {
  sluice_default_device()->prepare();
}

sluice_device_status sluice_engine_expected_format(sluice_engine *engine) {
  sluice_device_status status = sluice_engine_read(engine).status;
  if (status.sample_rate == 0) {
    status.sample_rate = 48000;
    status.channel_count = 2;
    status.burst_frames = 1024;
  }
  return status;
}
