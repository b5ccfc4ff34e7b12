/* What Starboard's functions need from the ring sink beyond its public header. */
#ifndef SLUICE_STARBOARD_SINK_H
#define SLUICE_STARBOARD_SINK_H

#include "sluice/ring_sink.h"

typedef void (*sluice_untimed_consume_func)(int frame_count, void *context);

/* Checks all but the consume callback, of which there are two kinds.
 * Returns: true, or false with the last error set. */
bool sluice_ring_sink_check_config(const sluice_ring_sink_config *config);

/* Creates a sink that calls `consume_untimed`, if that is set, in place of the config's consume callback. */
sluice_ring_sink *sluice_ring_sink_create_untimed(const sluice_ring_sink_config *config,
                                                  sluice_untimed_consume_func consume_untimed);

#endif
