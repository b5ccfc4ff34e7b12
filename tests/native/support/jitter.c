/* Puts threads to sleep at random places within the library, so that windows of a few instructions stay open
 * long enough for another thread to come through. The compiler calls this at the start of each basic block.
 */
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <time.h>

enum { ODDS = 48, LONGEST_NAP_NS = 150000, PLACE_COUNT = 4093 };

void __sanitizer_cov_trace_pc(void);

/* Each code location gets one chance to sleep between two sleeps, or the loops over samples would take them
 * all. */
static _Thread_local bool was_passed[PLACE_COUNT];
static _Thread_local uint32_t passes;
static _Thread_local uint64_t random_bits;

void __sanitizer_cov_trace_pc(void) {
  uintptr_t place = (uintptr_t)__builtin_return_address(0);
  if (was_passed[place % PLACE_COUNT] && ++passes % 4096 != 0) {
    return;
  }
  was_passed[place % PLACE_COUNT] = true;
  random_bits = (random_bits + (uintptr_t)&passes) * UINT64_C(6364136223846793005) + 1;
  if ((random_bits >> 32) % ODDS == 0) {
    nanosleep(&(struct timespec){0, (long)((random_bits >> 44) % LONGEST_NAP_NS)}, NULL);
    memset(was_passed, 0, sizeof was_passed);
  }
}
