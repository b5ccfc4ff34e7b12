#include "sdl2/formats.h"

#include <stdbool.h>

#include "sdl2/abi.h"

sluice_sample_format sluice_sdl2_nearest_format(uint16_t format) {
  switch (format & ~SDL2_FORMAT_BIG_ENDIAN) {
  case 8:
  case 8 | SDL2_FORMAT_SIGNED:
    return SLUICE_SAMPLE_U8;
  case 16:
  case SDL2_FORMAT_S16:
    return SLUICE_SAMPLE_S16;
  case 32 | SDL2_FORMAT_SIGNED:
    return SLUICE_SAMPLE_S32;
  case SDL2_FORMAT_F32:
    return SLUICE_SAMPLE_F32;
  default:
    return SLUICE_SAMPLE_UNSPECIFIED;
  }
}

static uint32_t bytes_per_sample(uint16_t format) {
  return (format & SDL2_FORMAT_BITS) / 8U;
}

/* The samples must be little-endian. Sluice's 8-bit format is unsigned, and its others are signed. */
static void match_sign(uint16_t format, uint8_t *bytes, uint32_t byte_count) {
  uint32_t size = bytes_per_sample(format);
  bool is_signed = (format & SDL2_FORMAT_SIGNED) != 0;
  if (is_signed == (size == 1)) {
    for (uint32_t top = size - 1; top < byte_count; top += size) {
      bytes[top] ^= 0x80U;
    }
  }
}

static void match_byte_order(uint16_t format, uint8_t *bytes, uint32_t byte_count) {
  uint32_t size = bytes_per_sample(format);
  for (uint32_t start = 0; (format & SDL2_FORMAT_BIG_ENDIAN) != 0 && start < byte_count; start += size) {
    for (uint32_t low = start, high = start + size - 1; low < high; low++, high--) {
      uint8_t byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

void sluice_sdl2_encode(uint16_t format, uint8_t *bytes, uint32_t byte_count) {
  match_sign(format, bytes, byte_count);
  match_byte_order(format, bytes, byte_count);
}

void sluice_sdl2_decode(uint16_t format, uint8_t *bytes, uint32_t byte_count) {
  match_byte_order(format, bytes, byte_count);
  match_sign(format, bytes, byte_count);
}
