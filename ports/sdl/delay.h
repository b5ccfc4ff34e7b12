/* Asks Sluice for the delay that an output would have with SDL's own driver, which is one period, and lets
 * that grow after a stall. With threads it sets up the stream's latency tuner. Without them it sets how far
 * the device renders ahead. */
#ifndef SLUICE_SDL_DELAY_H
#define SLUICE_SDL_DELAY_H

#include "sluice/latency_tuner.h"

typedef struct sluice_sdl_delay {
  sluice_stream *stream;
  sluice_latency_tuner *tuner;
  int32_t period_frames;
  double last_call_ms; /* 0 before the first call. */
  double calm_since_ms;
} sluice_sdl_delay;

/* Returns: the most that the delay may grow to. */
int32_t sluice_sdl_most_delay_ms(void);

/* `delay` must be all zeros. Returns: SLUICE_OK or SLUICE_ERROR_NO_MEMORY. */
sluice_result sluice_sdl_delay_init(sluice_sdl_delay *delay, sluice_stream *stream, int32_t period_frames,
                                    bool by_timer);

/* Call it after each period has been made. */
void sluice_sdl_delay_tune(sluice_sdl_delay *delay);

/* Call it when the program closes the output, and then the other once no callback can be running. */
void sluice_sdl_delay_withdraw(const sluice_sdl_delay *delay);
void sluice_sdl_delay_destroy(sluice_sdl_delay *delay);

#endif
