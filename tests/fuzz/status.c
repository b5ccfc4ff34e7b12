/* A Starboard source that may report any status, and a model of docs/starboard.md that gets the same reports.
 *
 * Each frame of the ring holds a different level. The model predicts which of them the device plays, how many
 * frames are reported, and each underrun and error. Where the sink resamples, it predicts only the errors and
 * the bounds. */
#include "base/arith.h"
#include "fuzz.h"
#include "support/rig.h"

enum { DEVICE_RATE = 8000, FADE_FRAMES = DEVICE_RATE / 250, MOST_BLOCK = 100, MOST_CAPACITY = 3000 };

typedef struct model {
  script input;
  int32_t capacity;
  int32_t latency;
  bool is_resampled;
  bool rate_is_zero;
  source_status said; /* The latest valid status. */
  bool is_playing;
  bool is_nonsense;
  bool is_padding;
  int errors_due;

  int32_t oldest;   /* The ring index of the oldest frame that has not been reported. */
  int32_t offered;  /* The frames offered from there on. */
  int32_t rendered; /* How many of those the device has taken. */
  int32_t reported; /* Since `said`. */

  bool is_flowing;
  bool was_cut;         /* The next run fades in. */
  int32_t pause_frames; /* The frames left in a pause's fade-out. */
  int32_t blur_frames;  /* Until every fade is over. */
  int32_t underruns;
} model;

static float level_at(int32_t place) {
  return (float)(place + 1) / 32768;
}

static source_status choose_status(model *self) {
  script *input = &self->input;
  source_status status = {self->offered, self->oldest, !one_in(input, 12),
                          self->said.ended != one_in(input, 12)};
  switch (choose(input, 0, 31)) {
  case 1:
    status.fill = choose(input, 0, self->offered);
    break;
  case 2:
    status.offset = choose(input, -1, self->capacity);
    break;
  case 3:
    status.fill = choose(input, INT32_MIN, INT32_MAX);
    break;
  case 4:
    status.offset = choose(input, INT32_MIN, INT32_MAX);
    break;
  case 5:
    status.fill = self->capacity + choose(input, 0, 1);
    break;
  case 6:
  case 7:
    status = (source_status){self->capacity, self->said.offset, true, true};
    break;
  default:
    status.fill = min_i32(self->offered + choose(input, 0, MOST_BLOCK), self->capacity);
  }
  return status;
}

static void cut(model *self) {
  self->was_cut |= self->is_flowing;
  self->is_flowing = false;
  self->blur_frames = FADE_FRAMES;
}

static bool is_padding(const model *self, source_status status) {
  int32_t moved = (status.offset - self->said.offset + self->capacity) % self->capacity;
  bool has_stopped = self->is_padding ? moved == 0 : moved < self->reported % self->capacity;
  return status.ended && status.fill == self->capacity && has_stopped;
}

static void believe(model *self, source_status status) {
  bool pads = is_padding(self, status);
  if (!pads && (self->is_padding || status.offset != self->oldest)) {
    self->oldest = status.offset;
    self->rendered = 0;
    cut(self);
  } else if (status.fill < self->offered) {
    self->rendered = min_i32(self->rendered, status.fill);
    cut(self);
  }
  self->offered = status.fill;
  self->reported = 0;
  self->is_padding = pads;
  self->said = status;
}

/* Returns: how many frames of the ring the device takes for a block. */
static int32_t take_frames(model *self, int32_t frame_count) {
  int32_t count = min_i32(frame_count, self->offered - self->rendered);
  if (!self->is_playing) {
    count = self->is_flowing ? min_i32(count, self->pause_frames) : 0;
    self->pause_frames -= count;
    self->blur_frames = max_i32(self->blur_frames, count);
  } else if (count > 0) {
    bool fades_in = self->is_flowing ? self->pause_frames < FADE_FRAMES : self->was_cut;
    self->blur_frames = fades_in ? FADE_FRAMES : self->blur_frames;
    self->pause_frames = FADE_FRAMES;
    self->is_flowing = true;
  }
  return count;
}

static void end_run(model *self, bool is_at_the_end) {
  if (is_at_the_end) {
    self->is_flowing = self->was_cut = false;
  } else {
    self->underruns += self->is_playing;
    cut(self);
  }
}

static void check_block(model *self, const float *samples, int32_t frame_count) {
  int32_t taken = take_frames(self, frame_count);
  for (int32_t frame = 0; frame < frame_count; frame++) {
    if (frame == taken && self->is_flowing) {
      end_run(self, self->said.ended && self->rendered + taken == self->offered);
    }
    if (self->blur_frames > 0) {
      self->blur_frames--;
    } else {
      assert_equal(samples[frame],
                   frame < taken ? level_at((self->oldest + self->rendered + frame) % self->capacity) : 0);
    }
  }
  self->rendered += taken;
}

/* Checks the block, if any, that the device has played since the last status. */
static void hear(model *self) {
  float samples[MOST_BLOCK];
  int32_t count = sluice_null_device_read(samples, MOST_BLOCK);
  assert_true(self->rendered <= self->latency);
  for (int32_t frame = 0; frame < count; frame++) {
    assert_near(samples[frame], 0, 3 * level_at(self->capacity)); /* A cut may sound over the next run. */
  }
  if (count > 0 && !self->is_resampled) {
    check_block(self, samples, count);
  }
}

static void on_status(int *fill, int *offset, bool *playing, bool *ended, void *context) {
  model *self = context;
  hear(self);
  source_status status = choose_status(self);
  bool makes_sense = status.fill >= 0 && status.fill <= self->capacity && status.offset >= 0 &&
                     status.offset < self->capacity;
  assert_equal(self->errors_due, 0);
  self->errors_due = status.playing && !makes_sense && !self->is_nonsense;
  self->is_nonsense = status.playing && !makes_sense;
  self->is_playing = status.playing && !self->rate_is_zero;
  if (status.playing && makes_sense) {
    believe(self, status);
  }
  *fill = status.fill;
  *offset = status.offset;
  *playing = status.playing;
  *ended = status.ended;
}

static void on_consumed(int frames, int64_t consumed_at_us, void *context) {
  (void)consumed_at_us;
  model *self = context;
  assert_in_range(frames, 1, self->is_resampled ? self->offered : self->rendered);
  self->oldest = (self->oldest + frames) % self->capacity;
  self->offered -= frames;
  self->rendered -= self->is_resampled ? 0 : frames;
  self->reported += frames;
}

static void on_error(bool capability_changed, const char *message, void *context) {
  model *self = context;
  assert_false(capability_changed);
  assert_contains(message, "is outside");
  assert_equal(self->errors_due--, 1);
}

static SbAudioSink create_sink(model *self, void *ring) {
  bool is_float = one_in(&self->input, 2);
  for (int32_t place = 0; place < self->capacity; place++) {
    sluice_convert_samples(SLUICE_SAMPLE_F32, &(float){level_at(place)},
                           is_float ? SLUICE_SAMPLE_F32 : SLUICE_SAMPLE_S16,
                           (char *)ring + (size_t)place * (is_float ? sizeof(float) : sizeof(int16_t)), 1);
  }
  sluice_starboard_config config;
  sluice_starboard_config_init(&config);
  config.channels = 1;
  config.sampling_frequency_hz = self->is_resampled ? 1000 * choose(&self->input, 9, 48) : DEVICE_RATE;
  config.sample_type = is_float ? kSbMediaAudioSampleTypeFloat32 : kSbMediaAudioSampleTypeInt16Deprecated;
  config.frame_buffers = &ring;
  config.frames_per_channel = self->capacity;
  config.update_source_status = on_status;
  config.consume_frames = on_consumed;
  config.report_error = on_error;
  config.context = self;
  return sluice_starboard_create(&config);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  end_program_at_first_failure();
  model self = {.input = {data, size}};
  script *input = &self.input;
  self.capacity = choose(input, 1, one_in(input, 8) ? MOST_CAPACITY : 250);
  self.latency = one_in(input, 2) ? choose(input, 0, 250) : 0;
  self.is_resampled = one_in(input, 8);
  use_device((sluice_null_device_config){DEVICE_RATE, 1, MOST_BLOCK, self.latency, MOST_BLOCK, true,
                                         .input_channel_count = 1});
  void *ring = malloc((size_t)self.capacity * sizeof(float));
  SbAudioSink sink = create_sink(&self, ring);
  while (input->left > 0) {
    self.rate_is_zero = one_in(input, 16);
    assert_ok(sluice_starboard_set_playback_rate(sink, self.rate_is_zero ? 0 : 1));
    play(choose(input, 0, 3 * MOST_BLOCK));
    assert_true(self.is_resampled || sluice_starboard_get_underrun_count(sink) == self.underruns);
  }

  /* Once its script is used up the source follows the rules, and all that it has offered must be played and
   * reported. */
  self.rate_is_zero = false;
  assert_ok(sluice_starboard_set_playback_rate(sink, 1));
  for (int32_t frames = 0; self.offered > 0; frames += MOST_BLOCK) {
    assert_true(frames <= self.capacity + self.latency + 2 * MOST_BLOCK);
    play(MOST_BLOCK);
  }
  SbAudioSinkDestroy(sink);
  free(ring);
  return 0;
}
