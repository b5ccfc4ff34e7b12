/* A chain is a sequence of links. A link is one of the program's filters, preceded by the converters to a
 * format that it accepts. The last link has only converters, to the chain's output format. Each converter or
 * filter is a node.
 *
 * Chunks move between nodes only in get_chunk(), because a chunk that has been handed out may still point
 * into any node's buffers. */
#include "sluice/filters.h"

#include <stdlib.h>

#include "base/error.h"
#include "filter/conversion.h"

#define NODES_PER_LINK (MAX_CONVERTERS + 1)

typedef struct chain_link {
  sluice_audio_format input;            /* Unknown until it is built. */
  sluice_filter *nodes[NODES_PER_LINK]; /* Any may be null. The last is the program's own filter. */
  bool more_follows; /* As on the latest chunk that went in. The program's filter may not pass it on. */
} chain_link;

typedef struct chain {
  sluice_filter filter;
  sluice_chain_config config;
  sluice_quantizer quantizer; /* For all of its converters, which come and go. */
  sluice_filter *first;       /* The program's first filter, which query_input() consults from any thread. */
  sluice_shared_format input;
  sluice_shared_format output;
  _Atomic bool is_full;
  chain_link *links;
  int32_t link_count;
  /* A chunk on its way from one node to the next. It stays here while that one says that it would block. */
  bool is_in_transit;
  int32_t transit_from;
  sluice_chunk transit;
} chain;

/* Nodes are numbered through the whole chain. */
static int32_t node_count(const chain *self) {
  return self->link_count * NODES_PER_LINK;
}

static sluice_filter *node_at(const chain *self, int32_t index) {
  return self->links[index / NODES_PER_LINK].nodes[index % NODES_PER_LINK];
}

/* Returns: the index of the first node from `index` on, or node_count() if there is none. */
static int32_t next_node(const chain *self, int32_t index) {
  while (index < node_count(self) && node_at(self, index) == NULL) {
    index++;
  }
  return index;
}

/* Returns: the index of the full node nearest the output, or -1. */
static int32_t last_full_node(const chain *self) {
  int32_t index = node_count(self) - 1;
  while (index >= 0 &&
         (node_at(self, index) == NULL || sluice_source_is_empty(&node_at(self, index)->source))) {
    index--;
  }
  return index;
}

static void tear_down(chain *self, int32_t first_link) {
  for (chain_link *each = self->links + first_link; each < self->links + self->link_count; each++) {
    for (int32_t index = 0; index < MAX_CONVERTERS; index++) {
      sluice_filter_destroy(each->nodes[index]);
      each->nodes[index] = NULL;
    }
    if (each->nodes[MAX_CONVERTERS] != NULL) {
      sluice_filter_reset(each->nodes[MAX_CONVERTERS]);
    }
    each->input = UNKNOWN_FORMAT;
  }
}

static sluice_audio_format apply_requested(sluice_audio_format requested, sluice_audio_format format) {
  if (requested.linear || sluice_format_is_known(requested)) {
    format.linear = requested.linear;
    format.sample_format = requested.linear ? SLUICE_SAMPLE_F32 : requested.sample_format;
  }
  if (requested.channel_count != SLUICE_UNSPECIFIED || requested.speaker_mask != 0) {
    format = with_channels(format, requested);
  }
  format.sample_rate =
      requested.sample_rate != SLUICE_UNSPECIFIED ? requested.sample_rate : format.sample_rate;
  return format;
}

/* Turns `*format` from the link's input into its output. */
static sluice_result build_link(chain *self, int32_t number, sluice_audio_format *format) {
  chain_link *own = &self->links[number];
  sluice_filter *filter = own->nodes[MAX_CONVERTERS];
  sluice_audio_format goal = filter != NULL ? sluice_find_accepted(&filter->sink, *format)
                                            : apply_requested(self->config.output, *format);
  if (!sluice_format_is_known(goal)) {
    return sluice_fail(SLUICE_ERROR_INVALID_FORMAT,
                       "filter %d of the chain accepts nothing that %s can be converted to", (int)number + 1,
                       sluice_format_describe(*format).text);
  }
  if (!sluice_make_converters(own->nodes, *format, goal, self->config.quality, &self->quantizer,
                              filter == NULL)) {
    return sluice_last_error()->code;
  }
  own->input = *format;
  sluice_result result = SLUICE_OK;
  for (int32_t index = 0; result == SLUICE_OK && index < NODES_PER_LINK; index++) {
    if (own->nodes[index] != NULL) {
      result = sluice_sink_set_input(&own->nodes[index]->sink, *format);
      *format = sluice_source_get_output(&own->nodes[index]->source);
    }
  }
  return result;
}

/* Builds the links from `first_link` on, and stops at a filter whose output format is not yet known. */
static sluice_result build(chain *self, int32_t first_link, sluice_audio_format format) {
  tear_down(self, first_link);
  sluice_result result = SLUICE_OK;
  for (int32_t number = first_link;
       result == SLUICE_OK && number < self->link_count && sluice_format_is_known(format); number++) {
    result = sluice_check_format(format) ? build_link(self, number, &format) : sluice_last_error()->code;
  }
  if (result != SLUICE_OK) {
    tear_down(self, first_link);
  }
  return result;
}

/* Publishes the chain's formats and fullness to other threads. After an error the chain drops everything, and
 * has no format. SLUICE_ERROR_WOULD_BLOCK is not such an error. */
static sluice_result publish_state(chain *self, sluice_result result) {
  if (result != SLUICE_OK && result != SLUICE_ERROR_WOULD_BLOCK) {
    self->is_in_transit = false;
    tear_down(self, 0);
  }
  sluice_audio_format last_input = self->links[self->link_count - 1].input;
  sluice_format_share(&self->input, self->links[0].input);
  sluice_format_share(&self->output, sluice_format_is_known(last_input)
                                         ? apply_requested(self->config.output, last_input)
                                         : UNKNOWN_FORMAT);
  atomic_store(&self->is_full, self->is_in_transit || last_full_node(self) >= 0);
  return result;
}

static bool query_input(void *context, sluice_audio_format format) {
  const chain *self = context;
  return sluice_format_is_valid(format) &&
         (self->first == NULL ? sluice_can_mix(format, apply_requested(self->config.output, format))
                              : sluice_format_is_known(sluice_find_accepted(&self->first->sink, format)));
}

static sluice_result set_input(void *context, sluice_audio_format format) {
  chain *self = context;
  self->is_in_transit = false;
  return publish_state(self, build(self, 0, format));
}

static sluice_audio_format get_input(void *context) {
  return sluice_format_fetch(&((chain *)context)->input);
}

static sluice_audio_format get_output(void *context) {
  return sluice_format_fetch(&((chain *)context)->output);
}

static bool is_empty(void *context) {
  return !atomic_load(&((chain *)context)->is_full);
}

static sluice_result give_to_node(chain *self, int32_t index, const sluice_chunk *chunk) {
  self->links[index / NODES_PER_LINK].more_follows = chunk->end_of_stream && chunk->more_follows;
  return sluice_sink_process(&node_at(self, index)->sink, chunk);
}

static sluice_result take_from_node(chain *self, int32_t index, sluice_chunk *chunk) {
  sluice_result result = sluice_source_get_chunk(&node_at(self, index)->source, chunk);
  chunk->more_follows |= chunk->end_of_stream && self->links[index / NODES_PER_LINK].more_follows;
  return result;
}

static sluice_result process(void *context, const sluice_chunk *chunk) {
  chain *self = context;
  sluice_result result = SLUICE_OK;
  if (!sluice_admit_chunk(&self->filter.sink, chunk, !is_empty(self), &result)) {
    return result;
  }
  return publish_state(self, give_to_node(self, next_node(self, 0), chunk));
}

static sluice_result deliver_transit(chain *self) {
  int32_t next = self->transit_from + 1;
  sluice_audio_format format = self->transit.format;
  sluice_result result = SLUICE_OK;
  if (next % NODES_PER_LINK == 0 && !sluice_format_equals(format, self->links[next / NODES_PER_LINK].input)) {
    result = build(self, next / NODES_PER_LINK, format);
  }
  result = result == SLUICE_OK ? give_to_node(self, next_node(self, next), &self->transit) : result;
  self->is_in_transit = result == SLUICE_ERROR_WOULD_BLOCK;
  return result;
}

/* Moves a chunk from the full node `index`, which is not the last, to the next one. */
static sluice_result advance(chain *self, int32_t index) {
  self->transit_from = index;
  sluice_result result = take_from_node(self, index, &self->transit);
  return result == SLUICE_OK && sluice_format_is_known(self->transit.format) ? deliver_transit(self) : result;
}

static bool is_last_node(const chain *self, int32_t index) {
  return index >= node_count(self) - NODES_PER_LINK && next_node(self, index + 1) == node_count(self);
}

static sluice_result get_chunk(void *context, sluice_chunk *chunk) {
  chain *self = context;
  sluice_result result = self->is_in_transit ? deliver_transit(self) : SLUICE_OK;
  int32_t full = last_full_node(self);
  for (; result == SLUICE_OK && full >= 0 && !is_last_node(self, full); full = last_full_node(self)) {
    result = advance(self, full);
  }
  /* If a rebuild has changed the output format, this chunk is empty and in the old format, which get_output()
   * had announced. */
  chunk->format = get_output(self);
  sluice_source *last = full >= 0 ? &node_at(self, full)->source : NULL;
  if (result == SLUICE_OK && last != NULL &&
      sluice_format_equals(sluice_source_get_output(last), chunk->format)) {
    result = take_from_node(self, full, chunk);
  }
  return publish_state(self, result);
}

static void reset(void *context) {
  chain *self = context;
  for (int32_t index = next_node(self, 0); index < node_count(self); index = next_node(self, index + 1)) {
    sluice_filter_reset(node_at(self, index));
  }
  self->is_in_transit = false;
  publish_state(self, SLUICE_OK);
}

static void destroy(void *context) {
  chain *self = context;
  for (int32_t index = 0; index < node_count(self); index++) {
    sluice_filter_destroy(node_at(self, index));
  }
  free(self->links);
  free(self);
}

void sluice_chain_config_init(sluice_chain_config *config) {
  if (config != NULL) {
    *config = (sluice_chain_config){.quality = SLUICE_QUALITY_MEDIUM};
  }
}

sluice_filter *sluice_chain_create(const sluice_chain_config *config) {
  if (!sluice_check_not_null("config", config != NULL) || !sluice_check_quality(config->quality) ||
      !sluice_check_dither(config->dither) ||
      !sluice_check_format(
          apply_requested(config->output, sluice_linear_format(SLUICE_MIN_SAMPLE_RATE, 1)))) {
    return NULL;
  }
  chain *self = calloc(1, sizeof *self);
  chain_link *links = calloc(1, sizeof *links);
  if (self == NULL || links == NULL) {
    free(self);
    free(links);
    sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a chain");
    return NULL;
  }
  self->filter = (sluice_filter){{self, query_input, set_input, get_input, process, .destroy = destroy},
                                 {self, get_output, is_empty, get_chunk, NULL},
                                 reset,
                                 false};
  self->config = *config;
  self->quantizer = (sluice_quantizer){.dither = config->dither, .dither_seed = config->dither_seed};
  self->links = links;
  self->link_count = 1;
  return &self->filter;
}

static sluice_result append(chain *self, sluice_filter *filter) {
  chain_link *links = realloc(self->links, (size_t)(self->link_count + 1) * sizeof *links);
  if (links == NULL) {
    return sluice_fail(SLUICE_ERROR_NO_MEMORY, "no memory for a longer chain");
  }
  self->links = links;
  self->is_in_transit = false;
  tear_down(self, 0);
  links[self->link_count - 1].nodes[MAX_CONVERTERS] = filter;
  links[self->link_count++] = (chain_link){0};
  self->first = links[0].nodes[MAX_CONVERTERS];
  self->filter.output_depends_on_data |= filter->output_depends_on_data;
  sluice_filter_reset(filter);
  return publish_state(self, SLUICE_OK);
}

/* Whether `filter` is `whole`, or is within it. */
static bool contains(const sluice_filter *whole, const sluice_filter *filter) {
  const chain *self = whole != NULL && whole->reset == reset ? whole->sink.context : NULL;
  bool found = whole == filter;
  for (int32_t number = 0; self != NULL && !found && number < self->link_count; number++) {
    found = contains(self->links[number].nodes[MAX_CONVERTERS], filter);
  }
  return found;
}

sluice_result sluice_chain_append(sluice_filter *chain_filter, sluice_filter *filter) {
  if (filter == NULL) {
    return sluice_fail(SLUICE_ERROR_NULL, "the filter is null; the latest failure was: %s",
                       sluice_last_error()->message);
  }
  if (chain_filter != NULL && (contains(chain_filter, filter) || contains(filter, chain_filter))) {
    return sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT,
                       "a filter can be in a chain only once, and a chain not in itself");
  }
  sluice_result result = SLUICE_ERROR_NULL;
  if (chain_filter == NULL || chain_filter->reset != reset) {
    result = sluice_fail(SLUICE_ERROR_INVALID_HANDLE, "that is not a chain");
  } else if (sluice_check_filter(filter)) {
    result = append(chain_filter->sink.context, filter);
  }
  if (result != SLUICE_OK) {
    sluice_filter_destroy(filter);
  }
  return result;
}

sluice_result sluice_filter_take_clipping(sluice_filter *filter, sluice_clipping *clipping) {
  bool is_chain = filter != NULL && filter->reset == reset;
  sluice_quantizer *quantizer =
      is_chain ? &((chain *)filter->sink.context)->quantizer : sluice_raw_filter_quantizer(filter);
  if (quantizer == NULL) {
    return sluice_fail(SLUICE_ERROR_INVALID_HANDLE, "that is neither a chain nor a raw filter");
  }
  if (!sluice_check_not_null("clipping", clipping != NULL)) {
    return SLUICE_ERROR_NULL;
  }
  *clipping = quantizer->clipping;
  quantizer->clipping = (sluice_clipping){0};
  return SLUICE_OK;
}
