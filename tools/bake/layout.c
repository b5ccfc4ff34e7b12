#include "layout.h"

#include "message.h"
#include "streamer/wav_header.h"

#define ANY_SPEAKERS 0x80000000U /* SPEAKER_ALL, which says nothing about the channels. */

bool bake_find_speakers(const bake_input *input, uint32_t *speaker_mask) {
  int64_t written = input->header.speaker_mask;
  int32_t channel_count = input->encoding.format.channel_count;
  *speaker_mask = 0;
  if (written <= 0 || written == ANY_SPEAKERS) {
    return true;
  }
  /* The format says that bits beyond the channel count are ignored, from the highest down. */
  uint32_t mask = (uint32_t)written;
  while (__builtin_popcount(mask) > channel_count) {
    mask ^= 0x80000000U >> __builtin_clz(mask);
  }
  int named = __builtin_popcount(mask & SLUICE_WAV_SPEAKERS);
  if (named < channel_count) {
    return bake_fail(
        "%s cannot be mixed to other channels: its speaker mask 0x%x names a speaker for only %d of "
        "its %d channels",
        input->name, (unsigned)written, named, (int)channel_count);
  }
  /* Many programs mark mono with the first bit, which is the front left. */
  *speaker_mask = mask == SLUICE_SPEAKER_FRONT_LEFT ? SLUICE_LAYOUT_MONO : mask;
  return true;
}
