#include "dsp/stretch.h"

#include <math.h>
#include <stdlib.h>

#include "base/arith.h"
#include "dsp/gain.h"
#include "dsp/onset.h"
#include "dsp/simd.h"
#include "dsp/vocoder.h"

#define HOPS_PER_SECOND 100

/* Lengths, in hops. A side of an analysis window is counted from the middle of its grain. */
#define SHORTEST_SIDE 1.5F /* A window is cut to this, to keep clear of an attack or the input's end. */
#define LOOK_AHEAD 6.5F    /* From the middle of a grain, for its window and the onset detector. */
#define HISTORY 6          /* What is kept from before a grain, for the same two. */
#define ATTACK 1.25F       /* What is played unchanged from an onset on. */
#define TOLERANCE 2        /* How early or late an attack may be heard. */
#define PADDING 8          /* The silence that grains may read after the input has ended. */
#define CAPACITY 64        /* At speed 4: the look-ahead, the lag of an attack, history and padding. */

/* Time is counted in whole ticks, so that no split into blocks rounds it differently. */
#define TICKS_PER_FRAME (INT64_C(1) << 32)

typedef enum grain_kind {
  GRAIN_PLAIN,   /* It is the input itself. */
  GRAIN_FIRST,   /* So is this, but the vocoder analyses it, for the next grain to follow. */
  GRAIN_FILTERED /* The vocoder makes it, in `samples`. */
} grain_kind;

/* Two hops of sound. It fades in over the first and out over the second. A grain that follows a plain one
 * carries straight on from it. */
typedef struct grain {
  int32_t start;
  grain_kind kind;
  sluice_planes samples;
} grain;

enum { FADING_OUT, FADING_IN, NEXT, GRAIN_COUNT };

/* Positions are frame indices into `input`. */
struct sluice_stretch {
  int32_t sample_rate;
  int32_t hop;
  sluice_vocoder *vocoder;
  sluice_onset_detector detector;

  int64_t step;  /* Ticks for each output frame: the speed. */
  int64_t clock; /* The nominal input position of the next output, in ticks. */
  grain grains[GRAIN_COUNT];
  int32_t hop_left;   /* The output frames until the next grain begins. */
  int32_t attack_end; /* Where the attack of the latest onset that was played ends. */
  int32_t end;
  sluice_gain fade; /* For the end of a sound. */
  sluice_planes input;
};

/* Returns: the frames in so many hops, in whole vectors. */
static int32_t hops(const sluice_stretch *stretch, float count) {
  return round_up((int32_t)(count * (float)stretch->hop), LANES);
}

sluice_stretch *sluice_stretch_create(int32_t sample_rate, int32_t channel_count) {
  int32_t hop = round_up(sample_rate / HOPS_PER_SECOND, LANES);
  size_t vocoder_bytes = sluice_vocoder_bytes(hop, channel_count);
  size_t floats = (size_t)(CAPACITY + 2 * GRAIN_COUNT) * (size_t)hop * (size_t)channel_count;
  sluice_stretch *stretch = malloc(sizeof *stretch + vocoder_bytes + floats * sizeof(float));
  if (stretch == NULL) {
    return NULL;
  }
  *stretch = (sluice_stretch){.sample_rate = sample_rate, .hop = hop, .step = TICKS_PER_FRAME};
  stretch->vocoder = sluice_vocoder_init(stretch + 1, hop, channel_count);
  stretch->input =
      (sluice_planes){(void *)((char *)stretch->vocoder + vocoder_bytes), CAPACITY * hop, channel_count};
  sluice_planes last = stretch->input;
  for (int32_t index = 0; index < GRAIN_COUNT; index++) {
    last = stretch->grains[index].samples =
        (sluice_planes){plane(last, channel_count), 2 * hop, channel_count};
  }
  sluice_stretch_reset(stretch);
  return stretch;
}

void sluice_stretch_reset(sluice_stretch *stretch) {
  stretch->clock = 0;
  sluice_gain_set(&stretch->fade, 1);
  stretch->hop_left = stretch->end = 0;
  for (int32_t index = 0; index < GRAIN_COUNT; index++) {
    stretch->grains[index].start = 0;
    stretch->grains[index].kind = GRAIN_PLAIN;
  }
}

/* Rounded up, so that a length that the speed divides is not one frame too long. */
static int64_t to_ticks(double frames) {
  return (int64_t)ceil(frames * (double)TICKS_PER_FRAME);
}

static int32_t to_frames(int64_t ticks) {
  return (int32_t)(ticks / TICKS_PER_FRAME);
}

/* Returns: the position that is being played, if the next grain carries straight on from it. */
static int32_t position(const sluice_stretch *stretch) {
  return stretch->grains[NEXT].start - stretch->hop_left;
}

/* Returns: a grain's samples, from `frame` on. */
static sluice_planes samples_of(const sluice_stretch *stretch, const grain *one, int32_t frame) {
  return one->kind == GRAIN_FILTERED ? planes_from(one->samples, frame)
                                     : planes_from(stretch->input, one->start + frame);
}

/* Does the share of the work on the next grain that is due when `hop_left` frames are left before it. */
static void work_on_next(sluice_stretch *stretch, int32_t hop_left) {
  const grain *next = &stretch->grains[NEXT];
  if (next->kind != GRAIN_PLAIN) {
    sluice_vocoder_work(stretch->vocoder, planes_from(stretch->input, next->start), next->samples,
                        stretch->hop - hop_left);
  }
}

/* To be exact again, it leaves the vocoder for the input itself, at the place nearby where that fits best. */
static void return_to_input(sluice_stretch *stretch) {
  grain *next = &stretch->grains[NEXT];
  if (next->kind != GRAIN_PLAIN) {
    work_on_next(stretch, 0);
    int32_t reach = hops(stretch, SHORTEST_SIDE);
    next->start += sluice_vocoder_best_lag(stretch->vocoder, max_i32(-reach, -position(stretch)), reach);
    next->kind = GRAIN_PLAIN;
  }
  stretch->clock = position(stretch) * TICKS_PER_FRAME;
}

void sluice_stretch_set_speed(sluice_stretch *stretch, double speed) {
  int64_t step = to_ticks(speed);
  if (step == TICKS_PER_FRAME && stretch->step != TICKS_PER_FRAME) {
    return_to_input(stretch);
  }
  stretch->step = step;
}

/* Returns: the end of the look-ahead, `frame_count` outputs from now. A grain is placed two hops before its
 * middle is heard. */
static int32_t horizon(const sluice_stretch *stretch, int64_t step, int32_t frame_count) {
  int32_t middle = to_frames(stretch->clock + (frame_count + 2 * stretch->hop) * step);
  if (stretch->grains[NEXT].kind == GRAIN_PLAIN) {
    middle = max_i32(middle, position(stretch) + frame_count);
  }
  return middle + hops(stretch, LOOK_AHEAD);
}

int32_t sluice_stretch_demand(const sluice_stretch *stretch, double speed, int32_t frame_count) {
  int64_t step = to_ticks(speed);
  int32_t needed =
      step == TICKS_PER_FRAME ? position(stretch) + frame_count : horizon(stretch, step, frame_count);
  return max_i32(0, needed - stretch->end);
}

double sluice_stretch_held(const sluice_stretch *stretch) {
  return fmax(0, stretch->end - (double)stretch->clock / (double)TICKS_PER_FRAME);
}

/* Keeps all that may still be read, so that the output does not depend on when this is called. */
static void drop_old_input(sluice_stretch *stretch) {
  int32_t oldest = min_i32(stretch->grains[FADING_OUT].start, to_frames(stretch->clock));
  oldest = clamp_i32(oldest - hops(stretch, HISTORY), 0, stretch->end);
  stretch->end -= oldest;
  stretch->clock -= oldest * TICKS_PER_FRAME;
  for (int32_t index = 0; index < GRAIN_COUNT; index++) {
    stretch->grains[index].start -= oldest;
  }
  stretch->attack_end = max_i32(0, stretch->attack_end - oldest);
  stretch->detector.position = max_i32(0, stretch->detector.position - oldest);
  stretch->detector.onset = max_i32(0, stretch->detector.onset - oldest);
  planes_copy(stretch->input, planes_from(stretch->input, oldest), stretch->end);
}

sluice_planes sluice_stretch_begin_push(sluice_stretch *stretch, int32_t *frame_count) {
  int32_t capacity = hops(stretch, CAPACITY - PADDING);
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
  const grain *next = &stretch->grains[NEXT];
  int32_t end = stretch->end - frame_count;
  int32_t in_use =
      next->start + stretch->hop + (next->kind == GRAIN_PLAIN ? 0 : hops(stretch, SHORTEST_SIDE));
  if (end < in_use || end <= to_frames(stretch->clock)) {
    return false;
  }
  work_on_next(stretch, 0); /* Its window may reach into the frames that go. */
  stretch->end = end;
  if (stretch->detector.position > end) {
    stretch->detector.position = end;
    stretch->detector.has_onset = false;
  }
  return true;
}

/* Returns: the outputs until the clock reaches the end of the input. */
static int32_t outputs_left(const sluice_stretch *stretch) {
  return (int32_t)((stretch->end * TICKS_PER_FRAME - stretch->clock + stretch->step - 1) / stretch->step);
}

/* Returns: where the next grain must start for the onset to be heard on time, if all up to it is played at
 * speed 1. */
static int32_t start_for_onset(const sluice_stretch *stretch) {
  int32_t onset = stretch->detector.onset;
  return onset + stretch->hop + (int32_t)((stretch->clock - onset * TICKS_PER_FRAME) / stretch->step);
}

/* Returns: the input that a grain needs from its start on, with the shortest window. */
static int32_t grain_reach(const sluice_stretch *stretch) {
  return stretch->hop + hops(stretch, SHORTEST_SIDE);
}

/* Returns: whether the next cross-fade would fall in an attack. */
static bool is_in_attack(const sluice_stretch *stretch) {
  return stretch->grains[FADING_IN].start + stretch->hop < stretch->attack_end;
}

/* Grains never go backwards, and an attack is played straight through and never again. */
static int32_t earliest_start(const sluice_stretch *stretch) {
  int32_t previous = stretch->grains[FADING_IN].start;
  return is_in_attack(stretch)
             ? previous + stretch->hop
             : max_i32(previous, stretch->attack_end + grain_reach(stretch) - 2 * stretch->hop);
}

/* Returns: where the next grain should start. Its middle belongs at its nominal position, unless there is an
 * onset ahead, before `end`. Grains keep clear of that until it is due, and then one has it in its second
 * hop. */
static int32_t place_grain(sluice_stretch *stretch, int32_t end) {
  sluice_onset_detector *detector = &stretch->detector;
  int32_t hop = stretch->hop;
  int32_t earliest = earliest_start(stretch);
  int32_t latest = is_in_attack(stretch) ? earliest : INT32_MAX;
  int32_t nominal = to_frames(stretch->clock + stretch->step * 2 * hop) - hop;
  for (; sluice_onset_find(detector, stretch->input, end); detector->has_onset = false) {
    int32_t onset = detector->onset;
    int32_t on_time = start_for_onset(stretch);
    bool is_due = on_time + 2 * hop > onset;
    int32_t start = is_due ? min_i32(on_time, onset - hop) : min_i32(nominal, onset - grain_reach(stretch));
    start = clamp_i32(start, earliest, latest);
    if ((!is_due && start + 2 * hop <= onset) || abs(start - on_time) <= TOLERANCE * hop) {
      return start;
    } /* Otherwise onsets are too dense for each to be on time, so this one is stretched like other sound. */
  }
  return clamp_i32(nominal, earliest, latest);
}

static int32_t window_side(const sluice_stretch *stretch, int32_t room) {
  return max_i32(room / LANES * LANES, hops(stretch, SHORTEST_SIDE));
}

/* Sets the vocoder to work on the next grain. Its window stops short of the attacks on either side, which
 * would otherwise be smeared into the grain as echoes. */
static void begin_grain(sluice_stretch *stretch, int32_t end) {
  sluice_onset_detector *detector = &stretch->detector;
  const grain *next = &stretch->grains[NEXT];
  int32_t middle = next->start + stretch->hop;
  sluice_grain_spec spec = {
      .before = window_side(stretch, middle - (stretch->attack_end <= next->start ? stretch->attack_end : 0)),
      .is_first = next->kind == GRAIN_FIRST};
  while (sluice_onset_find(detector, stretch->input, end) && detector->onset < middle + stretch->hop) {
    spec.has_onset = true;
    stretch->attack_end = detector->onset + hops(stretch, ATTACK);
    detector->has_onset = false;
  }
  spec.after = window_side(stretch, (detector->has_onset ? detector->onset : end) - middle);
  sluice_vocoder_begin(stretch->vocoder, spec);
}

/* Moves on by a grain, and chooses the one after that. Input beyond the look-ahead is left out of the choice,
 * so that the output does not depend on when it was pushed. */
static void begin_hop(sluice_stretch *stretch, bool ended) {
  int32_t wanted_end = horizon(stretch, stretch->step, 0);
  int32_t end = min_i32(stretch->end, wanted_end);
  int32_t last_start = end - grain_reach(stretch);
  grain *grains = stretch->grains;
  grain *next = &grains[NEXT];
  sluice_planes spare = grains[FADING_OUT].samples;
  grains[FADING_OUT] = grains[FADING_IN];
  grains[FADING_IN] = *next;
  *next = (grain){next->start + stretch->hop, GRAIN_PLAIN, spare};
  stretch->hop_left = stretch->hop;

  if (grains[FADING_IN].kind != GRAIN_PLAIN) {
    /* When the input runs short, its last grain is held. After its end there is silence to go on to. */
    int32_t least = ended && end < wanted_end ? earliest_start(stretch) : grains[FADING_IN].start;
    next->start = max_i32(min_i32(place_grain(stretch, end), last_start), least);
    next->kind = GRAIN_FILTERED;
    begin_grain(stretch, end);
  } else if (stretch->step != TICKS_PER_FRAME && next->start <= last_start) {
    sluice_onset_init(&stretch->detector, stretch->sample_rate,
                      max_i32(0, next->start - hops(stretch, HISTORY)));
    stretch->attack_end = 0;
    next->kind = GRAIN_FIRST;
    begin_grain(stretch, end);
  }
}

static void cross_fade(const sluice_stretch *stretch, sluice_planes to, int32_t frame_count) {
  sluice_planes fading =
      samples_of(stretch, &stretch->grains[FADING_OUT], 2 * stretch->hop - stretch->hop_left);
  int32_t hop_left = stretch->hop_left;
  float slope = 1 / (float)stretch->hop;
  for (int32_t channel = 0; channel < to.channel_count; channel++) {
    const float *old = plane(fading, channel);
    float *samples = plane(to, channel);
    for (int32_t frame = 0; frame < frame_count; frame++) {
      float left = ((float)(hop_left - frame) - 0.5F) * slope;
      samples[frame] += (old[frame] - samples[frame]) * left * left * (3 - 2 * left);
    }
  }
}

static void play(sluice_stretch *stretch, sluice_planes to, int32_t frame_count) {
  const grain *grains = stretch->grains;
  planes_copy(to, samples_of(stretch, &grains[FADING_IN], stretch->hop - stretch->hop_left), frame_count);
  if (grains[FADING_OUT].kind != GRAIN_PLAIN) {
    cross_fade(stretch, to, frame_count);
  }
  stretch->hop_left -= frame_count;
  stretch->clock += frame_count * stretch->step;
  work_on_next(stretch, stretch->hop_left);
}

/* What follows the input that has been pushed. */
typedef enum input_state { INPUT_COMING, INPUT_DRY, INPUT_ENDED } input_state;

static int32_t synthesise(sluice_stretch *stretch, sluice_planes to, int32_t frame_count, input_state input) {
  int32_t made = 0;
  while (made < frame_count && outputs_left(stretch) > 0) {
    if (stretch->hop_left == 0) {
      if (input == INPUT_COMING && stretch->step != TICKS_PER_FRAME &&
          horizon(stretch, stretch->step, 0) > stretch->end) {
        break;
      }
      begin_hop(stretch, input == INPUT_ENDED);
    }
    int32_t count = min_i32(min_i32(frame_count - made, outputs_left(stretch)), stretch->hop_left);
    if (input != INPUT_ENDED && stretch->grains[FADING_IN].kind == GRAIN_PLAIN) {
      count = min_i32(count, stretch->end - position(stretch));
    }
    if (count <= 0) {
      break;
    }
    play(stretch, planes_from(to, made), count);
    made += count;
  }
  return made;
}

/* Returns: the peak of the input's last `frame_count` frames. */
static float last_peak(const sluice_stretch *stretch, int32_t frame_count) {
  float peak = 0;
  for (int32_t channel = 0; channel < stretch->input.channel_count; channel++) {
    for (int32_t frame = max_i32(0, stretch->end - frame_count); frame < stretch->end; frame++) {
      float level = fabsf(plane(stretch->input, channel)[frame]);
      peak = level > peak ? level : peak;
    }
  }
  return peak;
}

/* Returns: whether the input's last half millisecond is more than 12 dB below the peak of its last hop. */
static bool input_fades_out(const sluice_stretch *stretch) {
  return 4 * last_peak(stretch, stretch->hop / 20 + 1) < last_peak(stretch, stretch->hop);
}

/* The output ends on time, which may be just short of the input's own fade-out. It would then click, so if
 * the input has such a fade, the output gets one too. If more input comes meanwhile, it fades back in.
 * `made` holds the latest `frame_count` outputs. */
static void restore_fade_out(sluice_stretch *stretch, sluice_planes made, int32_t frame_count) {
  int32_t length = fade_frames(stretch->sample_rate);
  int32_t left = max_i32(0, outputs_left(stretch));
  int32_t first = 0;
  if (stretch->step != TICKS_PER_FRAME && left < length && input_fades_out(stretch)) {
    first = max_i32(0, frame_count + left - length);
    sluice_gain_apply(&stretch->fade, made, first);
    sluice_gain_ramp(&stretch->fade, 0, frame_count - first + left + 1);
  } else {
    sluice_gain_ramp(&stretch->fade, 1, length);
  }
  sluice_gain_apply(&stretch->fade, planes_from(made, first), frame_count - first);
}

int32_t sluice_stretch_pull(sluice_stretch *stretch, sluice_planes to, int32_t frame_count, bool ended) {
  if (ended) {
    planes_clear(planes_from(stretch->input, stretch->end), hops(stretch, PADDING));
  }
  int32_t made = synthesise(stretch, to, frame_count, ended ? INPUT_ENDED : INPUT_COMING);
  restore_fade_out(stretch, to, made);
  if (ended && outputs_left(stretch) <= 0) {
    sluice_stretch_reset(stretch);
  }
  return made;
}

int32_t sluice_stretch_play_out(sluice_stretch *stretch, sluice_planes to, int32_t frame_count) {
  int32_t made = synthesise(stretch, to, frame_count, INPUT_DRY);
  restore_fade_out(stretch, to, made);
  if (made < frame_count) {
    sluice_stretch_reset(stretch);
  }
  return made;
}
