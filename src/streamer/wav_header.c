#include "streamer/wav_header.h"

#include <string.h>

#include "dsp/channel_map.h"

enum { TAG_PCM = 1, TAG_FLOAT = 3, TAG_ALAW = 6, TAG_MULAW = 7, TAG_EXTENSIBLE = 0xFFFE };

static void put_bytes(sluice_wav_header *header, const char *bytes, size_t count) {
  memcpy(header->bytes + header->size, bytes, count);
  header->size += count;
}

static void put_number(sluice_wav_header *header, int64_t value, int byte_count) {
  for (int index = 0; index < byte_count; index++) {
    header->bytes[header->size++] = (uint8_t)(value >> 8 * index);
  }
}

sluice_wav_header sluice_wav_header_make(const sluice_streamer_format *format, uint32_t frame_count) {
  int tag = format->sample_format == SLUICE_SAMPLE_F32     ? TAG_FLOAT
            : format->sample_format == SLUICE_SAMPLE_MULAW ? TAG_MULAW
            : format->sample_format == SLUICE_SAMPLE_ALAW  ? TAG_ALAW
                                                           : TAG_PCM;
  /* A plain format chunk can describe neither a speaker layout nor integers of more than 16 bits. */
  bool is_extensible = format->channel_count > 2 ||
                       format->speaker_mask != sluice_speaker_mask(format->channel_count) ||
                       (tag == TAG_PCM && format->bits_per_sample > 16);
  bool is_plain_pcm = !is_extensible && tag == TAG_PCM;
  int format_size = is_extensible ? 40 : is_plain_pcm ? 16 : 18;
  int64_t data_size = (int64_t)frame_count * format->frame_size;

  sluice_wav_header header = {0};
  put_bytes(&header, "RIFF", 4);
  put_number(&header, 20 + format_size + (is_plain_pcm ? 0 : 12) + data_size + data_size % 2, 4);
  put_bytes(&header, "WAVEfmt ", 8);
  put_number(&header, format_size, 4);
  put_number(&header, is_extensible ? TAG_EXTENSIBLE : tag, 2);
  put_number(&header, format->channel_count, 2);
  put_number(&header, format->frame_rate, 4);
  put_number(&header, (int64_t)format->frame_rate * format->frame_size, 4);
  put_number(&header, format->frame_size, 2);
  put_number(&header, format->bits_per_sample, 2);
  if (!is_plain_pcm) {
    put_number(&header, format_size - 18, 2);
  }
  if (is_extensible) {
    put_number(&header, format->bits_per_sample, 2);
    put_number(&header, format->speaker_mask, 4);
    put_number(&header, tag, 4);
    put_bytes(&header, "\x00\x00\x10\x00\x80\x00\x00\xAA\x00\x38\x9B\x71",
              12); /* The rest of the tag's GUID. */
  }
  if (!is_plain_pcm) {
    put_bytes(&header, "fact", 4);
    put_number(&header, 4, 4);
    put_number(&header, frame_count, 4);
  }
  put_bytes(&header, "data", 4);
  put_number(&header, data_size, 4);
  return header;
}

uint32_t sluice_wav_max_frames(const sluice_streamer_format *format) {
  return (uint32_t)((UINT32_MAX - 1 - sluice_wav_header_make(format, 0).size) / (size_t)format->frame_size);
}
