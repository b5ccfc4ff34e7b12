#include "model/ear.h"

enum { PERIOD = 30000, SURE_RUN = 8, MOST_CUTS = 256 };

typedef struct ear {
  bool has_track;
  int64_t next;    /* The position after the latest frame that it knew. */
  int64_t blurred; /* The frames of sound since then. */
  float last;
  int32_t run;
  int cut_count;
  int64_t cuts[MOST_CUTS]; /* In rising order. */
} ear;

static ear ears[LANE_COUNT];
static int64_t frames_known;

void ear_note_cut(int lane, int64_t position) {
  ear *self = &ears[lane];
  if (self->has_track && (self->cut_count == 0 || self->cuts[self->cut_count - 1] < position)) {
    assert_true(self->cut_count < MOST_CUTS);
    self->cuts[self->cut_count++] = position;
  }
}

void ear_lose_track(int lane) {
  ears[lane].has_track = false;
}

void ear_expect(int lane, int64_t position) {
  ears[lane] = (ear){.has_track = true, .next = position};
}

void ear_check_stride(int lane, int64_t end) {
  for (int frame = 0; frame < STRIDE; frame++) {
    assert_that(world.stride[frame][lane] == counter_at(end - STRIDE + frame, 0),
                "lane %d has frame %.2f, not %d", lane, world.stride[frame][lane] * 32768 - 1,
                (int)((end - STRIDE + frame) % PERIOD));
  }
  assert_true(!ears[lane].has_track || ears[lane].next % PERIOD == end % PERIOD);
  ear_expect(lane, end);
}

/* Returns: the place of `sample` in the counter's period, or -1 if it has none. */
static int32_t place_of(float sample) {
  float place = sample * 32768 - 1;
  return place >= 0 && place < PERIOD && place == floorf(place) ? (int32_t)place : -1;
}

/* A run has become sure with the frame at `place`. Returns: its position. */
static int64_t locate(const ear *self, int32_t place) {
  for (int index = -1; index < self->cut_count; index++) {
    int64_t from = index < 0 ? self->next : self->cuts[index];
    int64_t gap = (place - from % PERIOD + PERIOD) % PERIOD;
    if (from >= self->next && gap >= SURE_RUN - 1 && gap <= self->blurred) {
      return from + gap;
    }
  }
  fail_msg("lane %d went from frame %d to %d, with %d faded and %d cuts", (int)(self - ears),
           (int)(self->next % PERIOD), place, (int)self->blurred, self->cut_count);
  return 0;
}

static void hear(ear *self, float sample) {
  int32_t place = place_of(sample);
  bool follows = place >= 0 && self->run > 0 && place == (place_of(self->last) + 1) % PERIOD;
  self->run = follows ? self->run + 1 : place >= 0;
  if (self->run < SURE_RUN) {
    self->blurred += sample != 0 || self->last != 0; /* A fade out ends on a frame of 0. */
  } else {
    self->next = (self->run == SURE_RUN ? locate(self, place) : self->next) + 1;
    self->blurred = 0;
    frames_known++;
  }
  self->last = sample;
}

void ears_hear(const float *frames, int32_t frame_count) {
  for (int lane = 0; lane < LANE_COUNT; lane++) {
    for (int32_t frame = 0; ears[lane].has_track && frame < frame_count; frame++) {
      hear(&ears[lane], frames[frame * LANE_COUNT + lane]);
    }
  }
}

int64_t ears_frames_known(void) {
  return frames_known;
}
