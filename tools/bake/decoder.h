/* Decodes the samples of a WAV file. The build picks decoder_sndfile.c or decoder_none.c.
 *
 * A function that fails has printed why. */
#ifndef TOOLS_BAKE_DECODER_H
#define TOOLS_BAKE_DECODER_H

#include <sluice/filter.h>

#include "riff.h"

/* The most bytes for one call. It is more than any block. */
#define BAKE_BATCH_SIZE 65536

typedef struct bake_decoder bake_decoder;

typedef struct bake_encoding {
  sluice_audio_format format; /* With the narrowest sample format that holds the file's samples. */
  size_t block_size;          /* The bytes that can only be decoded together: a frame, or a block of ADPCM. */
  bool is_double;             /* The file has 64-bit floats, which decoding rounds to 32 bits. */
  sluice_sample_format law;   /* Set if the file holds G.711, which is decoded to `format`. */
} bake_encoding;

/* `header` and `name` must outlast it. Returns: a decoder, with `encoding` filled in; or NULL. */
bake_decoder *bake_decoder_create(const riff_header *header, const char *name, bake_encoding *encoding);

/* Turns a raw chunk of whole blocks into one of 32-bit integers or floats, which lasts until the next call.
 */
bool bake_decode(bake_decoder *decoder, sluice_chunk *chunk);

/* It ignores NULL. */
void bake_decoder_destroy(bake_decoder *decoder);

#endif
