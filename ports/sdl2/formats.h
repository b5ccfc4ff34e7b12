/* Maps SDL 2's ten sample formats to Sluice's, from which they differ at most in their byte order and their
 * sign bit. */
#ifndef SLUICE_SDL2_FORMATS_H
#define SLUICE_SDL2_FORMATS_H

#include <stdint.h>

#include "sluice/format.h"

/* Returns: Sluice's format of the same size and kind, or SLUICE_SAMPLE_UNSPECIFIED if `format` is none of
 * SDL's. */
sluice_sample_format sluice_sdl2_nearest_format(uint16_t format);

/* These change samples in place, from that format to `format` and back, and lose nothing. */
void sluice_sdl2_encode(uint16_t format, uint8_t *bytes, uint32_t byte_count);
void sluice_sdl2_decode(uint16_t format, uint8_t *bytes, uint32_t byte_count);

#endif
