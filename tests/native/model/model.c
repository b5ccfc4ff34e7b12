/* Random calls of the whole API from several threads, against a model. world.h tells how.
 * SLUICE_ROUNDS in the environment makes it run longer. */
#include <pthread.h>

#include "model/ear.h"

enum {
  USUAL_ROUNDS = 12,
  STEPS_PER_STORM = 12,
  MOST_STEP_FRAMES = 500,
  QUIET_STRIDES = 4, /* Enough for a fade out and a fade in. */
  MOST_STRIDES = 2000,
  ACTOR_COUNT = 10
};

world_state world;

static actor *actors[ACTOR_COUNT];
static actor *brawler;
static pthread_barrier_t step_edge;
static bool is_over;
static sluice_null_device_config device;
static int64_t frames_fed;

/* What the device played in this round. The ears hear it once they know of every cut. */
static float tape[STEPS_PER_STORM * MOST_STEP_FRAMES][LANE_COUNT];
static int32_t tape_frames;

static void *work(void *context) {
  int number = *(int *)context;
  rng random = rng_create(1 + number);
  for (pthread_barrier_wait(&step_edge); !is_over; pthread_barrier_wait(&step_edge)) {
    for (int index = number; index < ACTOR_COUNT; index += WORKER_COUNT) {
      brawler->act(brawler, &random);
      actors[index]->act(actors[index], &random);
    }
    pthread_barrier_wait(&step_edge);
  }
  return NULL;
}

static void configure_device(rng *random, int32_t sample_rate, int32_t channel_count) {
  device = (sluice_null_device_config){.sample_rate = sample_rate,
                                       .channel_count = channel_count,
                                       .block_frames = rng_between(random, STRIDE, 300),
                                       .latency_frames = one_in(random, 2) ? rng_between(random, 0, 300) : 0,
                                       .record_frames = MOST_STEP_FRAMES,
                                       .hand_driven = true,
                                       .input_channel_count = 1,
                                       .feed_frames = MOST_STEP_FRAMES};
  assert_ok(sluice_null_device_configure(&device));
  frames_fed = world.frames_played;
}

/* Returns: the frames that were played, and are now in `to`. */
static int32_t run_device(int32_t frame_count, float *to) {
  float microphone[MOST_STEP_FRAMES];
  int32_t count = 0;
  for (; frames_fed < world.frames_played + frame_count; frames_fed++) {
    microphone[count++] = counter_at(frames_fed, 0);
  }
  assert_equal(sluice_null_device_feed(microphone, count), count);
  play(frame_count);
  count = sluice_null_device_read(to, frame_count);
  world.frames_played += count;
  return count;
}

typedef enum event { NOTHING, SUSPEND, FAIL, RESUME, RECONFIGURE, UNPLUG } event;

static event choose_event(rng *random) {
  if (world.may_be_held || world.may_be_failed) {
    return one_in(random, 2) ? RESUME : NOTHING;
  }
  return one_in(random, 60)                        ? FAIL
         : one_in(random, 16)                      ? SUSPEND
         : one_in(random, 24)                      ? UNPLUG
         : one_in(random, world.is_rough ? 4 : 16) ? RECONFIGURE
                                                   : NOTHING;
}

static void bring_about(event happening, rng *random) {
  static const int32_t RATES[] = {24000, RATE, 96000};
  if (happening == SUSPEND) {
    sluice_null_device_suspend();
  } else if (happening == FAIL) {
    sluice_null_device_fail("a storm");
  } else if (happening == RESUME) {
    sluice_null_device_resume();
  } else if (happening == UNPLUG) {
    assert_ok(sluice_null_device_unplug(world.unplugging_id));
  } else if (happening == RECONFIGURE) {
    configure_device(random, world.is_rough ? pick(random, RATES) : RATE,
                     world.is_rough ? rng_between(random, 1, LANE_COUNT) : LANE_COUNT);
  }
}

static void plug(sluice_direction direction) {
  world.plugged_ids[direction] = sluice_null_device_plug(direction, "A headset");
  assert_true(world.plugged_ids[direction] > 0);
}

static void take_step(rng *random) {
  event happening = choose_event(random);
  sluice_direction direction = one_in(random, 2) ? SLUICE_INPUT : SLUICE_OUTPUT;
  world.fails_now = happening == FAIL;
  world.may_be_failed |= happening == FAIL;
  world.may_be_held |= happening == SUSPEND;
  world.unplugging_id = happening == UNPLUG ? world.plugged_ids[direction] : 0;

  pthread_barrier_wait(&step_edge);
  bring_about(happening, random);
  int32_t frame_count = rng_between(random, 0, MOST_STEP_FRAMES);
  int32_t played_count = run_device(frame_count, tape[tape_frames]);
  assert_equal(played_count,
               (world.may_be_held || world.may_be_failed) && happening != RESUME ? 0 : frame_count);
  tape_frames += played_count;
  pthread_barrier_wait(&step_edge);

  if (happening == RESUME) {
    world.may_be_held = world.may_be_failed = false;
  } else if (happening == UNPLUG) {
    plug(direction);
  }
}

static void storm(rng *random) {
  world.is_rough = one_in(random, 4);
  world.is_stormy = true;
  tape_frames = 0;
  for (int step = 0; step < STEPS_PER_STORM; step++) {
    take_step(random);
  }
  world.is_stormy = world.may_be_held = world.may_be_failed = world.fails_now = false;
  world.unplugging_id = 0;
  sluice_null_device_resume();
  if (world.is_rough) {
    configure_device(random, RATE, LANE_COUNT);
  }
  for (int lane = 0; world.is_rough && lane < LANE_COUNT; lane++) {
    ear_lose_track(lane);
  }
  ears_hear(tape[0], tape_frames);
}

static void calm(void) {
  world.latency_frames = device.latency_frames;
  world.stride_number = 0;
  for (int quiet = 0; quiet <= QUIET_STRIDES; world.stride_number++) {
    int restless = -1;
    for (int index = 0; index < ACTOR_COUNT; index++) {
      restless = actors[index]->settle == NULL || actors[index]->settle(actors[index]) ? restless : index;
    }
    restless = brawler->settle(brawler) ? restless : ACTOR_COUNT;
    assert_that(world.stride_number < MOST_STRIDES, "actor %d does not settle", restless);
    quiet = restless < 0 ? quiet + 1 : 0;
    assert_equal(run_device(STRIDE, world.stride[0]), STRIDE);
    ears_hear(world.stride[0], STRIDE);
  }
  for (int index = 0; index < ACTOR_COUNT; index++) {
    if (actors[index]->check != NULL) {
      actors[index]->check(actors[index]);
    }
  }
  brawler->check(brawler);
  assert_true(is_silent(LANE_COUNT - 1));
}

TEST(random_calls_from_several_threads_agree_with_the_model) {
  const char *asked = getenv("SLUICE_ROUNDS");
  long round_count = asked != NULL ? strtol(asked, NULL, 10) : USUAL_ROUNDS;
  rng random = rng_create(0);
  configure_device(&random, RATE, LANE_COUNT);
  plug(SLUICE_OUTPUT);
  plug(SLUICE_INPUT);
  /* The outputs come first, to bring the engine back to the device before the others settle. */
  actor *cast[ACTOR_COUNT] = {outputs_create(),  player_create(0), player_create(1), player_create(2),
                              player_create(3),  sink_create(4),   sink_create(5),   recorder_create(),
                              recorder_create(), baker_create()};
  memcpy(actors, cast, sizeof cast);
  brawler = brawler_create(6);

  pthread_t workers[WORKER_COUNT];
  int numbers[WORKER_COUNT];
  pthread_barrier_init(&step_edge, NULL, WORKER_COUNT + 1);
  for (int number = 0; number < WORKER_COUNT; number++) {
    numbers[number] = number;
    assert_equal(pthread_create(&workers[number], NULL, work, &numbers[number]), 0);
  }
  for (long round = 0; round < round_count; round++) {
    storm(&random);
    calm();
  }
  is_over = true;
  pthread_barrier_wait(&step_edge);
  for (int number = 0; number < WORKER_COUNT; number++) {
    pthread_join(workers[number], NULL);
  }
  pthread_barrier_destroy(&step_edge);

  for (int index = 0; index < ACTOR_COUNT; index++) {
    actors[index]->retire(actors[index]);
  }
  brawler->retire(brawler);
  print_message("%ld rounds; %lld frames were heard bit for bit\n", round_count,
                (long long)ears_frames_known());
  assert_true(ears_frames_known() > 0);
}

int main(void) {
  end_program_at_first_failure();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(random_calls_from_several_threads_agree_with_the_model)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
