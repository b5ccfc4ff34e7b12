/* This is a file of its own because it links core/engine_format.c, which opens the device as the program
 * loads. A program that never asks about the speakers is spared that. */
#include "sluice/ring_sink.h"

#include "core/engine.h"

int32_t sluice_ring_sink_get_speaker_count(void) {
  return sluice_engine_expected_format(sluice_default_engine()).channel_count;
}
