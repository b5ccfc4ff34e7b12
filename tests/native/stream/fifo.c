#include <pthread.h>
#include <sched.h>

#include "support/random.h"
#include "support/rig.h"

enum { TOTAL = 30000, ITEM_BYTES = 3, MOST = 40 };

static uint8_t sent[TOTAL * ITEM_BYTES];

static void *send_all(void *fifo) {
  rng random = rng_create(1);
  for (ptrdiff_t done = 0; done < TOTAL; sched_yield()) {
    done += sluice_fifo_write(fifo, sent + done * ITEM_BYTES,
                              rng_between(&random, 0, TOTAL - done < MOST ? 1 : MOST));
  }
  return NULL;
}

TEST(items_cross_between_threads_whole_and_in_order) {
  static uint8_t received[(TOTAL + MOST) * ITEM_BYTES];
  rng random = rng_create(2);
  for (int index = 0; index < COUNT_OF(sent); index++) {
    sent[index] = (uint8_t)rng_between(&random, 0, 255);
  }
  sluice_fifo_config config;
  sluice_fifo_config_init(&config);
  config.item_bytes = ITEM_BYTES;
  config.capacity = 37;
  sluice_fifo *fifo = NULL;
  assert_ok(sluice_fifo_create(&config, &fifo));
  pthread_t thread;
  pthread_create(&thread, NULL, send_all, fifo);
  for (ptrdiff_t done = 0; done < TOTAL; sched_yield()) {
    done += sluice_fifo_read(fifo, received + done * ITEM_BYTES, rng_between(&random, 0, MOST));
  }
  pthread_join(thread, NULL);
  assert_memory_equal(received, sent, sizeof sent);
  sluice_fifo_destroy(fifo);
}

TEST(the_callers_memory_and_counts_are_used_in_place_and_never_trusted) {
  char memory[] = "----";
  char items[9] = "";
  uint64_t written = 3;
  uint64_t read = 3;
  sluice_fifo *fifo = NULL;
  assert_ok(sluice_fifo_create(&(sluice_fifo_config){1, 4, memory, &written, &read}, &fifo));
  assert_equal(sluice_fifo_write(fifo, "abcdef", 6), 4);
  assert_string_equal(memory, "bcda");
  assert_equal(written, 7);
  written = 1000;
  assert_equal(sluice_fifo_read(fifo, items, 8), 4);
  assert_string_equal(items, "abcd");
  written = 0;
  assert_equal(sluice_fifo_get_fill(fifo), 0);
  assert_equal(sluice_fifo_read(fifo, items, -1), SLUICE_ERROR_OUT_OF_RANGE);
  sluice_fifo_destroy(fifo);
  assert_refused(sluice_fifo_create(&(sluice_fifo_config){.item_bytes = 4, .capacity = 1 << 30}, &fifo),
                 SLUICE_ERROR_OUT_OF_RANGE, "capacity");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(items_cross_between_threads_whole_and_in_order),
      cmocka_unit_test(the_callers_memory_and_counts_are_used_in_place_and_never_trusted),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
