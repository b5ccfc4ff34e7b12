/* The C that the AudioWorklet calls. It instantiates this same WebAssembly module over the same memory, and
 * calls these functions by their table index. worklet/processor.js is the other end. */
#ifndef SLUICE_DEVICE_WORKLET_H
#define SLUICE_DEVICE_WORKLET_H

#include "device/device.h"

/* 32-bit words. WORKLET_FIELDS in web/emscripten/connect.js has the same order. */
typedef struct sluice_worklet_link {
  void (*set_stack)(void *top);
  void *stack_top;
  void *stack_bottom;
  void (*enter)(void);
  void (*probe)(int32_t step);
  void (*capture)(int32_t port, int32_t frame_count, int32_t channel_count, int32_t sample_rate);
  void (*render)(int32_t frame_count, int32_t channel_count, int32_t sample_rate);
  bool (*abandon)(void);
  float *bus;
  int32_t bus_frames;
  int32_t max_channels;
  int32_t input_count;
  _Atomic double *clock_offset_ms;
  char *fault;
  int32_t fault_size;
} sluice_worklet_link;

extern const sluice_worklet_link SLUICE_WORKLET_LINK;

/* Called once, before there is a worklet.
 * Returns: SLUICE_OK or SLUICE_ERROR_NO_MEMORY. */
sluice_result sluice_worklet_init(const sluice_device_client *client);

/* Main thread: a bit for each port whose input is wanted. */
void sluice_worklet_set_open_inputs(uint32_t ports);

/* Main thread: the worklet has only the wall clock, so this keeps it told how far ours is from that. */
void sluice_worklet_set_clock(void);

#endif
