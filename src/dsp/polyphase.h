/* A polyphase FIR filter, which resamples at any ratio and looks ahead by half of its taps. Push frames into
 * its `input`. The functions that have namesakes in resampler.h are described there. */
#ifndef SLUICE_DSP_POLYPHASE_H
#define SLUICE_DSP_POLYPHASE_H

#include "dsp/history.h"
#include "dsp/polyphase_taps.h"

typedef struct sluice_polyphase {
  const sluice_polyphase_taps *table;
  int64_t ticks_per_frame; /* Per input frame. */
  int64_t nominal_step;    /* Ticks per output frame. */
  int64_t step;            /* The same, trimmed. */
  int64_t ticks;           /* The phase accumulator: how far the next output lies after its middle tap. */
  int32_t phase;           /* The next output's index in the period of an exact table. */
  sluice_history input;    /* It starts under the next output's first tap. */
} sluice_polyphase;

/* Returns: the floats of memory that a filter needs. */
size_t sluice_polyphase_floats(const sluice_polyphase_taps *table, int32_t channel_count);

/* `table` must outlive the filter, and `memory` must be zeroed. Reset it before use. */
void sluice_polyphase_init(sluice_polyphase *filter, const sluice_polyphase_taps *table,
                           int32_t channel_count, float *memory);

/* Forgets all input. The first output will lie `lead` frames after the first frame that is pushed. */
void sluice_polyphase_reset(sluice_polyphase *filter, int32_t lead);

void sluice_polyphase_set_trim(sluice_polyphase *filter, double trim);
int32_t sluice_polyphase_demand(const sluice_polyphase *filter, int32_t frame_count);
int32_t sluice_polyphase_backlog(const sluice_polyphase *filter);
int32_t sluice_polyphase_pull(sluice_polyphase *filter, sluice_planes to, int32_t frame_count);

#endif
