/* A player whose format keeps changing, amid everything else that can be done to it. */
#include "core/join.h"
#include "player/player.h"
#include "support/random.h"
#include "support/test.h"

enum { RATE = 16000, BLOCK = 64, CAPACITY = 2000 };

static sluice_mixer mixer;
static sluice_player *player;
static float last_sample;
static int sounding_blocks;

static sluice_player_config config_of(int32_t sample_rate, int32_t channel_count, bool is_scheduled) {
  return (sluice_player_config){.sample_rate = sample_rate,
                                .channel_count = channel_count,
                                .quality = SLUICE_QUALITY_MEDIUM,
                                .capacity = CAPACITY,
                                .device_rate = RATE,
                                .device_channels = 2,
                                .is_scheduled = is_scheduled};
}

static int64_t written(void) {
  return (int64_t)sluice_ring_written(&sluice_join_last(&player->voice)->ring);
}

static void write_level(int32_t frame_count) {
  static float level[2 * CAPACITY];
  for (int index = 0; index < COUNT_OF(level); index++) {
    level[index] = 0.25F;
  }
  sluice_player_write(player, SLUICE_SAMPLE_F32, level, frame_count);
}

/* A sound may begin with a step, if it follows silence. Once it is under way, it has none. */
static void render(void) {
  _Alignas(16) float block[2 * BLOCK];
  sluice_mixer_render(&mixer, &(sluice_block){{block, BLOCK, 2}, BLOCK, RATE, 0});
  for (int frame = 0; frame < BLOCK; frame++) {
    assert_that(block[frame] > -0.05 && block[frame] < 0.6 && last_sample - block[frame] < 0.05,
                "%g follows %g at frame %d", block[frame], last_sample, (int)mixer.rendered - BLOCK + frame);
    last_sample = block[frame];
  }
  sounding_blocks += last_sample > 0.2;
}

static void take_step(rng *random) {
  static const int32_t RATES[] = {8000, 11025, 16000, 24000};
  int64_t played = (int64_t)player->voice.played;
  int32_t step = rng_between(random, 0, 29);
  if (step < 5) {
    sluice_player_config config = config_of(RATES[rng_between(random, 0, 3)], rng_between(random, 1, 2),
                                            (rng_between(random, 1, 4) == 1));
    assert_true(sluice_player_set_format(player, &config));
  }
  if (step < 8) {
    write_level(rng_between(random, 1, 600));
  } else if (step == 8) {
    sluice_player_truncate(player, played + rng_between(random, 0, (int32_t)(written() - played)));
    write_level(200);
  } else if (step == 9 && (rng_between(random, 1, 3) == 1)) {
    sluice_player_flush(player, played);
  } else if (step == 10) {
    player->voice.playing = !(rng_between(random, 1, 4) == 1);
  } else if (step == 11) {
    sluice_player_splice(player);
  } else {
    render();
    render();
    assert_true((int64_t)player->voice.played >= played);
    assert_true((int64_t)player->voice.played <= written());
  }
}

TEST(no_order_of_changes_clicks_or_leaves_frames_unplayed) {
  rng random = rng_create(0);
  sluice_player_config config = config_of(RATE, 1, false);
  player = sluice_player_open(&mixer, &config);
  for (int count = 0; count < 1500; count++) {
    take_step(&random);
  }
  player->voice.playing = true;
  for (int count = 0; count < 5000 && (int64_t)player->voice.played != written(); count++) {
    render();
  }
  assert_equal(player->voice.played, written());
  assert_true(sounding_blocks > 300);
  sluice_player_close(player);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(no_order_of_changes_clicks_or_leaves_frames_unplayed)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
