#ifndef SLUICE_STARBOARD_CAPABILITIES_H
#define SLUICE_STARBOARD_CAPABILITIES_H

#include "sluice/starboard.h"

/* Each returns true, or sets the last error and returns false. */

/* Checks all but the consume callback, of which there are two kinds. */
bool sluice_starboard_check_config(const sluice_starboard_config *config);
bool sluice_starboard_check_volume(double volume);

#endif
