#include "model/continuity.h"

enum { PERIOD = 30000, RECOGNISED_RUN = 8, MOST_CUTS = 256 };

typedef struct checker {
  bool is_enabled;
  int64_t next;         /* The position after the latest frame that was recognised. */
  int64_t faded_frames; /* The frames of sound since then. */
  float last;
  int32_t run;
  int cut_count;
  int64_t cuts[MOST_CUTS]; /* In rising order. */
} checker;

static checker checkers[CHANNEL_COUNT];
static int64_t frames_recognised;

void continuity_note_cut(int channel, int64_t position) {
  checker *self = &checkers[channel];
  if (self->is_enabled && (self->cut_count == 0 || self->cuts[self->cut_count - 1] < position)) {
    assert_true(self->cut_count < MOST_CUTS);
    self->cuts[self->cut_count++] = position;
  }
}

void continuity_suspend(int channel) {
  checkers[channel].is_enabled = false;
}

void continuity_expect(int channel, int64_t position) {
  checkers[channel] = (checker){.is_enabled = true, .next = position};
}

void continuity_check_block(int channel, int64_t end) {
  for (int frame = 0; frame < BLOCK_FRAMES; frame++) {
    assert_that(world.block[frame][channel] == counter_at(end - BLOCK_FRAMES + frame, 0),
                "channel %d has frame %.2f, not %d", channel, world.block[frame][channel] * 32768 - 1,
                (int)((end - BLOCK_FRAMES + frame) % PERIOD));
  }
  assert_true(!checkers[channel].is_enabled || checkers[channel].next % PERIOD == end % PERIOD);
  continuity_expect(channel, end);
}

/* Returns: the place of `sample` in the counter's period, or -1 if it has none. */
static int32_t place_of(float sample) {
  float place = sample * 32768 - 1;
  return place >= 0 && place < PERIOD && place == floorf(place) ? (int32_t)place : -1;
}

/* A run has become long enough to be recognised, at `place` in the counter's period. Returns: that frame's
 * position in the stream. */
static int64_t locate(const checker *self, int32_t place) {
  for (int index = -1; index < self->cut_count; index++) {
    int64_t from = index < 0 ? self->next : self->cuts[index];
    int64_t gap = (place - from % PERIOD + PERIOD) % PERIOD;
    if (from >= self->next && gap >= RECOGNISED_RUN - 1 && gap <= self->faded_frames) {
      return from + gap;
    }
  }
  fail_msg("channel %d went from frame %d to %d, with %d faded and %d cuts", (int)(self - checkers),
           (int)(self->next % PERIOD), place, (int)self->faded_frames, self->cut_count);
  return 0;
}

static void process_sample(checker *self, float sample) {
  int32_t place = place_of(sample);
  bool follows = place >= 0 && self->run > 0 && place == (place_of(self->last) + 1) % PERIOD;
  self->run = follows ? self->run + 1 : place >= 0;
  if (self->run < RECOGNISED_RUN) {
    self->faded_frames += sample != 0 || self->last != 0; /* A fade out ends on a frame of 0. */
  } else {
    self->next = (self->run == RECOGNISED_RUN ? locate(self, place) : self->next) + 1;
    self->faded_frames = 0;
    frames_recognised++;
  }
  self->last = sample;
}

void continuity_process(const float *frames, int32_t frame_count) {
  for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
    for (int32_t frame = 0; checkers[channel].is_enabled && frame < frame_count; frame++) {
      process_sample(&checkers[channel], frames[frame * CHANNEL_COUNT + channel]);
    }
  }
}

int64_t continuity_frames_recognised(void) {
  return frames_recognised;
}
