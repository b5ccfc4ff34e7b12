/* The header of a WAV file. The samples follow it, and then one zero byte if they are of odd length. */
#ifndef SLUICE_STREAMER_WAV_HEADER_H
#define SLUICE_STREAMER_WAV_HEADER_H

#include "sluice/streamer.h"

/* The speakers that a WAV file can name. Any others come last in a frame, where the format allows channels
 * that have no speaker. */
#define SLUICE_WAV_SPEAKERS (2 * SLUICE_SPEAKER_TOP_BACK_RIGHT - 1)

typedef struct sluice_wav_header {
  size_t size; /* The same for any number of frames. */
  uint8_t bytes[80];
} sluice_wav_header;

sluice_wav_header sluice_wav_header_make(const sluice_streamer_format *format, uint32_t frame_count);

/* Returns: the most frames that keep a file under 4 GiB. */
uint32_t sluice_wav_max_frames(const sluice_streamer_format *format);

#endif
