/* Random calls of the whole API from several threads, against a model. world.h tells how.
 * SLUICE_ROUNDS in the environment makes it run longer. */
#include <pthread.h>

#include "model/continuity.h"

enum {
  USUAL_ROUNDS = 12,
  STRESS_STEPS = 12,
  MOST_STEP_FRAMES = 500,
  STEADY_BLOCKS = 4, /* Enough for a fade out and a fade in. */
  MOST_BLOCKS = 2000,
  ACTOR_COUNT = 10
};

world_state world;

static actor *actors[ACTOR_COUNT];
static actor *contention;
static pthread_barrier_t step_edge;
static bool is_over;
static sluice_null_device_config device;
static int64_t frames_fed;

/* What the device played in this round. Its continuity is checked once every cut is known. */
static float recording[STRESS_STEPS * MOST_STEP_FRAMES][CHANNEL_COUNT];
static int32_t recorded_frames;

static void *work(void *context) {
  int number = *(int *)context;
  rng random = rng_create(1 + number);
  for (pthread_barrier_wait(&step_edge); !is_over; pthread_barrier_wait(&step_edge)) {
    for (int index = number; index < ACTOR_COUNT; index += WORKER_COUNT) {
      contention->act(contention, &random);
      actors[index]->act(actors[index], &random);
    }
    pthread_barrier_wait(&step_edge);
  }
  return NULL;
}

static void configure_device(rng *random, int32_t sample_rate, int32_t channel_count) {
  device = (sluice_null_device_config){.sample_rate = sample_rate,
                                       .channel_count = channel_count,
                                       .block_frames = rng_between(random, BLOCK_FRAMES, 300),
                                       .latency_frames = one_in(random, 2) ? rng_between(random, 0, 300) : 0,
                                       .record_frames = MOST_STEP_FRAMES,
                                       .hand_driven = true,
                                       .input_channel_count = 1,
                                       .feed_frames = MOST_STEP_FRAMES};
  assert_ok(sluice_null_device_configure(&device));
  /* Each channel is checked by itself, so one that overshoots must not turn the others down. */
  assert_ok(sluice_engine_set_limiter(sluice_default_engine(), false));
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
  if (world.may_be_suspended || world.may_be_failed) {
    return one_in(random, 2) ? RESUME : NOTHING;
  }
  return one_in(random, 60)                                 ? FAIL
         : one_in(random, 16)                               ? SUSPEND
         : one_in(random, 24)                               ? UNPLUG
         : one_in(random, world.may_change_format ? 4 : 16) ? RECONFIGURE
                                                            : NOTHING;
}

static void apply_event(event happening, rng *random) {
  static const int32_t RATES[] = {24000, RATE, 96000};
  if (happening == SUSPEND) {
    sluice_null_device_suspend();
  } else if (happening == FAIL) {
    sluice_null_device_fail("a random failure");
  } else if (happening == RESUME) {
    sluice_null_device_resume();
  } else if (happening == UNPLUG) {
    assert_ok(sluice_null_device_unplug(world.unplugging_id));
  } else if (happening == RECONFIGURE) {
    configure_device(random, world.may_change_format ? pick(random, RATES) : RATE,
                     world.may_change_format ? rng_between(random, 1, CHANNEL_COUNT) : CHANNEL_COUNT);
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
  world.may_be_suspended |= happening == SUSPEND;
  world.unplugging_id = happening == UNPLUG ? world.plugged_ids[direction] : 0;

  pthread_barrier_wait(&step_edge);
  apply_event(happening, random);
  int32_t frame_count = rng_between(random, 0, MOST_STEP_FRAMES);
  int32_t played_count = run_device(frame_count, recording[recorded_frames]);
  assert_equal(played_count,
               (world.may_be_suspended || world.may_be_failed) && happening != RESUME ? 0 : frame_count);
  recorded_frames += played_count;
  pthread_barrier_wait(&step_edge);

  if (happening == RESUME) {
    world.may_be_suspended = world.may_be_failed = false;
  } else if (happening == UNPLUG) {
    plug(direction);
  }
}

static void run_stress_phase(rng *random) {
  world.may_change_format = one_in(random, 4);
  world.is_stress_phase = true;
  recorded_frames = 0;
  for (int step = 0; step < STRESS_STEPS; step++) {
    take_step(random);
  }
  world.is_stress_phase = world.may_be_suspended = world.may_be_failed = world.fails_now = false;
  world.unplugging_id = 0;
  sluice_null_device_resume();
  if (world.may_change_format) {
    configure_device(random, RATE, CHANNEL_COUNT);
  }
  for (int channel = 0; world.may_change_format && channel < CHANNEL_COUNT; channel++) {
    continuity_suspend(channel);
  }
  continuity_process(recording[0], recorded_frames);
}

static void run_recovery_phase(void) {
  world.latency_frames = device.latency_frames;
  world.block_number = 0;
  for (int steady = 0; steady <= STEADY_BLOCKS; world.block_number++) {
    int unsteady = -1;
    for (int index = 0; index < ACTOR_COUNT; index++) {
      unsteady = actors[index]->recover == NULL || actors[index]->recover(actors[index]) ? unsteady : index;
    }
    unsteady = contention->recover(contention) ? unsteady : ACTOR_COUNT;
    assert_that(world.block_number < MOST_BLOCKS, "actor %d does not reach a steady state", unsteady);
    steady = unsteady < 0 ? steady + 1 : 0;
    assert_equal(run_device(BLOCK_FRAMES, world.block[0]), BLOCK_FRAMES);
    continuity_process(world.block[0], BLOCK_FRAMES);
  }
  for (int index = 0; index < ACTOR_COUNT; index++) {
    if (actors[index]->check != NULL) {
      actors[index]->check(actors[index]);
    }
  }
  contention->check(contention);
  assert_true(is_silent(CHANNEL_COUNT - 1));
}

TEST(random_calls_from_several_threads_agree_with_the_model) {
  const char *asked = getenv("SLUICE_ROUNDS");
  long round_count = asked != NULL ? strtol(asked, NULL, 10) : USUAL_ROUNDS;
  rng random = rng_create(0);
  configure_device(&random, RATE, CHANNEL_COUNT);
  plug(SLUICE_OUTPUT);
  plug(SLUICE_INPUT);
  /* The outputs come first, to bring the engine back to the device before the others recover. */
  actor *cast[ACTOR_COUNT] = {outputs_create(),  player_create(0), player_create(1), player_create(2),
                              player_create(3),  sink_create(4),   sink_create(5),   recorder_create(),
                              recorder_create(), baker_create()};
  memcpy(actors, cast, sizeof cast);
  contention = contention_create(6);

  pthread_t workers[WORKER_COUNT];
  int numbers[WORKER_COUNT];
  pthread_barrier_init(&step_edge, NULL, WORKER_COUNT + 1);
  for (int number = 0; number < WORKER_COUNT; number++) {
    numbers[number] = number;
    assert_equal(pthread_create(&workers[number], NULL, work, &numbers[number]), 0);
  }
  for (long round = 0; round < round_count; round++) {
    run_stress_phase(&random);
    run_recovery_phase();
  }
  is_over = true;
  pthread_barrier_wait(&step_edge);
  for (int number = 0; number < WORKER_COUNT; number++) {
    pthread_join(workers[number], NULL);
  }
  pthread_barrier_destroy(&step_edge);

  for (int index = 0; index < ACTOR_COUNT; index++) {
    actors[index]->destroy_actor(actors[index]);
  }
  contention->destroy_actor(contention);
  print_message("%ld rounds; %lld frames were heard bit for bit\n", round_count,
                (long long)continuity_frames_recognised());
  assert_true(continuity_frames_recognised() > 0);
}

int main(void) {
  end_program_at_first_failure();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(random_calls_from_several_threads_agree_with_the_model)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
