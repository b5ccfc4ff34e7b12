/* sluice-bake: raw audio from standard input, through a chain and a baking engine, into a WAV file. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include <sluice/sluice.h>

#include "options.h"

typedef struct bakery {
  sluice_streamer *file;
  sluice_filter *chain;
  sluice_engine *engine;
  sluice_stream *stream;
  sluice_sink *sink;
} bakery;

/* The chain makes the engine's format, and the engine makes the file's samples. */
static bool build_with_engine(bakery *parts, const bake_options *options) {
  sluice_engine_config engine;
  sluice_engine_config_init(&engine);
  engine.sample_rate = options->to.sample_rate;
  engine.channel_count = options->to.channel_count;
  engine.baking = true;
  sluice_output output;
  sluice_output_init(&output);
  output.streamers[0] = parts->file;
  if (sluice_engine_create(&engine, &parts->engine) || sluice_engine_set_output(parts->engine, &output)) {
    return false;
  }

  sluice_stream_config stream;
  sluice_stream_config_init(&stream);
  stream.engine = parts->engine;
  stream.channel_count = engine.channel_count;
  /* The stream starts first, so that the engine has something to wait for. */
  if (sluice_stream_open(&stream, &parts->stream) || sluice_stream_request_start(parts->stream) ||
      sluice_engine_start(parts->engine)) {
    return false;
  }
  parts->sink = sluice_stream_sink_create(parts->stream);
  return parts->sink != NULL;
}

static bool build(bakery *parts, const bake_options *options) {
  /* An engine mixes floats, which would cost 32-bit integers their last bits even with nothing else to do. */
  bool is_a_copy = options->speed == 1 && sluice_format_equals(options->from, options->to);
  sluice_streamer_config file;
  sluice_streamer_config_init(&file);
  file.sample_format = options->to.sample_format;
  parts->file = sluice_wav_streamer_create(options->path, &file);

  sluice_chain_config chain;
  sluice_chain_config_init(&chain);
  chain.output.sample_rate = options->to.sample_rate;
  chain.output.channel_count = options->to.channel_count;
  chain.output.linear = !is_a_copy;
  chain.quality = options->quality;
  parts->chain = parts->file != NULL ? sluice_chain_create(&chain) : NULL;
  if (parts->chain == NULL ||
      (options->speed != 1 &&
       sluice_chain_append(parts->chain, sluice_stretch_filter_create(options->speed)))) {
    return false;
  }
  if (is_a_copy) {
    parts->sink = sluice_streamer_sink_create(parts->file, options->quality);
    return parts->sink != NULL;
  }
  return build_with_engine(parts, options);
}

static bool bake(const bakery *parts, const bake_options *options) {
  static char bytes[1 << 16];
  size_t frame_size =
      (size_t)options->from.channel_count * (size_t)sluice_bytes_per_sample(options->from.sample_format);
  size_t left_over = 0;
  for (sluice_chunk chunk = {.format = options->from, .data = bytes}; !chunk.end_of_stream;) {
    chunk.size = fread(bytes, 1, sizeof bytes, stdin);
    chunk.end_of_stream = chunk.size < sizeof bytes;
    left_over = (left_over + chunk.size) % frame_size;
    if (sluice_sink_process(&parts->chain->sink, &chunk) ||
        sluice_transfer(&parts->chain->source, parts->sink) ||
        sluice_streamer_get_report(parts->file, NULL)) {
      return false;
    }
  }
  if (left_over > 0) {
    (void)fprintf(stderr, "sluice-bake: the input ends inside a frame, whose %zu bytes are left out\n",
                  left_over);
  }
  return (parts->engine == NULL || sluice_engine_wait(parts->engine, INT64_MAX) == SLUICE_OK) &&
         sluice_streamer_get_report(parts->file, NULL) == SLUICE_OK;
}

/* Returns: why it must not begin, or NULL. */
static const char *check_input(const char *path) {
  struct stat input;
  struct stat output;
  if (fstat(0, &input) != 0 || S_ISDIR(input.st_mode)) {
    return "standard input is closed, or is a folder";
  }
  bool is_same = S_ISREG(input.st_mode) && stat(path, &output) == 0 && input.st_dev == output.st_dev &&
                 input.st_ino == output.st_ino;
  return is_same ? "the output is the input, which would be lost" : NULL;
}

int main(int argc, char **argv) {
  bake_options options;
  bake_read_options(&options, argc, argv);
  (void)signal(SIGXFSZ, SIG_IGN); /* A limit on the file's size is then an error like any other. */

  bakery parts = {0};
  const char *failure = check_input(options.path);
  if (failure == NULL && !(build(&parts, &options) && bake(&parts, &options))) {
    failure = sluice_last_error()->message;
  } else if (failure == NULL && ferror(stdin)) {
    failure = "could not read all of standard input";
  }
  if (failure != NULL) {
    (void)fprintf(stderr, "sluice-bake: %s\n", failure);
  }
  sluice_sink_destroy(parts.sink);
  sluice_stream_destroy(parts.stream);
  sluice_engine_destroy(parts.engine);
  sluice_filter_destroy(parts.chain);
  sluice_streamer_release(parts.file);
  return failure == NULL ? EXIT_SUCCESS : EXIT_FAILURE;
}
