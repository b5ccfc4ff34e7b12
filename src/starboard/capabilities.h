#ifndef SLUICE_STARBOARD_CAPABILITIES_H
#define SLUICE_STARBOARD_CAPABILITIES_H

#include "sluice/starboard.h"

/* Checks all but the consume callback, of which there are two kinds.
 * Returns: true, or false with the last error set. */
bool sluice_starboard_check_config(const sluice_starboard_config *config);

#endif
