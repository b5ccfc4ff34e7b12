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
        other->quality == spec->quality && other->max_trim == spec->max_trim) {
      break;
    }
  }
  return link;
}

static entry *create_entry(const sluice_filter_spec *spec) {
  entry *created = calloc(1, sizeof *created);
  if (created != NULL) {
    created->bank = sluice_filter_bank_create(spec);
    if (created->bank == NULL) {
      free(created);
      return NULL;
    }
  }
  return created;
}

const sluice_filter_bank *sluice_filter_cache_acquire(const sluice_filter_spec *spec) {
  const sluice_filter_bank *bank = NULL;
  pthread_mutex_lock(&lock);
  entry **link = find(spec);
  if (*link == NULL) {
    *link = create_entry(spec);
  }
  if (*link != NULL) {
    (*link)->users++;
    bank = (*link)->bank;
  }
  pthread_mutex_unlock(&lock);
  return bank;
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
