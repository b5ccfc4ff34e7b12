/* libsndfile gets each batch of blocks as a small, finished WAV file in memory. So the input can be a pipe,
 * and of any length. That suits every encoding whose blocks stand alone. */
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>

#include "decoder.h"
#include "message.h"

#define MAX_SAMPLES (2 * BAKE_BATCH_SIZE) /* ADPCM has two in a byte. */

typedef struct subtype {
  int id;
  sluice_sample_format sample_format;
  size_t sample_size; /* In the file, or 0 if they come in blocks. */
} subtype;

static const subtype SUBTYPES[] = {
    {SF_FORMAT_PCM_U8, SLUICE_SAMPLE_U8, 1},     {SF_FORMAT_PCM_16, SLUICE_SAMPLE_S16, 2},
    {SF_FORMAT_PCM_24, SLUICE_SAMPLE_S24, 3},    {SF_FORMAT_PCM_32, SLUICE_SAMPLE_S32, 4},
    {SF_FORMAT_FLOAT, SLUICE_SAMPLE_F32, 4},     {SF_FORMAT_DOUBLE, SLUICE_SAMPLE_F32, 8},
    {SF_FORMAT_ULAW, SLUICE_SAMPLE_S16, 1},      {SF_FORMAT_ALAW, SLUICE_SAMPLE_S16, 1},
    {SF_FORMAT_IMA_ADPCM, SLUICE_SAMPLE_S16, 0}, {SF_FORMAT_MS_ADPCM, SLUICE_SAMPLE_S16, 0}};

struct bake_decoder {
  const riff_header *header;
  const char *name;
  const subtype *subtype;
  sf_count_t file_size;
  sf_count_t position;
  uint8_t file[RIFF_MAX_PLAIN_SIZE + BAKE_BATCH_SIZE];
  union {
    int integers[MAX_SAMPLES];
    float floats[MAX_SAMPLES];
  } samples;
};

static sf_count_t get_size(void *context) {
  return ((bake_decoder *)context)->file_size;
}

static sf_count_t tell(void *context) {
  return ((bake_decoder *)context)->position;
}

static sf_count_t seek(sf_count_t offset, int whence, void *context) {
  bake_decoder *self = context;
  offset += whence == SEEK_CUR ? self->position : whence == SEEK_END ? self->file_size : 0;
  self->position = offset < 0 ? 0 : offset > self->file_size ? self->file_size : offset;
  return self->position;
}

static sf_count_t read_bytes(void *to, sf_count_t count, void *context) {
  bake_decoder *self = context;
  sf_count_t first = self->position;
  count = seek(count, SEEK_CUR, self) - first;
  memcpy(to, self->file + first, (size_t)count);
  return count;
}

static SNDFILE *open_batch(bake_decoder *self, const void *data, size_t size, SF_INFO *info) {
  size_t header_size = riff_write_plain_header(self->header, (uint32_t)size, self->file);
  memcpy(self->file + header_size, data, size);
  self->file_size = (sf_count_t)(header_size + size);
  self->position = 0;
  *info = (SF_INFO){0};
  SNDFILE *batch =
      sf_open_virtual(&(SF_VIRTUAL_IO){get_size, seek, read_bytes, NULL, tell}, SFM_READ, info, self);
  if (batch == NULL) {
    bake_print("libsndfile cannot decode %s, whose format tag is 0x%02x%02x: %s", self->name,
               self->header->format[!self->header->is_big_endian],
               self->header->format[self->header->is_big_endian], sf_strerror(NULL));
  }
  return batch;
}

static bool find_subtype(bake_decoder *self, int id) {
  for (const subtype *each = SUBTYPES; each < SUBTYPES + sizeof SUBTYPES / sizeof *SUBTYPES; each++) {
    if (each->id == id) {
      self->subtype = each;
      return true;
    }
  }
  SF_FORMAT_INFO known = {.format = id, .name = "an unknown encoding"};
  sf_command(NULL, SFC_GET_FORMAT_INFO, &known, sizeof known);
  return bake_fail("%s holds %s, not PCM, float, G.711 or ADPCM", self->name, known.name);
}

static bool find_encoding(bake_decoder *self, bake_encoding *encoding) {
  static const uint8_t BLANK[BAKE_BATCH_SIZE];
  size_t block_size = self->header->block_size;
  SF_INFO info;
  SNDFILE *batch = open_batch(self, BLANK, block_size, &info);
  if (batch == NULL || sf_close(batch) != 0 || !find_subtype(self, info.format & SF_FORMAT_SUBMASK)) {
    return false;
  }
  size_t frame_size = self->subtype->sample_size * (size_t)info.channels;
  if (frame_size == 0 ? block_size == 0 : block_size > frame_size) {
    return bake_fail("%s has blocks of %zu bytes, which do not fit its samples", self->name, block_size);
  }
  *encoding =
      (bake_encoding){sluice_raw_format(self->subtype->sample_format, info.samplerate, info.channels),
                      frame_size == 0 ? block_size : frame_size, self->subtype->id == SF_FORMAT_DOUBLE,
                      self->subtype->id == SF_FORMAT_ULAW   ? SLUICE_SAMPLE_MULAW
                      : self->subtype->id == SF_FORMAT_ALAW ? SLUICE_SAMPLE_ALAW
                                                            : SLUICE_SAMPLE_UNSPECIFIED};
  return true;
}

bake_decoder *bake_decoder_create(const riff_header *header, const char *name, bake_encoding *encoding) {
  bake_decoder *self = calloc(1, sizeof *self);
  if (self == NULL) {
    bake_print("no memory to decode %s", name);
    return NULL;
  }
  self->header = header;
  self->name = name;
  if (!find_encoding(self, encoding)) {
    free(self);
    return NULL;
  }
  return self;
}

bool bake_decode(bake_decoder *decoder, sluice_chunk *chunk) {
  bool is_float = decoder->subtype->sample_format == SLUICE_SAMPLE_F32;
  chunk->format.sample_format = is_float ? SLUICE_SAMPLE_F32 : SLUICE_SAMPLE_S32;
  if (chunk->size == 0) {
    return true;
  }
  SF_INFO info;
  SNDFILE *batch = open_batch(decoder, chunk->data, chunk->size, &info);
  if (batch == NULL) {
    return false;
  }
  sf_count_t count = info.frames * info.channels;
  sf_count_t done = -1;
  if (count <= (sf_count_t)MAX_SAMPLES) {
    done = is_float ? sf_read_float(batch, decoder->samples.floats, count)
                    : sf_read_int(batch, decoder->samples.integers, count);
  }
  sf_close(batch);
  chunk->data = &decoder->samples;
  chunk->size = (size_t)count * sizeof(float);
  return done == count || bake_fail("libsndfile could not decode all the samples of %s", decoder->name);
}

void bake_decoder_destroy(bake_decoder *decoder) {
  free(decoder);
}
