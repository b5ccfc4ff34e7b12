#include "dsp/polyphase.h"

#include "base/arith.h"
#include "dsp/convolve.h"

static int32_t capacity_for(const sluice_polyphase_taps *table) {
  return 2 * (table->tap_count + SLUICE_RESAMPLER_ROOM);
}

/* A whole group is computed even if only some of its outputs are wanted. It then reads a little before the
 * history's start or after its end, where the wanted outputs have zero coefficients. So the history has
 * margins, and is never uninitialised. */
static int32_t margin_for(const sluice_polyphase_taps *table) {
  return table->interpolated ? 0 : table->group_rows - table->tap_count + 1;
}

size_t sluice_polyphase_floats(const sluice_polyphase_taps *table, int32_t channel_count) {
  return (size_t)capacity_for(table) * (size_t)channel_count + 2 * (size_t)margin_for(table);
}

void sluice_polyphase_init(sluice_polyphase *filter, const sluice_polyphase_taps *table,
                           int32_t channel_count, float *memory) {
  filter->table = table;
  filter->ticks_per_frame = table->phase_count * ticks_per_phase(table);
  filter->nominal_step = rescale(filter->ticks_per_frame, table->to_rate, table->from_rate);
  filter->step = filter->nominal_step;
  filter->input.planes = (sluice_planes){memory + margin_for(table), capacity_for(table), channel_count};
}

static int32_t middle_tap(const sluice_polyphase *filter) {
  return filter->table->tap_count / 2 - 1;
}

void sluice_polyphase_reset(sluice_polyphase *filter, int32_t lead) {
  filter->ticks = 0;
  filter->phase = 0;
  history_reset(&filter->input, middle_tap(filter));
  filter->input.start = lead;
}

void sluice_polyphase_set_trim(sluice_polyphase *filter, double trim) {
  filter->step = filter->nominal_step + (int64_t)((double)filter->nominal_step * trim);
}

int32_t sluice_polyphase_demand(const sluice_polyphase *filter, int32_t frame_count) {
  int64_t advance = (filter->ticks + (frame_count - 1) * filter->step) / filter->ticks_per_frame;
  return max_i32(0, filter->input.start + (int32_t)advance + filter->table->tap_count - filter->input.end);
}

/* Returns: how many outputs have their first tap before this frame of the history. */
static int32_t outputs_before(const sluice_polyphase *filter, int32_t frame) {
  int64_t ticks_ahead = (frame - filter->input.start) * filter->ticks_per_frame - filter->ticks;
  return (int32_t)((ticks_ahead + filter->step - 1) / filter->step);
}

int32_t sluice_polyphase_backlog(const sluice_polyphase *filter) {
  return outputs_before(filter, filter->input.end - middle_tap(filter));
}

/* Computes the outputs from `first` to `end`, and moves `to` past them. They count from the start of a
 * period, which is where `from` begins. */
static void make_outputs(const sluice_polyphase_taps *table, int32_t first, int32_t end,
                         const sluice_planes *from, sluice_planes *to) {
  bool has_short_group = table->phase_count % SLUICE_GROUP != 0;
  for (int32_t count = 0; first < end; first += count, to->samples += count) {
    int32_t phase = first % table->phase_count;
    int32_t lane = phase % SLUICE_GROUP;
    int32_t most = has_short_group ? min_i32(end - first, table->phase_count - phase) : end - first;
    if (lane == 0 && most >= SLUICE_GROUP) {
      count = most - most % SLUICE_GROUP;
      sluice_convolve_groups(table, first, count / SLUICE_GROUP, from, to);
    } else {
      float spare[SLUICE_MAX_CHANNELS * SLUICE_GROUP];
      sluice_planes group = {spare, SLUICE_GROUP, to->channel_count};
      count = min_i32(most, SLUICE_GROUP - lane);
      sluice_convolve_groups(table, first - lane, 1, from, &group);
      planes_copy(*to, planes_from(group, lane), count);
    }
  }
}

static void pull_exact(sluice_polyphase *filter, sluice_planes to, int32_t frame_count) {
  const sluice_polyphase_taps *table = filter->table;
  int32_t first = filter->phase;
  sluice_planes from = planes_from(filter->input.planes, filter->input.start - first_tap_of(table, first));

  /* Outputs that lie whole periods apart have the same taps. So a mono block is computed as two channels, its
   * first part and its last, to use the faster stereo loop. */
  int32_t periods = (frame_count - 1) / (2 * table->phase_count) + 1;
  int32_t apart = periods * table->phase_count;
  int32_t paired = to.channel_count == 1 ? max_i32(0, frame_count - apart) : 0;
  make_outputs(table, first, first + paired,
               &(sluice_planes){from.samples, periods * table->period_frames, 2},
               &(sluice_planes){to.samples, apart, 2});
  sluice_planes rest = planes_from(to, paired);
  make_outputs(table, first + paired, first + frame_count - paired, &from, &rest);
  filter->phase = (first + frame_count) % table->phase_count;
}

static sluice_span span_of(const sluice_polyphase *filter, int64_t ticks) {
  int64_t phase_ticks = ticks_per_phase(filter->table);
  return (sluice_span){(int32_t)(ticks / filter->ticks_per_frame),
                       (int32_t)(ticks % filter->ticks_per_frame / phase_ticks), ticks % phase_ticks};
}

int32_t sluice_polyphase_pull(sluice_polyphase *filter, sluice_planes to, int32_t frame_count) {
  int32_t ready = outputs_before(filter, filter->input.end - filter->table->tap_count + 1);
  int32_t count = clamp_i32(ready, 0, frame_count);
  if (filter->table->interpolated) {
    sluice_convolve_frames(filter->table, span_of(filter, filter->ticks), span_of(filter, filter->step),
                           count, planes_from(filter->input.planes, filter->input.start), to);
  } else {
    pull_exact(filter, to, count);
  }
  int64_t ticks = filter->ticks + count * filter->step;
  filter->input.start += (int32_t)(ticks / filter->ticks_per_frame);
  filter->ticks = ticks % filter->ticks_per_frame;
  return count;
}
