/* The bus is the planar buffer through which JavaScript takes rendered blocks and passes in captured ones.
 * JavaScript calls the functions here by their index in the WebAssembly table. */
#ifndef SLUICE_DEVICE_BUS_H
#define SLUICE_DEVICE_BUS_H

#include "device/device.h"
#include "sluice/format.h"

#ifdef __wasm64__
#error                                                                                                       \
    "Sluice does not support wasm64, because its JavaScript takes pointers to be 32 bits. Build without -sMEMORY64."
#endif

/* A longer block is rendered in parts, which sluice_mixer_recover_from_trap() requires. */
#define SLUICE_BUS_FRAMES 256

/* 32-bit words. BUS_FIELDS in web/emscripten/links.js has the same order. */
typedef struct sluice_bus_link {
  void (*capture)(int32_t port, int32_t frame_count, int32_t channel_count, int32_t sample_rate);
  void (*render)(int32_t frame_count, int32_t channel_count, int32_t sample_rate);
  bool (*recover_from_trap)(void);
  float *samples;
  int32_t frame_count;
  int32_t max_channels;
  int32_t input_count;
  char *fault;
  int32_t fault_size;
} sluice_bus_link;

extern const sluice_bus_link SLUICE_BUS_LINK;

/* Set before the first block, and never changed. */
extern const sluice_device_client *_Atomic sluice_bus_client;

/* A bit for each port whose input is wanted. The main thread writes it. */
extern _Atomic uint32_t sluice_bus_open_inputs;

#endif
