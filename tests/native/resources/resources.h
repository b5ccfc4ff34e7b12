/* What the library takes from the system, and when. These groups share a program to keep the build short. */
#ifndef TESTS_RESOURCES_H
#define TESTS_RESOURCES_H

/* Each returns how many of its tests failed. */
int run_churn_tests(void);
int run_real_time_tests(void);
int run_shortage_tests(void);

#endif
