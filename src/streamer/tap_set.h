/* The taps of one engine, one for each of its streamers. The engine's lock must be held for every call. */
#ifndef SLUICE_STREAMER_TAP_SET_H
#define SLUICE_STREAMER_TAP_SET_H

#include "streamer/tap.h"

typedef struct sluice_tap_set {
  sluice_tap *taps[SLUICE_MAX_STREAMERS]; /* Any may be null. */
} sluice_tap_set;

/* Returns: the tap of `streamer`, or NULL. */
sluice_tap *sluice_tap_set_find(const sluice_tap_set *set, const sluice_streamer *streamer);

/* Fills the empty set `next` for `output`. It shares the taps that `current` already has, and creates the
 * rest. Returns: SLUICE_OK; or an error, with the last error set and `next` partly filled. */
sluice_result sluice_tap_set_build(sluice_tap_set *next, const sluice_tap_set *current, sluice_engine *engine,
                                   const sluice_output *output);

/* Destroys the taps that are not also in `kept`. */
void sluice_tap_set_destroy(const sluice_tap_set *set, const sluice_tap_set *kept);

/* Opens the taps that are closed. Returns: SLUICE_OK, or the first error, with the last error set. */
sluice_result sluice_tap_set_open(const sluice_tap_set *set);

void sluice_tap_set_close(const sluice_tap_set *set);

#endif
