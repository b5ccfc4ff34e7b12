/* What the filters that round samples to integers share with the chain that made them. */
#ifndef SLUICE_FILTER_QUANTIZER_H
#define SLUICE_FILTER_QUANTIZER_H

#include "sluice/filter.h"

typedef struct sluice_quantizer {
  sluice_dither dither;
  uint32_t dither_seed;
  sluice_clipping clipping; /* Since it was last taken. */
} sluice_quantizer;

/* Creates a raw filter that uses `quantizer`, which must outlast it, in place of its own. */
sluice_filter *sluice_raw_filter_create_with(sluice_sample_format to_format, sluice_quantizer *quantizer);

/* Returns: a raw filter's quantizer, or NULL with the last error set for another kind of filter. */
sluice_quantizer *sluice_raw_filter_quantizer(sluice_filter *filter);

static inline void add_clipping(sluice_clipping *total, sluice_clipping more) {
  total->sample_count += more.sample_count;
  total->peak = more.peak > total->peak ? more.peak : total->peak;
}

#endif
