/* Where a playing voice gets its frames: its ring, by way of the stretcher once it has one. Audio thread. */
#ifndef SLUICE_CORE_SUPPLY_H
#define SLUICE_CORE_SUPPLY_H

#include "core/voice.h"

/* Returns: whether any frame is still to be played. */
bool sluice_supply_has_frames(const sluice_voice *voice);

/* Returns: how full the ring must be for `frame_count` frames to be taken. */
int32_t sluice_supply_demand(const sluice_voice *voice, int32_t frame_count);

/* Gathers what it can for the next `frame_count` frames, and takes up a new speed if it has enough for that.
 */
void sluice_supply_prepare(sluice_voice *voice, int32_t frame_count, bool ended);

/* Returns: the frames taken, which are fewer once the ring and the look-ahead are both used up, and none
 * while a slowed sound waits to start. */
int32_t sluice_supply_take(sluice_voice *voice, sluice_planes to, int32_t frame_count, bool ended);

/* Returns: the ring position that the next frame taken stands for. */
uint64_t sluice_supply_position(const sluice_voice *voice);

#endif
