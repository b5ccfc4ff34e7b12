/* Finds the format and the samples in a WAV file, reading forwards only.
 *
 * libsndfile does this too, but only for a file that it can seek in and whose header was finished. From a
 * pipe it misreads RF64, and it takes the placeholder that a streaming writer leaves for the true length. */
#ifndef TOOLS_BAKE_RIFF_H
#define TOOLS_BAKE_RIFF_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#define RIFF_SIGNATURE_SIZE 12
#define RIFF_MAX_FORMAT_SIZE 2048
#define RIFF_UNKNOWN_SIZE UINT64_MAX

typedef struct riff_header {
  bool is_big_endian;
  uint32_t format_size;
  uint8_t format[RIFF_MAX_FORMAT_SIZE]; /* The body of the "fmt " chunk. */
  uint32_t block_size;                  /* This and the mask are fields of that chunk. */
  int64_t speaker_mask;                 /* -1 if there is none. */
  uint64_t data_size;                   /* RIFF_UNKNOWN_SIZE if the samples go on to the end of the input. */
  uint64_t trailer_size;                /* The bytes of padding and of other chunks after the samples. */
  bool pads_unknown_size;               /* The writer adds RIFF's padding byte even in a pipe. */
} riff_header;

/* Whether a file that begins with these bytes is RIFF, RIFX, RF64 or BW64 audio. */
bool riff_is_wav(const uint8_t signature[RIFF_SIGNATURE_SIZE]);

/* Reads from the end of the signature to the first sample.
 * Returns: NULL, or what is wrong with the file. */
const char *riff_read_header(riff_header *header, const uint8_t signature[RIFF_SIGNATURE_SIZE], FILE *file);

/* Reads and drops up to `size` bytes. Returns: how many there were. */
uint64_t riff_skip(FILE *file, uint64_t size);

/* Writes the header of the plainest WAV file that has `data_size` bytes in this format.
 * Returns: its size, which is the same for any `data_size`, and at most RIFF_MAX_PLAIN_SIZE. */
size_t riff_write_plain_header(const riff_header *header, uint32_t data_size, uint8_t *to);

#define RIFF_MAX_PLAIN_SIZE (RIFF_MAX_FORMAT_SIZE + 28)

#endif
