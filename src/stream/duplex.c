#include "sluice/duplex.h"

#include <stdlib.h>

#include "stream/callback.h"
#include "stream/ring_owner.h"
#include "stream/state.h"

/* A duplex warms up in three phases, as Oboe's FullDuplexStream does. It drains the input's backlog, lets a
 * cushion of input build up, and discards input while the two streams fall into step. */
#define DRAIN_CALLBACKS 20 /* Only the callbacks that find input count. */
#define DISCARD_CALLBACKS 30

struct sluice_duplex {
  sluice_duplex_config config;
  void *input_frames; /* It holds the output's capacity, which no callback exceeds. */

  _Atomic int32_t minimum_input_frames;

  /* The callbacks that are left in each phase of the warm-up. */
  int32_t draining;
  int32_t cushioning;
  int32_t discarding;
};

void sluice_duplex_config_init(sluice_duplex_config *config) {
  if (config != NULL) {
    *config = (sluice_duplex_config){0};
  }
}

sluice_duplex *sluice_duplex_create(void) {
  sluice_duplex *duplex = calloc(1, sizeof *duplex);
  if (duplex == NULL) {
    sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a duplex");
  }
  return duplex;
}

void sluice_duplex_destroy(sluice_duplex *duplex) {
  if (duplex != NULL) {
    free(duplex->input_frames);
    free(duplex);
  }
}

static bool check_config(const sluice_duplex_config *config) {
  if (!sluice_check_not_null("config", config != NULL) ||
      !sluice_check_not_null("the input stream", config->input != NULL) ||
      !sluice_check_not_null("the output stream", config->output != NULL) ||
      !sluice_check_not_null("on_both", config->on_both != NULL) ||
      !sluice_check_count("cushion_callbacks", config->cushion_callbacks) ||

      !sluice_stream_check_outside_callback(config->output)) {
    return false;
  }
  if (is_output(config->input) || has_data_callback(&config->input->grant.config)) {
    sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT,
                "a duplex's input must be an input stream with no data callback");
  } else if (!is_output(config->output) || !has_data_callback(&config->output->grant.config)) {
    sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT,
                "a duplex's output must be an output stream with a data callback");
  } else if (is_running(state_of(config->output))) {
    sluice_state_refuse(SLUICE_ERROR_INVALID_STATE, SLUICE_STREAM_STARTED, REQUEST_START);
  } else {
    return true;
  }
  return false;
}

sluice_result sluice_duplex_start(sluice_duplex *duplex, const sluice_duplex_config *config) {
  if (!sluice_check_not_null("duplex", duplex != NULL) || !check_config(config) ||
      !sluice_check_off_audio_thread("start", "a duplex")) {
    return sluice_last_error()->code;
  }
  void *frames = calloc((size_t)config->output->grant.config.buffer_capacity_frames,
                        (size_t)config->input->grant.bytes_per_frame);
  if (frames == NULL) {
    return sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a duplex's input");
  }
  wait_for_ring(config->output); /* A callback from before the last stop may still be running. */
  free(duplex->input_frames);
  duplex->config = *config;
  duplex->input_frames = frames;
  duplex->draining = DRAIN_CALLBACKS;
  duplex->cushioning = config->cushion_callbacks;
  duplex->discarding = DISCARD_CALLBACKS;

  sluice_result result = sluice_stream_request_start(config->input);
  if (result == SLUICE_OK) {
    result = sluice_stream_request_start(config->output);
    if (result != SLUICE_OK) {
      sluice_stream_request_stop(config->input);
    }
  }
  return result;
}

sluice_result sluice_duplex_stop(sluice_duplex *duplex) {
  if (!sluice_check_not_null("duplex", duplex != NULL)) {
    return SLUICE_ERROR_NULL;
  }
  if (duplex->config.output == NULL) {
    return SLUICE_OK;
  }
  sluice_result result = sluice_stream_request_stop(duplex->config.output);
  sluice_error error = *sluice_last_error();
  sluice_result input_result = sluice_stream_request_stop(duplex->config.input);
  return result != SLUICE_OK ? sluice_fail_again(&error) : input_result;
}

void sluice_duplex_set_minimum_input(sluice_duplex *duplex, int32_t frame_count) {
  if (duplex != NULL) {
    duplex->minimum_input_frames = frame_count;
  }
}

static int32_t read_input(const sluice_duplex *duplex, int32_t frame_count) {
  const sluice_duplex_config *config = &duplex->config;
  return config->read_input != NULL ? config->read_input(duplex->input_frames, frame_count, config->context)
                                    : sluice_stream_read(config->input, duplex->input_frames, frame_count, 0);
}

static void drain(sluice_duplex *duplex, int32_t frame_count) {
  bool found_any = false;
  while (read_input(duplex, frame_count) > 0) {
    found_any = true;
  }
  duplex->draining -= found_any;
}

static sluice_callback_result run(sluice_duplex *duplex, void *output, int32_t frame_count) {
  const sluice_duplex_config *config = &duplex->config;
  bool reads = sluice_stream_get_available_frames(config->input) >= duplex->minimum_input_frames ||
               has_ended(state_of(config->input));
  int32_t read = reads ? read_input(duplex, frame_count) : 0;
  if (read < 0) {
    return SLUICE_STOP;
  }
  if (duplex->discarding > 0) {
    duplex->discarding--;
    return SLUICE_CONTINUE;
  }
  return config->on_both(duplex->input_frames, read, output, frame_count, config->context);
}

sluice_callback_result sluice_duplex_process(sluice_duplex *duplex, void *output, int32_t frame_count) {
  if (!sluice_check_not_null("duplex", duplex != NULL) || !sluice_check_not_null("output", output != NULL) ||
      !sluice_check_not_null("the output of a duplex that was never started",
                             duplex->config.output != NULL)) {
    return SLUICE_STOP;
  }
  const sluice_stream_config *format = &duplex->config.output->grant.config;
  if (!sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "frame count", frame_count, 0,
                          format->buffer_capacity_frames)) {
    return SLUICE_STOP;
  }
  sluice_samples_silence(format->format, output, (size_t)frame_count * (size_t)format->channel_count);

  /* A denied microphone would otherwise be drained for ever. */
  if (duplex->draining > 0 && state_of(duplex->config.input) != SLUICE_STREAM_DISCONNECTED) {
    drain(duplex, frame_count);
  } else if (duplex->cushioning > 0) {
    duplex->cushioning--;
  } else if (run(duplex, output, frame_count) != SLUICE_CONTINUE) {
    sluice_stream_request_stop(duplex->config.input);
    return SLUICE_STOP;
  }
  return SLUICE_CONTINUE;
}
