/* The input: a WAV file or raw audio, from a file or a pipe. A function that fails has printed why. */
#ifndef TOOLS_BAKE_INPUT_H
#define TOOLS_BAKE_INPUT_H

#include <sys/stat.h>

#include "decoder.h"
#include "options.h"

typedef struct bake_input {
  const char *name;
  struct stat file_status;
  bake_encoding encoding;
  riff_header header; /* Raw audio has one too, of unknown size and with no speaker mask. */

  FILE *file;
  bake_decoder *decoder; /* NULL for raw audio. */
  uint64_t size_read;    /* The bytes of audio read so far. */
  size_t size_peeked;    /* Raw audio at the start of `batch`, which was read to look for a signature. */
  uint8_t batch[BAKE_BATCH_SIZE];
} bake_input;

/* Reads up to the first sample. It ends the program if the flags do not suit what it finds. */
bool bake_input_open(bake_input *input, const bake_options *options);

/* Gives the next chunk, which lasts until the next call. The last one is an end of stream. */
bool bake_input_read(bake_input *input, sluice_chunk *chunk);

/* The same, but its bytes are whole blocks as the file has them, whatever its format says. */
bool bake_input_read_encoded(bake_input *input, sluice_chunk *chunk);

/* It also accepts an input that is zeroed, or that failed to open. */
void bake_input_close(bake_input *input);

#endif
