#include "riff.h"

#include <ctype.h>
#include <string.h>

enum { CHUNK_HEADER_SIZE = 8, MIN_FORMAT_SIZE = 16, EXTENSIBLE_FORMAT_SIZE = 40, TAG_EXTENSIBLE = 0xFFFE };

/* A writer that cannot seek back claims about 2 or 4 GiB, less its header and a part of a frame. */
#define PLACEHOLDER_MARGIN 0x10000U
#define SOX_PLACEHOLDER 0x7FFFF000U /* Rounded down to whole blocks. */

static bool has_id(const uint8_t *bytes, const char *id) {
  return memcmp(bytes, id, 4) == 0;
}

static uint64_t get_number(const riff_header *header, const uint8_t *bytes, int byte_count) {
  uint64_t value = 0;
  for (int index = 0; index < byte_count; index++) {
    value = value << 8 | bytes[header->is_big_endian ? index : byte_count - 1 - index];
  }
  return value;
}

bool riff_is_wav(const uint8_t signature[RIFF_SIGNATURE_SIZE]) {
  return (has_id(signature, "RIFF") || has_id(signature, "RIFX") || has_id(signature, "RF64") ||
          has_id(signature, "BW64")) &&
         has_id(signature + 8, "WAVE");
}

uint64_t riff_skip(FILE *file, uint64_t size) {
  char bytes[4096];
  uint64_t done = 0;
  for (size_t count = 1; count > 0 && done < size; done += count) {
    count = fread(bytes, 1, size - done < sizeof bytes ? (size_t)(size - done) : sizeof bytes, file);
  }
  return done;
}

/* Some writers leave out the byte that pads a chunk of odd size. The next chunk's id then follows at once.
 * Returns: the bytes that it skipped. */
static uint64_t skip_padding(FILE *file) {
  int next = getc(file);
  return isalpha(next) ? ungetc(next, file) == EOF : 1;
}

static void read_format_fields(riff_header *header) {
  bool is_extensible = get_number(header, header->format, 2) == TAG_EXTENSIBLE &&
                       header->format_size >= EXTENSIBLE_FORMAT_SIZE;
  header->block_size = (uint32_t)get_number(header, header->format + 12, 2);
  header->speaker_mask = is_extensible ? (int64_t)get_number(header, header->format + 20, 4) : -1;
}

static bool is_placeholder(uint64_t size) {
  uint64_t half = UINT64_C(1) << 31;
  return size == 0 || size > INT64_MAX || (size <= half && size >= half - PLACEHOLDER_MARGIN) ||
         (size < 2 * half && size >= 2 * half - PLACEHOLDER_MARGIN);
}

/* `offset` is that of the first sample. A size that looks like a placeholder is true after all if the file's
 * own size leaves room for another chunk. Otherwise, reading to the end is right in either case. */
static void set_sizes(riff_header *header, uint64_t offset, uint64_t data_size, uint64_t riff_size) {
  bool is_finished = data_size == 0
                         ? !is_placeholder(riff_size)
                         : riff_size != UINT32_MAX && riff_size <= INT64_MAX && data_size <= INT64_MAX;
  uint64_t data_end = offset + data_size;
  uint64_t file_end = CHUNK_HEADER_SIZE + riff_size + riff_size % 2;
  uint64_t trailer_size = is_finished && file_end > data_end ? file_end - data_end : 0;
  bool is_unknown = is_placeholder(data_size) && trailer_size < CHUNK_HEADER_SIZE;
  header->data_size = is_unknown ? RIFF_UNKNOWN_SIZE : data_size;
  header->trailer_size = trailer_size > 0 ? trailer_size : data_size % 2;
  header->pads_unknown_size = is_unknown && SOX_PLACEHOLDER - data_size < header->block_size;
}

const char *riff_read_header(riff_header *header, const uint8_t signature[RIFF_SIGNATURE_SIZE], FILE *file) {
  *header = (riff_header){.is_big_endian = has_id(signature, "RIFX")};
  uint8_t large_sizes[16]; /* The start of RF64's "ds64" chunk: the file's size, and that of the samples. */
  bool has_large_sizes = false;
  uint64_t offset = RIFF_SIGNATURE_SIZE;
  for (uint8_t chunk[CHUNK_HEADER_SIZE]; fread(chunk, sizeof chunk, 1, file) == 1;) {
    uint64_t size = get_number(header, chunk + 4, 4);
    offset += sizeof chunk;
    if (has_id(chunk, "data")) {
      if (header->format_size < MIN_FORMAT_SIZE) {
        return "it has no whole \"fmt \" chunk before its samples";
      }
      read_format_fields(header);
      set_sizes(header, offset,
                has_large_sizes && size == UINT32_MAX ? get_number(header, large_sizes + 8, 8) : size,
                has_large_sizes ? get_number(header, large_sizes, 8) : get_number(header, signature + 4, 4));
      return NULL;
    }
    size_t done = 0;
    if (has_id(chunk, "fmt ")) {
      done =
          fread(header->format, 1, size < RIFF_MAX_FORMAT_SIZE ? (size_t)size : RIFF_MAX_FORMAT_SIZE, file);
      header->format_size = (uint32_t)(done + done % 2);
    } else if (has_id(chunk, "ds64") && size >= sizeof large_sizes) {
      done = fread(large_sizes, 1, sizeof large_sizes, file);
      has_large_sizes = done == sizeof large_sizes;
    }
    offset += done + riff_skip(file, size - done);
    offset += size % 2 == 1 ? skip_padding(file) : 0;
  }
  return "it ends before its samples begin";
}

static uint8_t *put_chunk_header(const riff_header *header, uint8_t *to, const char id[4], uint32_t size) {
  memcpy(to, id, 4);
  for (int index = 0; index < 4; index++) {
    to[header->is_big_endian ? 7 - index : 4 + index] = (uint8_t)(size >> 8 * index);
  }
  return to + CHUNK_HEADER_SIZE;
}

size_t riff_write_plain_header(const riff_header *header, uint32_t data_size, uint8_t *to) {
  uint32_t size = RIFF_SIGNATURE_SIZE + 2 * CHUNK_HEADER_SIZE + header->format_size;
  to = put_chunk_header(header, to, header->is_big_endian ? "RIFX" : "RIFF",
                        size - CHUNK_HEADER_SIZE + data_size);
  memcpy(to, (const uint8_t[]){'W', 'A', 'V', 'E'}, 4);
  to = put_chunk_header(header, to + 4, "fmt ", header->format_size);
  memcpy(to, header->format, header->format_size);
  put_chunk_header(header, to + header->format_size, "data", data_size);
  return size;
}
