/* Makes the system short of memory or threads. The linker sends those requests to shortage.c. */
#ifndef TESTS_SHORTAGE_H
#define TESTS_SHORTAGE_H

#include <stdbool.h>

extern _Atomic int allocations_to_allow; /* Negative for all. */
extern _Atomic bool refuse_threads;

#endif
