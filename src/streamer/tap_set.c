#include "streamer/tap_set.h"

#include "base/error.h"

sluice_tap *sluice_tap_set_find(const sluice_tap_set *set, const sluice_streamer *streamer) {
  for (int32_t index = 0; index < SLUICE_MAX_STREAMERS; index++) {
    if (set->taps[index] != NULL && sluice_tap_streamer(set->taps[index]) == streamer) {
      return set->taps[index];
    }
  }
  return NULL;
}

sluice_result sluice_tap_set_build(sluice_tap_set *next, const sluice_tap_set *current, sluice_engine *engine,
                                   const sluice_output *output) {
  for (int32_t index = 0; index < SLUICE_MAX_STREAMERS; index++) {
    sluice_streamer *streamer = output->streamers[index];
    if (sluice_tap_set_find(next, streamer) != NULL) {
      return sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT, "streamers[%d] is in the output twice", (int)index);
    }
    next->taps[index] = sluice_tap_set_find(current, streamer);
    if (streamer != NULL && next->taps[index] == NULL) {
      next->taps[index] = sluice_tap_create(engine, streamer, output);
      if (next->taps[index] == NULL) {
        return sluice_last_error()->code;
      }
    }
  }
  return SLUICE_OK;
}

void sluice_tap_set_destroy(const sluice_tap_set *set, const sluice_tap_set *kept) {
  for (int32_t index = 0; index < SLUICE_MAX_STREAMERS; index++) {
    sluice_tap *tap = set->taps[index];
    if (tap != NULL && sluice_tap_set_find(kept, sluice_tap_streamer(tap)) != tap) {
      sluice_tap_destroy(tap);
    }
  }
}

sluice_result sluice_tap_set_open(const sluice_tap_set *set) {
  sluice_result result = SLUICE_OK;
  for (int32_t index = 0; result == SLUICE_OK && index < SLUICE_MAX_STREAMERS; index++) {
    result = set->taps[index] != NULL ? sluice_tap_open(set->taps[index]) : SLUICE_OK;
  }
  return result;
}

void sluice_tap_set_close(const sluice_tap_set *set) {
  for (int32_t index = 0; index < SLUICE_MAX_STREAMERS; index++) {
    if (set->taps[index] != NULL) {
      sluice_tap_close(set->taps[index]);
    }
  }
}
