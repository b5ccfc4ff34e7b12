#include "input.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "filter/contract.h"
#include "message.h"

static bool check_no_read_error(const bake_input *input) {
  return !ferror(input->file) || bake_fail("could not read %s: %s", input->name, strerror(errno));
}

static bool open_wav(bake_input *input, const bake_options *options) {
  const char *fault = riff_read_header(&input->header, input->batch, input->file);
  if (fault != NULL) {
    return check_no_read_error(input) && bake_fail("%s is a damaged WAV file: %s", input->name, fault);
  }
  input->decoder = bake_decoder_create(&input->header, input->name, &input->encoding);
  if (input->decoder == NULL) {
    return false;
  }
  if (!sluice_check_format(input->encoding.format)) {
    return bake_fail("%s: %s", input->name, sluice_last_error()->message);
  }
  sluice_audio_format stored = input->encoding.format;
  stored.sample_format = input->encoding.law != 0 ? input->encoding.law : stored.sample_format;
  bake_require_same_format(options, input->name, stored);
  input->size_peeked = 0;
  return true;
}

bool bake_input_open(bake_input *input, const bake_options *options) {
  bool is_standard = strcmp(options->input_path, "-") == 0;
  input->name = is_standard ? "standard input" : options->input_path;
  input->file = is_standard ? stdin : fopen(options->input_path, "rb");
  if (input->file == NULL || fstat(fileno(input->file), &input->file_status) != 0) {
    return bake_fail("could not open %s: %s", input->name, strerror(errno));
  }
  if (isatty(fileno(input->file))) {
    bake_refuse("%s is a terminal; name an input file and an output file", input->name);
  }
  input->size_peeked = fread(input->batch, 1, RIFF_SIGNATURE_SIZE, input->file);
  if (!check_no_read_error(input)) {
    return false;
  }
  if (input->size_peeked == RIFF_SIGNATURE_SIZE && riff_is_wav(input->batch)) {
    return open_wav(input, options);
  }
  bake_require_raw_format(options, input->name, input->size_peeked == 0);
  input->header = (riff_header){.speaker_mask = -1, .data_size = RIFF_UNKNOWN_SIZE};
  input->encoding = (bake_encoding){options->from, .block_size = sluice_frame_units(options->from)};
  return true;
}

static bool has_more(FILE *file) {
  return ungetc(getc(file), file) != EOF;
}

/* A last 8-bit sample of 0 looks just like RIFF's padding byte. But 0 is negative full scale, so padding is
 * far more likely. */
static bool ends_in_padding(const bake_input *input, size_t size) {
  size_t block_size = input->encoding.block_size;
  return input->header.pads_unknown_size && size > 0 && input->size_read % 2 == 0 &&
         (size - 1) % block_size == 0 && input->batch[size - 1] == 0;
}

/* Warns if the input is shorter or longer than its header says. It reads to the end, so that the writer of a
 * pipe can finish. */
static void check_declared_size(const bake_input *input) {
  const riff_header *header = &input->header;
  uint64_t size_after = riff_skip(input->file, UINT64_MAX);
  if (input->size_read < header->data_size) {
    bake_print("%s is cut short: it has %" PRIu64 " of the %" PRIu64 " bytes of audio that its header claims",
               input->name, input->size_read, header->data_size);
  } else if (size_after > header->trailer_size) {
    bake_print("%s goes on after the end that its header gives, and those %" PRIu64 " bytes are left out",
               input->name, size_after - header->trailer_size);
  }
}

/* Returns: how much of the last batch, of `size` bytes, is whole blocks of audio. */
static size_t finish(const bake_input *input, size_t size) {
  if (input->header.data_size != RIFF_UNKNOWN_SIZE) {
    check_declared_size(input);
  }
  size -= ends_in_padding(input, size);
  size_t left_over = size % input->encoding.block_size;
  if (left_over > 0) {
    bake_print("the input ends inside a frame, whose %zu bytes are left out", left_over);
  }
  return size - left_over;
}

bool bake_input_read_encoded(bake_input *input, sluice_chunk *chunk) {
  size_t wanted = BAKE_BATCH_SIZE - BAKE_BATCH_SIZE % input->encoding.block_size;
  uint64_t left = input->header.data_size - input->size_read;
  wanted = left < wanted ? (size_t)left : wanted;
  size_t size = input->size_peeked +
                fread(input->batch + input->size_peeked, 1, wanted - input->size_peeked, input->file);
  input->size_peeked = 0;
  input->size_read += size;
  bool is_last = size < wanted || size == left || !has_more(input->file);
  if (!check_no_read_error(input)) {
    return false;
  }
  *chunk = (sluice_chunk){.format = input->encoding.format,
                          .data = input->batch,
                          .size = is_last ? finish(input, size) : size,
                          .end_of_stream = is_last};
  return true;
}

bool bake_input_read(bake_input *input, sluice_chunk *chunk) {
  return bake_input_read_encoded(input, chunk) &&
         (input->decoder == NULL || bake_decode(input->decoder, chunk));
}

void bake_input_close(bake_input *input) {
  bake_decoder_destroy(input->decoder);
  if (input->file != NULL) {
    (void)fclose(input->file);
  }
}
