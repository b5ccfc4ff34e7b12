#include "device/bus.h"

#include "base/system.h"

const sluice_device_client *_Atomic sluice_bus_client;
_Atomic uint32_t sluice_bus_open_inputs;

static _Alignas(16) float samples[SLUICE_MAX_CHANNELS * SLUICE_BUS_FRAMES];

/* A browser may give an input no channels while it is silent. */
static void capture(int32_t port, int32_t frame_count, int32_t channel_count, int32_t sample_rate) {
  if (atomic_load(&sluice_bus_open_inputs) >> port & 1) {
    sluice_planes planes = {samples, SLUICE_BUS_FRAMES, channel_count > 0 ? channel_count : 1};
    planes_clear(planes, channel_count > 0 ? 0 : frame_count);
    sluice_device_capture(atomic_load(&sluice_bus_client), port, planes, frame_count, sample_rate);
  }
}

static void render(int32_t frame_count, int32_t channel_count, int32_t sample_rate) {
  sluice_planes planes = {samples, SLUICE_BUS_FRAMES, channel_count};
  sluice_device_render(sluice_default_device(), atomic_load(&sluice_bus_client), planes, frame_count,
                       sample_rate);
}

static bool recover_from_trap(void) {
  const sluice_device_client *client = atomic_load(&sluice_bus_client);
  bool may_retry = client->recover_from_trap(client->context);
  sluice_on_audio_thread = false;
  return may_retry;
}

const sluice_bus_link SLUICE_BUS_LINK = {.capture = capture,
                                         .render = render,
                                         .recover_from_trap = recover_from_trap,
                                         .samples = samples,
                                         .frame_count = SLUICE_BUS_FRAMES,
                                         .max_channels = SLUICE_MAX_CHANNELS,
                                         .input_count = SLUICE_MAX_INPUTS,
                                         .fault = sluice_audio_fault,
                                         .fault_size = sizeof sluice_audio_fault};
