#include "resources/resources.h"

#include "support/test.h"

int main(void) {
  end_program_at_first_failure();
  int failures = run_churn_tests(); /* First, while the device has never started. */
  failures += run_real_time_tests();
  return failures + run_shortage_tests();
}
