#include "layout.h"

#include <string.h>

#include "decoder.h"
#include "dsp/channel_map.h"

enum { BACK_PAIR = 0x30, SIDE_PAIR = 0x600, BACK_CENTER = 0x100, SAMPLE_SIZE = 4 };

/* With only one pair of surrounds, files call it the back or the side alike. Renaming it keeps the order of
 * the channels unless there is a back centre, which lies between the two. */
static uint32_t with_back_pair(uint32_t mask) {
  return (mask & (BACK_PAIR | SIDE_PAIR | BACK_CENTER)) == SIDE_PAIR ? mask ^ SIDE_PAIR ^ BACK_PAIR : mask;
}

bool bake_layout_find(bake_layout *layout, int64_t speaker_mask, int32_t channel_count) {
  *layout = (bake_layout){0};
  uint32_t mask = with_back_pair((uint32_t)speaker_mask);
  if (speaker_mask < 0 || channel_count == 1 || channel_count > SLUICE_MAX_SPEAKER_CHANNELS ||
      __builtin_popcount(mask) != channel_count || mask == sluice_speaker_mask(channel_count)) {
    return true;
  }
  for (int32_t count = channel_count + 1; count <= SLUICE_MAX_SPEAKER_CHANNELS; count++) {
    if ((mask & ~sluice_speaker_mask(count)) == 0) {
      *layout = (bake_layout){count, mask};
      return true;
    }
  }
  return false;
}

void bake_layout_apply(const bake_layout *layout, sluice_chunk *chunk) {
  /* A batch has at most a frame for each byte, as there are two channels or more. */
  static char spread[BAKE_BATCH_SIZE * SLUICE_MAX_SPEAKER_CHANNELS * SAMPLE_SIZE];
  if (layout->channel_count == 0) {
    return;
  }
  char *to = spread;
  for (size_t done = 0; done < chunk->size;) {
    for (uint32_t left = sluice_speaker_mask(layout->channel_count); left != 0; left &= left - 1) {
      uint32_t speaker = left & -left;
      if ((layout->speaker_mask & speaker) != 0) {
        memcpy(to, (const char *)chunk->data + done, SAMPLE_SIZE);
        done += SAMPLE_SIZE;
      } else {
        memset(to, 0, SAMPLE_SIZE);
      }
      to += SAMPLE_SIZE;
    }
  }
  chunk->format.channel_count = layout->channel_count;
  chunk->data = spread;
  chunk->size = (size_t)(to - spread);
}
