/* Lets streams at the same ratio and quality share one filter bank. Any thread but the audio thread. */
#ifndef SLUICE_CORE_FILTER_CACHE_H
#define SLUICE_CORE_FILTER_CACHE_H

#include "dsp/filter_bank.h"

/* Returns: the bank, or NULL if memory ran out. */
const sluice_filter_bank *sluice_filter_cache_acquire(const sluice_filter_spec *spec);

/* The last user frees the bank. It ignores NULL. */
void sluice_filter_cache_release(const sluice_filter_bank *bank);

#endif
