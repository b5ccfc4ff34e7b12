#include "sluice/latency_tuner.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "base/arith.h"
#include "stream/stream.h"

#define MINIMUM_BURSTS 2
#define IDLE_CALLS 8

typedef enum phase { IDLE, ACTIVE, AT_MAXIMUM, UNSUPPORTED } phase;

struct sluice_latency_tuner {
  int32_t maximum_frames;

  /* Written by any thread. */
  _Atomic int32_t minimum_frames;
  _Atomic int32_t step_frames;
  _Atomic bool reset_is_wanted;

  /* Written by the thread that tunes. */
  sluice_stream *stream;
  uint32_t stream_serial;
  int32_t burst_frames;
  _Atomic phase phase;
  int32_t idle_calls_left;
  int32_t xruns_handled; /* A reset keeps this, so xruns that came while idle still cause one step. */
};

static void become_idle(sluice_latency_tuner *tuner) {
  tuner->phase = IDLE;
  tuner->idle_calls_left = IDLE_CALLS;
}

static void reset(sluice_latency_tuner *tuner) {
  become_idle(tuner);
  sluice_stream_set_buffer_size(tuner->stream, tuner->minimum_frames);
}

sluice_result sluice_latency_tuner_create(sluice_stream *stream, int32_t maximum_frames,
                                          sluice_latency_tuner **tuner) {
  if (!sluice_check_not_null("tuner", tuner != NULL)) {
    return SLUICE_ERROR_NULL;
  }
  *tuner = NULL;
  if (!sluice_check_not_null("stream", stream != NULL) ||
      !sluice_check_count("maximum size", maximum_frames)) {
    return sluice_last_error()->code;
  }
  *tuner = malloc(sizeof **tuner);
  if (*tuner == NULL) {
    return sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a latency tuner");
  }
  int32_t burst = sluice_stream_get_frames_per_burst(stream);
  **tuner = (sluice_latency_tuner){.stream = stream,
                                   .stream_serial = stream->serial,
                                   .burst_frames = burst,
                                   .maximum_frames =
                                       maximum_frames != SLUICE_UNSPECIFIED ? maximum_frames : INT32_MAX,
                                   .minimum_frames = MINIMUM_BURSTS * burst,
                                   .step_frames = burst};
  reset(*tuner);
  return SLUICE_OK;
}

void sluice_latency_tuner_destroy(sluice_latency_tuner *tuner) {
  free(tuner);
}

static void replace_default(_Atomic int32_t *setting, int32_t old_default, int32_t new_default) {
  atomic_compare_exchange_strong(setting, &old_default, new_default);
}

sluice_result sluice_latency_tuner_set_stream(sluice_latency_tuner *tuner, sluice_stream *stream) {
  if (!sluice_check_not_null("tuner", tuner != NULL) || !check_stream(stream)) {
    return SLUICE_ERROR_NULL;
  }
  if (stream->serial != tuner->stream_serial) {
    int32_t burst = stream->grant.burst_frames;
    replace_default(&tuner->minimum_frames, MINIMUM_BURSTS * tuner->burst_frames, MINIMUM_BURSTS * burst);
    replace_default(&tuner->step_frames, tuner->burst_frames, burst);
    tuner->stream = stream;
    tuner->stream_serial = stream->serial;
    tuner->burst_frames = burst;
    tuner->xruns_handled = 0;
    become_idle(tuner);
  }
  return SLUICE_OK;
}

static phase grow_after_xruns(sluice_latency_tuner *tuner) {
  int32_t xruns = sluice_stream_get_xrun_count(tuner->stream);
  if (sluice_stream_get_state(tuner->stream) == SLUICE_STREAM_CLOSED) {
    return UNSUPPORTED;
  }
  if (xruns <= tuner->xruns_handled) {
    return ACTIVE;
  }
  tuner->xruns_handled = xruns;
  int32_t old_size = sluice_stream_get_buffer_size(tuner->stream);
  int32_t wanted = (int32_t)min_i64((int64_t)old_size + tuner->step_frames, tuner->maximum_frames);
  return sluice_stream_set_buffer_size(tuner->stream, wanted) == old_size ? AT_MAXIMUM : ACTIVE;
}

sluice_result sluice_latency_tuner_tune(sluice_latency_tuner *tuner) {
  if (!sluice_check_not_null("tuner", tuner != NULL)) {
    return SLUICE_ERROR_NULL;
  }
  if (tuner->phase != UNSUPPORTED) {
    atomic_store(&tuner->stream->is_tuned, true);
  }
  if (tuner->phase != UNSUPPORTED && atomic_exchange(&tuner->reset_is_wanted, false)) {
    reset(tuner);
  }
  if (tuner->phase == ACTIVE || (tuner->phase == IDLE && --tuner->idle_calls_left == 0)) {
    tuner->phase = grow_after_xruns(tuner);
  }
  return tuner->phase == UNSUPPORTED
             ? sluice_fail(SLUICE_ERROR_UNIMPLEMENTED, "a closed stream cannot be tuned")
             : SLUICE_OK;
}

void sluice_latency_tuner_request_reset(sluice_latency_tuner *tuner) {
  if (tuner != NULL) {
    tuner->reset_is_wanted = true;
  }
}

bool sluice_latency_tuner_is_at_maximum(const sluice_latency_tuner *tuner) {
  return tuner != NULL && tuner->phase == AT_MAXIMUM;
}

void sluice_latency_tuner_set_minimum(sluice_latency_tuner *tuner, int32_t frame_count) {
  if (tuner != NULL) {
    tuner->minimum_frames = frame_count;
  }
}

int32_t sluice_latency_tuner_get_minimum(const sluice_latency_tuner *tuner) {
  return tuner != NULL ? tuner->minimum_frames : 0;
}

void sluice_latency_tuner_set_step(sluice_latency_tuner *tuner, int32_t frame_count) {
  if (tuner != NULL) {
    tuner->step_frames = frame_count;
  }
}

int32_t sluice_latency_tuner_get_step(const sluice_latency_tuner *tuner) {
  return tuner != NULL ? tuner->step_frames : 0;
}
