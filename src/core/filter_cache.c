#include "core/filter_cache.h"

#include <pthread.h>
#include <stdlib.h>

typedef struct entry {
  struct entry *next;
  sluice_filter_bank *bank;
  int32_t users;
} entry;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static entry *entries;

/* Returns: the link that points at the entry for `spec`, or the null link at the end of the list. */
static entry **find(const sluice_filter_spec *spec) {
  entry **link = &entries;
  for (; *link != NULL; link = &(*link)->next) {
    const sluice_filter_spec *other = &(*link)->bank->spec;
    if (other->from_rate == spec->from_rate && other->to_rate == spec->to_rate &&
        other->quality == spec->quality && other->low_latency == spec->low_latency &&
        other->max_trim == spec->max_trim) {
      break;
    }
  }
  return link;
}

/* `designed` is a bank for `spec`, or NULL to design one if the cache has none. It is kept or freed. */
static const sluice_filter_bank *acquire(const sluice_filter_spec *spec, sluice_filter_bank *designed) {
  pthread_mutex_lock(&lock);
  entry **link = find(spec);
  if (*link == NULL) {
    designed = designed != NULL ? designed : sluice_filter_bank_create(spec);
    *link = designed == NULL ? NULL : calloc(1, sizeof **link);
    if (*link != NULL) {
      (*link)->bank = designed;
      designed = NULL;
    }
  }
  const sluice_filter_bank *bank = NULL;
  if (*link != NULL) {
    (*link)->users++;
    bank = (*link)->bank;
  }
  pthread_mutex_unlock(&lock);
  free(designed);
  return bank;
}

const sluice_filter_bank *sluice_filter_cache_acquire(const sluice_filter_spec *spec) {
  return acquire(spec, NULL);
}

const sluice_filter_bank *sluice_filter_cache_adopt(sluice_filter_bank *bank) {
  return acquire(&bank->spec, bank);
}

void sluice_filter_cache_release(const sluice_filter_bank *bank) {
  if (bank == NULL) {
    return;
  }
  pthread_mutex_lock(&lock);
  entry **link = find(&bank->spec);
  entry *found = *link;
  if (found != NULL && --found->users == 0) {
    *link = found->next;
    free(found->bank);
    free(found);
  }
  pthread_mutex_unlock(&lock);
}
