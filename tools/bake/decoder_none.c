/* A build without libsndfile has no decoder. */
#include "decoder.h"
#include "message.h"

bake_decoder *bake_decoder_create(const riff_header *header, const char *name, bake_encoding *encoding) {
  (void)header;
  (void)encoding;
  bake_print("%s is a WAV file, and this sluice-bake was built without libsndfile; install that and build it "
             "again, or give it raw audio",
             name);
  return NULL;
}

bool bake_decode(bake_decoder *decoder, sluice_chunk *chunk) {
  (void)decoder;
  (void)chunk;
  return false;
}

void bake_decoder_destroy(bake_decoder *decoder) {
  (void)decoder;
}
