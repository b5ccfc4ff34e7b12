#include "support/shortage.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

#include "support/stand_in.h"

_Atomic int allocations_to_allow = -1;
_Atomic bool shortage_is_brief;
_Atomic int allocations_refused;
_Atomic bool refuse_threads;
_Atomic int blocks_in_use;
_Atomic int threads_in_use;
_Atomic int seconds_skipped;
_Thread_local void (*on_request)(const char *name);

static void announce(const char *name) {
  if (on_request != NULL) {
    on_request(name);
  }
}

static bool may_allocate(const char *name) {
  announce(name);
  int left = allocations_to_allow;
  while ((left > 0 || (left == 0 && shortage_is_brief)) &&
         !atomic_compare_exchange_weak(&allocations_to_allow, &left, left - 1)) {
  }
  allocations_refused += left == 0;
  return left != 0;
}

static void *counted(void *memory) {
  blocks_in_use += memory != NULL;
  return memory;
}

STAND_IN(void *, malloc, size_t size) {
  return may_allocate("malloc") ? counted(__real_malloc(size)) : NULL;
}

STAND_IN(void *, calloc, size_t count, size_t size) {
  return may_allocate("calloc") ? counted(__real_calloc(count, size)) : NULL;
}

STAND_IN(void *, aligned_alloc, size_t alignment, size_t size) {
  return may_allocate("aligned_alloc") ? counted(__real_aligned_alloc(alignment, size)) : NULL;
}

STAND_IN(void *, realloc, void *old, size_t size) {
  void *memory = may_allocate("realloc") ? counted(__real_realloc(old, size)) : NULL;
  blocks_in_use -= memory != NULL && old != NULL;
  return memory;
}

STAND_IN(void, free, void *memory) {
  announce("free");
  blocks_in_use -= memory != NULL;
  __real_free(memory);
}

typedef struct thread_start {
  void *(*run)(void *);
  void *argument;
} thread_start;

static void *run_errand(void *context) {
  thread_start own = *(thread_start *)context;
  __real_free(context);
  void *result = own.run(own.argument);
  threads_in_use--;
  return result;
}

STAND_IN(int, pthread_create, pthread_t *thread, const pthread_attr_t *options, void *(*run)(void *),
         void *argument) {
  announce("pthread_create");
  thread_start *task = refuse_threads ? NULL : __real_malloc(sizeof *task);
  if (task == NULL) {
    return EAGAIN;
  }
  *task = (thread_start){run, argument};
  threads_in_use++;
  int error = __real_pthread_create(thread, options, run_errand, task);
  if (error != 0) {
    threads_in_use--;
    __real_free(task);
  }
  return error;
}

STAND_IN(int, clock_gettime, clockid_t clock, struct timespec *now) {
  int result = __real_clock_gettime(clock, now);
  now->tv_sec += seconds_skipped;
  return result;
}
