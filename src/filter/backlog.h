/* A chunk cannot be put back into its source. So when a sink refuses one with SLUICE_ERROR_WOULD_BLOCK, the
 * transfer leaves a copy with the sink, as its backlog, and that is delivered before anything newer. */
#ifndef SLUICE_FILTER_BACKLOG_H
#define SLUICE_FILTER_BACKLOG_H

#include "filter/contract.h"

/* For a new sink that is the first member of its own context: all copies of the struct share one backlog. */
void sluice_backlog_share(sluice_sink *sink);

/* Gives `chunk` to a sink that has no backlog, in parts if it has room for less. What it refuses for now
 * becomes its backlog.
 * Returns: the sink's result, or SLUICE_ERROR_NO_MEMORY. */
sluice_result sluice_backlog_process(sluice_sink *sink, const sluice_chunk *chunk);

/* Offers the sink its backlog again.
 * Returns: SLUICE_OK once there is none, or the sink's error. */
sluice_result sluice_backlog_deliver(sluice_sink *sink);

/* Drops the backlog but not its memory, so a sink may call this while it processes the backlog.
 * Returns: whether there was one. */
bool sluice_backlog_cancel(sluice_sink *sink);

/* Drops it and frees its memory, which a filter may point at until it is empty. It does nothing from within
 * the delivery, where a sink may set its own input because the backlog has a new format. */
void sluice_backlog_free(sluice_sink *sink);

#endif
