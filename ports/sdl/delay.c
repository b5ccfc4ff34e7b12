#include "sdl/delay.h"

#include <emscripten/emscripten.h>
#include <stddef.h>

#include "sdl/platform.h"

#define DEFAULT_MOST_MS 1000

/* The tuner starts again once its least buffer would have held for this long. */
#define CALM_MS 30000

/* Without threads all outputs share one delay, and the shortest request decides it. */
static int32_t output_count;
static int32_t shortest_ms;

static int32_t smaller(int32_t one, int32_t other) {
  return one < other ? one : other;
}

static int32_t larger(int32_t one, int32_t other) {
  return one > other ? one : other;
}

static int32_t least_delay_ms(void) {
  return smaller(sluice_sdl_hint("SLUICE_MIN_DELAY_MS", 0), SLUICE_MAX_RENDER_AHEAD_MS);
}

int32_t sluice_sdl_most_delay_ms(void) {
  int32_t most_ms = sluice_sdl_hint("SLUICE_MAX_DELAY_MS", DEFAULT_MOST_MS);
  return larger(least_delay_ms(), smaller(most_ms, SLUICE_MAX_RENDER_AHEAD_MS));
}

sluice_result sluice_sdl_delay_init(sluice_sdl_delay *delay, sluice_stream *stream, int32_t period_frames,
                                    bool by_timer) {
  delay->stream = stream;
  delay->period_frames = period_frames;
  int32_t burst = sluice_stream_get_frames_per_burst(stream);
  int64_t rate = sluice_stream_get_config(stream)->sample_rate;
  int32_t wanted = larger(period_frames, (int32_t)(rate * least_delay_ms() / 1000));
  if (!SLUICE_SDL_HAS_THREADS) {
    int32_t most_ms = sluice_sdl_most_delay_ms();
    int32_t least_ms = (int32_t)(larger(wanted - burst, 0) * INT64_C(1000) / rate);
    shortest_ms = smaller(least_ms, output_count++ > 0 ? smaller(shortest_ms, most_ms) : most_ms);
    return sluice_device_set_render_ahead(shortest_ms, most_ms);
  }
  sluice_result result = sluice_latency_tuner_create(stream, SLUICE_UNSPECIFIED, &delay->tuner);
  if (result == SLUICE_OK) {
    /* A data callback is made as soon as the buffer has any room. A writer waits until a whole period fits.
     */
    int32_t least = larger(2 * burst, wanted) + (by_timer ? period_frames : 0);
    sluice_latency_tuner_set_minimum(delay->tuner, least);
    sluice_stream_set_buffer_size(stream, least);
  }
  return result;
}

/* A callback that reads a file or prints waits for the main thread. So a step must cover the whole of a
 * stall. */
void sluice_sdl_delay_tune(sluice_sdl_delay *delay) {
  if (delay->tuner == NULL) {
    return;
  }
  double now_ms = emscripten_get_now();
  double gap_ms = delay->last_call_ms > 0 ? now_ms - delay->last_call_ms : 0;
  int32_t rate = sluice_stream_get_config(delay->stream)->sample_rate;
  int32_t gap =
      (int32_t)((gap_ms < SLUICE_MAX_RENDER_AHEAD_MS ? gap_ms : SLUICE_MAX_RENDER_AHEAD_MS) * rate / 1000);
  delay->last_call_ms = now_ms;
  if (gap > sluice_latency_tuner_get_minimum(delay->tuner) + delay->period_frames ||
      delay->calm_since_ms == 0) {
    delay->calm_since_ms = now_ms;
  } else if (now_ms - delay->calm_since_ms > CALM_MS) {
    delay->calm_since_ms = now_ms;
    sluice_latency_tuner_request_reset(delay->tuner);
  }
  sluice_latency_tuner_set_step(delay->tuner, larger(gap, sluice_stream_get_frames_per_burst(delay->stream)));
  sluice_latency_tuner_tune(delay->tuner);
}

void sluice_sdl_delay_withdraw(const sluice_sdl_delay *delay) {
  if (!SLUICE_SDL_HAS_THREADS && delay->stream != NULL) {
    output_count--;
  }
}

void sluice_sdl_delay_destroy(sluice_sdl_delay *delay) {
  sluice_latency_tuner_destroy(delay->tuner);
}
