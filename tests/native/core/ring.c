#include <pthread.h>
#include <sched.h>

#include "base/arith.h"
#include "core/ring.h"
#include "support/random.h"
#include "support/test.h"

enum { MAX_CAPACITY = 1000, TOTAL = 100000 };

typedef struct side {
  sluice_ring *ring;
  rng random;
  int32_t done;
  int32_t wrong;
} side;

static float memory[2 * MAX_CAPACITY];

static void produce_some(side *producer) {
  sluice_ring *ring = producer->ring;
  int32_t room = min_i32(ring->capacity - sluice_ring_fill(ring), TOTAL - producer->done);
  int32_t count = rng_between(&producer->random, 0, room);
  for (int32_t frame = 0; frame < count; frame++, producer->done++) {
    ptrdiff_t index = sluice_ring_index_after(ring, ring->write_index, frame);
    memory[2 * index] = (float)producer->done;
    memory[2 * index + 1] = (float)-producer->done;
  }
  sluice_ring_commit(ring, count);
}

static void consume_some(side *consumer) {
  float frames[2][MAX_CAPACITY];
  int32_t count = rng_between(&consumer->random, 0, sluice_ring_fill(consumer->ring));
  sluice_ring_read(consumer->ring, (sluice_planes){(float *)frames, MAX_CAPACITY, 2}, count);
  for (int32_t frame = 0; frame < count; frame++, consumer->done++) {
    consumer->wrong += frames[0][frame] != (float)consumer->done || frames[1][frame] != -frames[0][frame];
  }
}

static void *produce_all(void *producer) {
  while (((side *)producer)->done < TOTAL) {
    produce_some(producer);
    sched_yield();
  }
  return NULL;
}

static void check_transfer(int32_t capacity, uint64_t position, bool threaded) {
  sluice_ring ring;
  sluice_ring_init(&ring, &(sluice_pcm){SLUICE_SAMPLE_F32, 2, false, {memory}}, capacity, position);
  side producer = {.ring = &ring, .random = rng_create(capacity)};
  side consumer = {.ring = &ring, .random = rng_create(-capacity)};
  pthread_t thread;
  if (threaded) {
    pthread_create(&thread, NULL, produce_all, &producer);
  }
  while (consumer.done < TOTAL) {
    threaded ? (void)sched_yield() : produce_some(&producer);
    consume_some(&consumer);
  }
  if (threaded) {
    pthread_join(thread, NULL);
  }
  assert_equal(consumer.wrong, 0);
  assert_true(sluice_ring_written(&ring) == position + TOTAL);
  assert_true(sluice_ring_consumed(&ring) == position + TOTAL);
}

TEST(frames_keep_their_order_at_any_length_and_across_every_wrap) {
  static const int32_t capacities[] = {1, 2, 7, 256, 333, MAX_CAPACITY};
  static const uint64_t wraps[] = {INT32_MAX, UINT32_MAX, INT64_MAX, UINT64_MAX};
  for (int capacity = 0; capacity < COUNT_OF(capacities); capacity++) {
    for (int wrap = 0; wrap < COUNT_OF(wraps); wrap++) {
      check_transfer(capacities[capacity], wraps[wrap] - TOTAL / 2, false);
    }
  }
}

TEST(frames_keep_their_order_between_real_threads) {
  rng random = rng_create(0);
  for (int round = 0; round < 5; round++) {
    check_transfer(rng_between(&random, 100, MAX_CAPACITY), UINT64_MAX - TOTAL / 2, true);
  }
}

TEST(the_largest_ring_does_not_overflow_its_index) {
  sluice_ring ring = {.capacity = INT32_MAX};
  assert_equal(sluice_ring_index_after(&ring, INT32_MAX - 1, INT32_MAX - 1), INT32_MAX - 2);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(frames_keep_their_order_at_any_length_and_across_every_wrap),
      cmocka_unit_test(frames_keep_their_order_between_real_threads),
      cmocka_unit_test(the_largest_ring_does_not_overflow_its_index),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
