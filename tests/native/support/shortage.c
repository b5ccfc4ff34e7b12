#include "support/shortage.h"

#include <errno.h>
#include <pthread.h>

_Atomic int allocations_to_allow = -1;
_Atomic bool refuse_threads;

static bool may_allocate(void) {
  int left = allocations_to_allow;
  allocations_to_allow = left > 0 ? left - 1 : left;
  return left != 0;
}

#define WRAP(type, name, parameters, arguments, allowed, refusal)                                            \
  type __real_##name parameters;                                                                             \
  type __wrap_##name parameters;                                                                             \
  type __wrap_##name parameters {                                                                            \
    return (allowed) ? __real_##name arguments : (refusal);                                                  \
  }

WRAP(void *, malloc, (size_t size), (size), may_allocate(), NULL)
WRAP(void *, calloc, (size_t count, size_t size), (count, size), may_allocate(), NULL)
WRAP(void *, realloc, (void *old, size_t size), (old, size), may_allocate(), NULL)
WRAP(void *, aligned_alloc, (size_t align, size_t size), (align, size), may_allocate(), NULL)
WRAP(int, pthread_create,
     (pthread_t * thread, const pthread_attr_t *options, void *(*run)(void *), void *argument),
     (thread, options, run, argument), !refuse_threads, EAGAIN)
