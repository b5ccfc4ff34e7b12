#include "dsp/stretch.h"

#include <math.h>
#include <stdlib.h>

#include "base/arith.h"
#include "dsp/match.h"

#define SEGMENT_MS 50   /* The synthesis hop: the output between one possible splice and the next. */
#define OVERLAP_MS 20   /* A splice is matched and cross-faded over this long. */
#define TOLERANCE_MS 20 /* A splice may land this far to either side of its nominal position. */

/* Time is counted in whole ticks, so that no split into blocks rounds it differently. */
#define TICKS_PER_FRAME (INT64_C(1) << 32)

/* Positions are frame indices into `input`. */
struct sluice_stretch {
  int32_t segment_frames;
  int32_t tolerance_frames;
  sluice_matcher matcher;

  int64_t step;          /* Ticks for each output frame: the speed. */
  int64_t clock;         /* The nominal input position of the next output, in ticks. */
  int32_t position;      /* The position that the next output is in fact read from. */
  int32_t segment_left;  /* The output frames until the next possible splice. */
  int32_t fade_left;     /* The frames left in the cross-fade. */
  int32_t fade_position; /* The position in the segment that is fading out. */
  int32_t end;
  sluice_planes input;
  float memory[];
};

sluice_stretch *sluice_stretch_create(int32_t sample_rate, int32_t channel_count) {
  sluice_stretch shape = {.segment_frames = sample_rate * SEGMENT_MS / 1000,
                          .tolerance_frames = sample_rate * TOLERANCE_MS / 1000,
                          .step = TICKS_PER_FRAME};
  size_t decimated_floats = sluice_matcher_init(&shape.matcher, sample_rate, channel_count,
                                                sample_rate * OVERLAP_MS / 1000, 2 * shape.tolerance_frames);
  /* Room for the most that drop_old_input() keeps, the look-ahead at the highest speed, the padding, and a
   * spare segment. */
  int32_t capacity = 8 * shape.segment_frames + 4 * shape.tolerance_frames + 6 * shape.matcher.length;
  shape.input = (sluice_planes){NULL, capacity, channel_count};
  size_t floats = decimated_floats + (size_t)shape.input.stride * (size_t)channel_count;
  sluice_stretch *stretch = malloc(sizeof *stretch + floats * sizeof(float));
  if (stretch != NULL) {
    *stretch = shape;
    stretch->matcher.decimated.samples = stretch->memory;
    stretch->input.samples = stretch->memory + decimated_floats;
    sluice_stretch_reset(stretch);
  }
  return stretch;
}

void sluice_stretch_reset(sluice_stretch *stretch) {
  stretch->clock = 0;
  stretch->position = stretch->fade_left = stretch->end = 0;
  stretch->segment_left = stretch->segment_frames / 2;
}

/* Rounded up, so that a length that the speed divides is not one frame too long. */
static int64_t to_ticks(double frames) {
  return (int64_t)ceil(frames * (double)TICKS_PER_FRAME);
}

static int32_t to_frames(int64_t ticks) {
  return (int32_t)(ticks / TICKS_PER_FRAME);
}

void sluice_stretch_set_speed(sluice_stretch *stretch, double speed) {
  int64_t step = to_ticks(speed);
  if (step == stretch->step) {
    return;
  }
  if (step == TICKS_PER_FRAME) {
    stretch->clock = stretch->position * TICKS_PER_FRAME;
  }
  /* The current segment was positioned for the old speed, so it is cut short. */
  bool is_positioned = stretch->step != TICKS_PER_FRAME && stretch->clock > 0;
  stretch->segment_left =
      is_positioned ? min_i32(stretch->segment_left, stretch->matcher.length) : stretch->segment_frames / 2;
  stretch->step = step;
}

/* Returns: where a segment should begin, so that its middle is at its nominal position. */
static int32_t nominal_start(const sluice_stretch *stretch, int64_t clock, int64_t step) {
  return to_frames(clock + (step - TICKS_PER_FRAME) * (stretch->segment_frames / 2));
}

/* Returns: the input that one segment uses, including its fade-out. */
static int32_t segment_and_fade(const sluice_stretch *stretch) {
  return stretch->segment_frames + stretch->matcher.length;
}

static int32_t furthest_position(const sluice_stretch *stretch) {
  return stretch->fade_left > 0 ? max_i32(stretch->position, stretch->fade_position) : stretch->position;
}

int32_t sluice_stretch_demand(const sluice_stretch *stretch, double speed, int32_t frame_count) {
  int64_t step = to_ticks(speed);
  int32_t needed = furthest_position(stretch) + frame_count;
  if (step != TICKS_PER_FRAME) {
    int32_t last =
        nominal_start(stretch, stretch->clock + frame_count * step, step) + stretch->tolerance_frames;
    needed = max_i32(needed + stretch->matcher.length, last + segment_and_fade(stretch));
  }
  return max_i32(0, needed - stretch->end);
}

double sluice_stretch_held(const sluice_stretch *stretch) {
  return fmax(0, stretch->end - (double)stretch->clock / (double)TICKS_PER_FRAME);
}

/* Keeps as much old input as the slowest speed can search, so that the output does not depend on when this is
 * called. */
static void drop_old_input(sluice_stretch *stretch) {
  int32_t oldest = min_i32(stretch->position, to_frames(stretch->clock)) - segment_and_fade(stretch) -
                   2 * stretch->tolerance_frames;
  oldest = min_i32(oldest, stretch->fade_left > 0 ? stretch->fade_position : oldest);
  oldest = clamp_i32(oldest, 0, stretch->end);
  stretch->end -= oldest;
  stretch->clock -= oldest * TICKS_PER_FRAME;
  stretch->position -= oldest;
  stretch->fade_position -= stretch->fade_left > 0 ? oldest : 0;
  planes_copy(stretch->input, planes_from(stretch->input, oldest), stretch->end);
}

sluice_planes sluice_stretch_begin_push(sluice_stretch *stretch, int32_t *frame_count) {
  /* The end of the buffer is kept for silence, to pad the end of the input. */
  int32_t capacity = stretch->input.stride - segment_and_fade(stretch);
  if (*frame_count > capacity - stretch->end) {
    drop_old_input(stretch);
  }
  *frame_count = min_i32(*frame_count, capacity - stretch->end);
  return planes_from(stretch->input, stretch->end);
}

void sluice_stretch_end_push(sluice_stretch *stretch, int32_t frame_count) {
  stretch->end += frame_count;
}

bool sluice_stretch_retract(sluice_stretch *stretch, int32_t frame_count) {
  int32_t end = stretch->end - frame_count;
  /* The segment was positioned for a longer input, so it must end while there is still enough to fade it
   * out. */
  int32_t room = end - furthest_position(stretch) - stretch->matcher.length;
  if (room < stretch->fade_left || end <= to_frames(stretch->clock)) {
    return false;
  }
  stretch->end = end;
  stretch->segment_left = min_i32(stretch->segment_left, room);
  return true;
}

/* Returns: the outputs until the clock reaches the end of the input. */
static int32_t outputs_left(const sluice_stretch *stretch) {
  return (int32_t)((stretch->end * TICKS_PER_FRAME - stretch->clock + stretch->step - 1) / stretch->step);
}

/* Returns: the last start of the next segment that is within the tolerance. */
static int32_t last_in_tolerance(const sluice_stretch *stretch) {
  return nominal_start(stretch, stretch->clock, stretch->step) + stretch->tolerance_frames;
}

/* Returns: the last start that leaves enough input for the next segment. It may be negative. */
static int32_t last_in_input(const sluice_stretch *stretch) {
  return stretch->end - min_i32(segment_and_fade(stretch), outputs_left(stretch));
}

static void begin_segment(sluice_stretch *stretch) {
  int32_t last = max_i32(0, min_i32(last_in_tolerance(stretch), last_in_input(stretch)));
  int32_t first = max_i32(0, last - 2 * stretch->tolerance_frames);
  if (stretch->position < first || stretch->position > last) {
    stretch->fade_position = min_i32(stretch->position, stretch->end);
    stretch->fade_left = stretch->matcher.length;
    stretch->position =
        sluice_matcher_find(&stretch->matcher, stretch->input, stretch->fade_position, first, last);
  }
  stretch->segment_left = stretch->segment_frames;
}

static bool can_fade_out(const sluice_stretch *stretch) {
  return stretch->position + stretch->matcher.length <= stretch->end;
}

static bool has_look_ahead(const sluice_stretch *stretch) {
  return can_fade_out(stretch) && last_in_tolerance(stretch) + segment_and_fade(stretch) <= stretch->end;
}

/* Without the look-ahead a splice may land early. It still needs a whole cross-fade, and as wide a search for
 * a match as it would otherwise have had. */
static bool can_splice_early(const sluice_stretch *stretch) {
  return can_fade_out(stretch) &&
         last_in_input(stretch) >= min_i32(last_in_tolerance(stretch), 2 * stretch->tolerance_frames);
}

static void pad_with_silence(sluice_stretch *stretch) {
  planes_clear(planes_from(stretch->input, stretch->end), segment_and_fade(stretch));
}

static void cross_fade(const sluice_stretch *stretch, sluice_planes to, int32_t frame_count) {
  for (int32_t channel = 0; channel < to.channel_count; channel++) {
    const float *old = plane(stretch->input, channel) + stretch->fade_position;
    float *samples = plane(to, channel);
    for (int32_t frame = 0; frame < frame_count; frame++) {
      float left = ((float)(stretch->fade_left - frame) - 0.5F) / (float)stretch->matcher.length;
      samples[frame] += (old[frame] - samples[frame]) * left * left * (3 - 2 * left);
    }
  }
}

static void play(sluice_stretch *stretch, sluice_planes to, int32_t frame_count) {
  planes_copy(to, planes_from(stretch->input, stretch->position), frame_count);
  int32_t faded = min_i32(frame_count, stretch->fade_left);
  if (faded > 0) {
    cross_fade(stretch, to, faded);
    stretch->fade_position += faded;
    stretch->fade_left -= faded;
  }
  stretch->position += frame_count;
  stretch->segment_left = max_i32(0, stretch->segment_left - frame_count);
  stretch->clock += frame_count * stretch->step;
}

/* What follows the input that has been pushed. */
typedef enum input_state { INPUT_COMING, INPUT_DRY, INPUT_ENDED } input_state;

static int32_t synthesise(sluice_stretch *stretch, sluice_planes to, int32_t frame_count, input_state input) {
  bool splices = stretch->step != TICKS_PER_FRAME;
  int32_t made = 0;
  while (made < frame_count && outputs_left(stretch) > 0) {
    if (splices && stretch->segment_left == 0) {
      if (input == INPUT_ENDED || has_look_ahead(stretch)) {
        begin_segment(stretch);
      } else if (input == INPUT_COMING) {
        break;
      } else if (can_splice_early(stretch)) {
        pad_with_silence(stretch); /* The search may read past the end. */
        begin_segment(stretch);
      } /* Otherwise the splice is put off, and the current segment goes on. */
    }
    int32_t count = min_i32(frame_count - made, outputs_left(stretch));
    count = splices && stretch->segment_left > 0 ? min_i32(count, stretch->segment_left) : count;
    count = input == INPUT_ENDED ? count : min_i32(count, stretch->end - furthest_position(stretch));
    if (count <= 0) {
      break;
    }
    play(stretch, planes_from(to, made), count);
    made += count;
  }
  return made;
}

int32_t sluice_stretch_pull(sluice_stretch *stretch, sluice_planes to, int32_t frame_count, bool ended) {
  if (ended) {
    pad_with_silence(stretch);
  }
  int32_t made = synthesise(stretch, to, frame_count, ended ? INPUT_ENDED : INPUT_COMING);
  if (ended && outputs_left(stretch) <= 0) {
    sluice_stretch_reset(stretch);
  }
  return made;
}

int32_t sluice_stretch_play_out(sluice_stretch *stretch, sluice_planes to, int32_t frame_count) {
  int32_t made = synthesise(stretch, to, frame_count, INPUT_DRY);
  if (made < frame_count) {
    sluice_stretch_reset(stretch);
  }
  return made;
}
