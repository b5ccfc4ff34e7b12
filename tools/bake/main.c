/* sluice-bake: a WAV file or raw audio, through a chain and a baking engine, into a WAV file. */
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include <sluice/sluice.h>

#include "input.h"
#include "layout.h"
#include "message.h"
#include "output.h"
#include "streamer/sink.h"
#include "streamer/wav.h"

typedef struct pipeline {
  sluice_streamer *file;
  sluice_filter *chain;
  sluice_engine *engine;
  sluice_stream *stream;
  sluice_sink *sink;
} pipeline;

/* The chain converts to the engine's rate and channels, and the engine converts to the file's sample
 * format. */
static bool build_with_engine(pipeline *parts, sluice_audio_format to) {
  sluice_engine_config engine;
  sluice_engine_config_init(&engine);
  engine.sample_rate = to.sample_rate;
  engine.channel_count = to.channel_count;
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

static bool changes_sound(const bake_options *options, sluice_audio_format from) {
  sluice_audio_format to = bake_output_format(options, from);
  return options->speed != 1 || options->gain_db != 0 || to.sample_rate != from.sample_rate ||
         to.channel_count != from.channel_count;
}

static bool build(pipeline *parts, const bake_options *options, sluice_audio_format from) {
  sluice_audio_format to = bake_output_format(options, from);
  /* An engine mixes floats, which would cost 32-bit integers their last bits even with nothing else to do. */
  bool needs_engine = changes_sound(options, from);
  sluice_chain_config chain;
  sluice_chain_config_init(&chain);
  chain.output.sample_rate = to.sample_rate;
  chain.output.channel_count = to.channel_count;
  chain.output.linear = needs_engine;
  chain.quality = options->quality;
  parts->chain = sluice_chain_create(&chain);
  if (parts->chain == NULL ||
      (options->speed != 1 &&
       sluice_chain_append(parts->chain, sluice_stretch_filter_create(options->speed))) ||
      (options->gain_db != 0 &&
       sluice_chain_append(parts->chain, sluice_gain_filter_create(pow(10, options->gain_db / 20))))) {
    return false;
  }
  if (needs_engine) {
    return build_with_engine(parts, to);
  }
  parts->sink = sluice_streamer_sink_create(parts->file, options->quality);
  return parts->sink != NULL;
}

static bool fail_with_last_error(void) {
  return bake_fail("%s", sluice_last_error()->message);
}

static bool convert(const pipeline *parts, bake_input *input, uint32_t speaker_mask) {
  for (sluice_chunk chunk = {0}; !chunk.end_of_stream;) {
    if (!bake_input_read(input, &chunk)) {
      return false;
    }
    chunk.format.speaker_mask = speaker_mask;
    if (sluice_sink_process(&parts->chain->sink, &chunk) ||
        sluice_transfer(&parts->chain->source, parts->sink) ||
        (chunk.end_of_stream && parts->engine != NULL && sluice_engine_wait(parts->engine, INT64_MAX)) ||
        sluice_streamer_get_report(parts->file, NULL)) {
      return fail_with_last_error();
    }
  }
  return true;
}

/* A chunk cannot hold 64-bit floats, so they go straight from one file to the other. */
static bool copy_doubles(sluice_streamer *file, bake_input *input) {
  sluice_streamer_format format = sluice_streamer_format_of(input->encoding.format);
  if (!file->open_stream(file, &format)) {
    return fail_with_last_error();
  }
  for (sluice_chunk chunk = {0};
       !chunk.end_of_stream && sluice_streamer_get_report(file, NULL) == SLUICE_OK;) {
    if (!bake_input_read_encoded(input, &chunk)) {
      return false;
    }
    file->write_stream_data(file, chunk.data, chunk.size);
  }
  file->close_stream(file);
  return sluice_streamer_get_report(file, NULL) == SLUICE_OK || fail_with_last_error();
}

static bool write_output(pipeline *parts, const bake_options *options, bake_input *input,
                         uint32_t speaker_mask, const bake_output *output) {
  sluice_audio_format from = input->encoding.format;
  sluice_audio_format to = bake_output_format(options, from);
  sluice_wav_target target = {.file = output->file,
                              .name = output->name,
                              .speaker_mask =
                                  to.channel_count == from.channel_count ? input->header.speaker_mask : -1,
                              .holds_doubles = input->encoding.is_double && !input->header.is_big_endian &&
                                               options->to.sample_format == SLUICE_SAMPLE_UNSPECIFIED &&
                                               !changes_sound(options, from)};
  sluice_streamer_config config;
  sluice_streamer_config_init(&config);
  config.sample_format = to.sample_format;
  config.dither = options->dither;
  config.dither_seed = options->dither_seed;
  parts->file = sluice_wav_streamer_create_for(&target, &config);
  if (parts->file != NULL && target.holds_doubles) {
    return copy_doubles(parts->file, input);
  }
  return parts->file != NULL && build(parts, options, from) ? convert(parts, input, speaker_mask)
                                                            : fail_with_last_error();
}

static void warn_of_clipping(const bake_options *options, sluice_clipping clipping) {
  if (clipping.sample_count > 0) {
    double peak_db = 20 * log10(clipping.peak);
    /* It is rounded down to a tenth, with a little to spare for the rounding of the samples. */
    double safe_gain_db = floor(10 * (options->gain_db - peak_db) - 0.01) / 10;
    bake_print("%" PRId64 " %s clipped, with a peak of %+.2f dBFS; use --gain %.1f, or --to-format f32",
               clipping.sample_count, clipping.sample_count == 1 ? "sample was" : "samples were", peak_db,
               safe_gain_db);
  }
}

static bool bake(const bake_options *options, bake_input *input) {
  /* Channels that keep their count pass straight through, and the output's header gets the input's mask. */
  sluice_audio_format from = input->encoding.format;
  bool mixes = bake_output_format(options, from).channel_count != from.channel_count;
  uint32_t speaker_mask = 0;
  bake_output output;
  if ((mixes && !bake_find_speakers(input, &speaker_mask)) ||
      !bake_output_open(&output, options->output_path, &input->file_status)) {
    return false;
  }
  pipeline parts = {0};
  bool has_succeeded = write_output(&parts, options, input, speaker_mask, &output);
  sluice_streamer_report report = {0};
  sluice_streamer_get_report(parts.file, &report);
  warn_of_clipping(options, report.clipping);
  sluice_sink_destroy(parts.sink);
  sluice_stream_destroy(parts.stream);
  sluice_engine_destroy(parts.engine);
  sluice_filter_destroy(parts.chain);
  sluice_streamer_release(parts.file);
  return bake_output_close(&output, has_succeeded, report.frame_count == 0);
}

/* If standard error is closed, the output file could get its descriptor, and warnings would land in the
 * audio. */
static void reserve_standard_error(void) {
  int file = fcntl(STDERR_FILENO, F_GETFD) < 0 ? open("/dev/null", O_WRONLY) : -1;
  if (file >= 0 && file != STDERR_FILENO) {
    dup2(file, STDERR_FILENO);
    close(file);
  }
}

int main(int argc, char **argv) {
  static bake_input input;
  bake_options options;
  reserve_standard_error();
  bake_read_options(&options, argc, argv);
  /* A limit on the file's size, or a reader that leaves, is then an error like any other. */
  (void)signal(SIGXFSZ, SIG_IGN);
  (void)signal(SIGPIPE, SIG_IGN);

  bool has_succeeded = bake_input_open(&input, &options) && bake(&options, &input);
  bake_input_close(&input);
  return has_succeeded ? EXIT_SUCCESS : EXIT_FAILURE;
}
