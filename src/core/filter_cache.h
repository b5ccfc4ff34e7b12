/* A reference-counted cache, which lets streams with the same spec share one filter bank. It
 * locks and allocates, so it is never called during a block. */
#ifndef SLUICE_CORE_FILTER_CACHE_H
#define SLUICE_CORE_FILTER_CACHE_H

#include "dsp/filter_bank.h"

/* Designs the bank unless the cache has it.
 * Returns: the bank, or NULL if memory ran out. */
const sluice_filter_bank *sluice_filter_cache_acquire(const sluice_filter_spec *spec);

/* Acquires a bank that was designed elsewhere. The cache takes ownership of `bank`, and frees it if it
 * already has an equal one. Returns: the cached bank, or NULL if memory ran out. */
const sluice_filter_bank *sluice_filter_cache_adopt(sluice_filter_bank *bank);

/* The last user frees the bank. It ignores NULL. */
void sluice_filter_cache_release(const sluice_filter_bank *bank);

#endif
