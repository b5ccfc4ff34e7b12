/* Fault injection: makes allocations and thread starts fail, and counts those that succeed. The linker sends
 * those calls to shortage.c. */
#ifndef TESTS_SHORTAGE_H
#define TESTS_SHORTAGE_H

#include <stdbool.h>

extern _Atomic int allocations_to_allow; /* Negative for all. */
extern _Atomic bool shortage_is_brief;   /* One refusal ends it. */
extern _Atomic int allocations_refused;
extern _Atomic bool refuse_threads;

extern _Atomic int blocks_in_use; /* Of the heap. */
extern _Atomic int threads_in_use;
extern _Atomic int seconds_skipped; /* Added to every clock, to outlast a thread that lingers. */

/* Optional: is told of each request of the calling thread's, by the name of the function. */
extern _Thread_local void (*on_request)(const char *name);

#endif
