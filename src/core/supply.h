/* The first stages of a playing voice: reading its ring, through the time stretcher if it has one. A voice
 * gets a stretcher when its speed first differs from 1. The stretcher needs input from
 * beyond the frame that it is playing: its "look-ahead". All of these functions are for the audio thread. */
#ifndef SLUICE_CORE_SUPPLY_H
#define SLUICE_CORE_SUPPLY_H

#include "core/voice.h"

/* Returns: the ring's frames that may be played. */
int32_t sluice_supply_playable(const sluice_voice *voice);

/* Returns: whether the ring or the look-ahead holds any frame that may be played. */
bool sluice_supply_has_frames(const sluice_voice *voice);

/* Returns: the speed that is wanted, which is the program's times a live voice's correction. */
double sluice_supply_speed(const sluice_voice *voice);

/* Returns: how many frames the ring must hold for sluice_supply_take() to give `frame_count`. */
int32_t sluice_supply_demand(const sluice_voice *voice, int32_t frame_count);

/* Call this before each sluice_supply_take(). It feeds the stretcher for the next `frame_count` frames, and
 * changes to the wanted speed once the look-ahead is long enough for that. */
void sluice_supply_prepare(sluice_voice *voice, int32_t frame_count, bool ended);

/* Stores the next frames in `to`. `ended` says that the ring holds the last frames of the sound.
 * Returns: their count. It is less than `frame_count` once the ring and the look-ahead are both used up, and
 * 0 while a slowed sound waits for its look-ahead. */
int32_t sluice_supply_take(sluice_voice *voice, sluice_planes to, int32_t frame_count, bool ended);

/* Returns: the ring position of the next frame to be played, which is behind the ring's by the look-ahead. */
uint64_t sluice_supply_position(const sluice_voice *voice);

#endif
