/* The public calls on sources, sinks and filters. Each checks its arguments, and calls the object's own
 * function. */
#include "filter/contract.h"

#include "base/error.h"
#include "filter/backlog.h"

static bool check_sink(const sluice_sink *sink) {
  return sluice_check_not_null("sink", sink != NULL) &&
         sluice_check_not_null("one of the sink's four functions",
                               sink->query_input && sink->set_input && sink->get_input && sink->process);
}

static bool check_source(const sluice_source *source) {
  return sluice_check_not_null("source", source != NULL) &&
         sluice_check_not_null("one of the source's three functions",
                               source->get_output && source->is_empty && source->get_chunk);
}

bool sluice_check_filter(const sluice_filter *filter) {
  return sluice_check_not_null("filter", filter != NULL) && check_sink(&filter->sink) &&
         check_source(&filter->source) &&
         sluice_check_not_null("the filter's reset function", filter->reset != NULL);
}

static bool check_buffers(const sluice_chunk *chunk) {
  bool has_planes = true;
  for (int32_t channel = 0; channel < chunk->format.channel_count && channel < SLUICE_MAX_CHANNELS;
       channel++) {
    has_planes = has_planes && chunk->planes[channel] != NULL;
  }
  return chunk->size == 0 || !sluice_format_is_known(chunk->format) ||
         (chunk->format.linear ? sluice_check_not_null("one of the linear chunk's planes", has_planes)
                               : sluice_check_not_null("the raw chunk's data", chunk->data != NULL));
}

bool sluice_sink_query_input(const sluice_sink *sink, sluice_audio_format format) {
  return check_sink(sink) && sink->query_input(sink->context, format);
}

sluice_result sluice_sink_set_input(sluice_sink *sink, sluice_audio_format format) {
  if (!check_sink(sink)) {
    return SLUICE_ERROR_NULL;
  }
  sluice_result result = sink->set_input(sink->context, format);
  if (result != SLUICE_ERROR_WOULD_BLOCK) {
    sluice_backlog_free(sink);
  }
  return result;
}

sluice_audio_format sluice_sink_get_input(const sluice_sink *sink) {
  return check_sink(sink) ? sink->get_input(sink->context) : UNKNOWN_FORMAT;
}

sluice_result sluice_sink_process(sluice_sink *sink, const sluice_chunk *chunk) {
  if (!check_sink(sink) || !sluice_check_not_null("chunk", chunk != NULL) || !check_buffers(chunk)) {
    return SLUICE_ERROR_NULL;
  }
  if (!sluice_format_is_known(chunk->format)) {
    return sink->process(sink->context, chunk);
  }
  sluice_result result = sluice_backlog_deliver(sink);
  result = result == SLUICE_OK ? sink->process(sink->context, chunk) : result;
  if (result == SLUICE_OK) {
    sluice_backlog_free(sink); /* Having taken a newer chunk, even a filter no longer points at it. */
  }
  return result;
}

sluice_audio_format sluice_source_get_output(const sluice_source *source) {
  return check_source(source) ? source->get_output(source->context) : UNKNOWN_FORMAT;
}

bool sluice_source_is_empty(const sluice_source *source) {
  return !check_source(source) || source->is_empty(source->context);
}

sluice_result sluice_source_get_chunk(sluice_source *source, sluice_chunk *chunk) {
  if (!check_source(source) || !sluice_check_not_null("chunk", chunk != NULL)) {
    return SLUICE_ERROR_NULL;
  }
  *chunk = (sluice_chunk){0};
  if (source->is_empty(source->context)) {
    return sluice_fail(SLUICE_ERROR_INVALID_STATE, "the source is empty; ask sluice_source_is_empty() first");
  }
  return source->get_chunk(source->context, chunk);
}

void sluice_filter_reset(sluice_filter *filter) {
  if (sluice_check_filter(filter)) {
    filter->reset(filter->sink.context);
    sluice_backlog_free(&filter->sink);
  }
}

void sluice_sink_destroy(sluice_sink *sink) {
  if (sink == NULL) {
    return;
  }
  sluice_backlog_free(sink);
  if (sink->destroy != NULL) {
    sink->destroy(sink->context);
  }
}

void sluice_source_destroy(sluice_source *source) {
  if (source != NULL && source->destroy != NULL) {
    source->destroy(source->context);
  }
}

void sluice_filter_destroy(sluice_filter *filter) {
  sluice_sink_destroy(filter != NULL ? &filter->sink : NULL);
}

bool sluice_admit_chunk(sluice_sink *sink, const sluice_chunk *chunk, bool is_full, sluice_result *result) {
  *result = SLUICE_OK;
  if (!sluice_format_is_known(chunk->format)) {
    return false;
  }
  if (!sluice_format_equals(chunk->format, sink->get_input(sink->context))) {
    *result = sink->set_input(sink->context, chunk->format);
  } else if (is_full) {
    *result = sluice_fail(SLUICE_ERROR_INVALID_STATE,
                          "the filter is full; take its chunks before it is given another");
  }
  return *result == SLUICE_OK;
}

static sluice_result move_chunk(sluice_source *source, sluice_sink *sink, bool more_follows) {
  sluice_chunk chunk;
  sluice_result result = sluice_source_get_chunk(source, &chunk);
  if (result != SLUICE_OK) {
    return result;
  }
  chunk.more_follows = chunk.more_follows || more_follows;
  return check_buffers(&chunk) ? sluice_backlog_process(sink, &chunk) : SLUICE_ERROR_NULL;
}

static sluice_result transfer(sluice_source *source, sluice_sink *sink, bool more_follows) {
  if (!check_source(source) || !check_sink(sink)) {
    return SLUICE_ERROR_NULL;
  }
  sluice_result result = sluice_backlog_deliver(sink);
  while (result == SLUICE_OK && !sluice_source_is_empty(source)) {
    result = move_chunk(source, sink, more_follows);
  }
  if (result != SLUICE_ERROR_WOULD_BLOCK) {
    sluice_backlog_free(sink);
  }
  return result;
}

sluice_result sluice_transfer(sluice_source *source, sluice_sink *sink) {
  return transfer(source, sink, false);
}

sluice_result sluice_transfer_gapless(sluice_source *source, sluice_sink *sink) {
  return transfer(source, sink, true);
}

sluice_result sluice_transfer_through(sluice_source *source, sluice_filter *filter, sluice_sink *sink) {
  if (!check_source(source) || !sluice_check_filter(filter)) {
    return SLUICE_ERROR_NULL;
  }
  sluice_result result = sluice_transfer(&filter->source, sink);
  result = result == SLUICE_OK ? sluice_backlog_deliver(&filter->sink) : result;
  result = result == SLUICE_OK ? sluice_transfer(&filter->source, sink) : result;
  while (result == SLUICE_OK && !sluice_source_is_empty(source)) {
    result = move_chunk(source, &filter->sink, false);
    result = result == SLUICE_OK ? sluice_transfer(&filter->source, sink) : result;
  }
  if (result == SLUICE_OK) {
    sluice_backlog_free(&filter->sink);
  }
  return result;
}
