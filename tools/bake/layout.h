/* Sluice has one speaker layout for each channel count, and a WAV file may have any. To be mixed to another
 * count, its channels are first spread over the smallest of Sluice's layouts that has all of their speakers.
 */
#ifndef TOOLS_BAKE_LAYOUT_H
#define TOOLS_BAKE_LAYOUT_H

#include <sluice/filter.h>

typedef struct bake_layout {
  int32_t channel_count; /* Of Sluice's layout, or 0 if the channels can stay as they are. */
  uint32_t speaker_mask; /* Those of its speakers that the file has. */
} bake_layout;

/* `speaker_mask` is the file's, or -1. Returns: false if Sluice has no layout for its speakers. */
bool bake_layout_find(bake_layout *layout, int64_t speaker_mask, int32_t channel_count);

/* Spreads a decoded batch, which then lasts until the next call. */
void bake_layout_apply(const bake_layout *layout, sluice_chunk *chunk);

#endif
