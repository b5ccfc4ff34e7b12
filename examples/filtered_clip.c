/* Plays 16-bit audio from memory at 1.5 times its speed, through a filter chain. Since main() waits for the
 * sound to end, a browser build links with -sPROXY_TO_PTHREAD. */
#include <math.h>
#include <stdio.h>

#include <sluice/sluice.h>

enum { RATE = 44100, FRAMES = 3 * RATE / 2 };

static int16_t clip[FRAMES];

static sluice_result play_clip(sluice_stream *stream) {
  sluice_audio_format format = sluice_raw_format(SLUICE_SAMPLE_S16, RATE, 1);
  sluice_source *source = sluice_memory_source_create(format, clip, sizeof clip);
  sluice_sink *sink = sluice_stream_sink_create(stream);

  /* The stretch filter takes only floats, so the chain puts a converter before it. */
  sluice_chain_config config;
  sluice_chain_config_init(&config);
  sluice_filter *chain = sluice_chain_create(&config);
  sluice_result result = sluice_chain_append(chain, sluice_stretch_filter_create(1.5));

  /* The sink starts the stream, and the transfer returns when the last frame has been heard. */
  if (result == SLUICE_OK) {
    result = sluice_transfer_through(source, chain, sink);
  }
  sluice_filter_destroy(chain);
  sluice_sink_destroy(sink);
  sluice_source_destroy(source);
  return result;
}

int main(void) {
  for (int frame = 0; frame < FRAMES; frame++) {
    clip[frame] = (int16_t)lround(8192 * sin(6.283185307179586 * 440 * frame / RATE));
  }

  sluice_stream *stream = NULL;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.buffer_capacity_frames = 100000; /* About two seconds, since latency does not matter here. */
  bool has_failed = sluice_stream_open(&config, &stream) || play_clip(stream);
  if (has_failed) {
    (void)fprintf(stderr, "%s\n", sluice_last_error()->message);
  }
  sluice_stream_destroy(stream);
  return has_failed;
}
