/* Reads a WAV file's speaker mask as a layout of Sluice's. */
#ifndef TOOLS_BAKE_LAYOUT_H
#define TOOLS_BAKE_LAYOUT_H

#include "input.h"

/* Finds the speakers of the input's channels. They are 0, for the usual layout, if the file does not say.
 * Returns: false, having printed why, if some channel has no speaker. */
bool bake_find_speakers(const bake_input *input, uint32_t *speaker_mask);

#endif
