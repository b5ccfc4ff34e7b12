/* A filter written from the rules alone, as a user would. It gives each linear chunk back one chunk late, and
 * can be told to break a rule or to accept only some formats. */
#ifndef TESTS_LATE_FILTER_H
#define TESTS_LATE_FILTER_H

#include "sluice/filter.h"

typedef enum flaw {
  NO_FLAW,
  KEEPS_AUDIO_ON_SET_INPUT,
  KEEPS_AUDIO_ON_RESET,
  FORGETS_FORMAT_ON_RESET,
  STAYS_FULL_AFTER_A_CHANGE,
  LOSES_THE_END,
  LOSES_ITS_TAIL,
  NEVER_EMPTIES,
  LOSES_TIMES,
  LOSES_TIMES_OF_EMPTY_CHUNKS,
  REPEATS_TIMES,
  LIES_ABOUT_OUTPUT,
  HIDES_ITS_OUTPUT,
  HEEDS_UNKNOWN_CHUNKS,
  ACCEPTS_WHAT_IT_DENIES,
  KEEPS_BORROWED_MEMORY,
  DEPENDS_ON_CUTS,
  FLAW_COUNT
} flaw;

typedef struct late_options {
  flaw flaw;
  int32_t only_rate;     /* If not 0, it accepts no other. */
  int32_t only_channels; /* Likewise. It accepts two at most. */
  bool rate_is_in_data;  /* A chunk's first sample, times 2^20, is its rate on the way out. */
} late_options;

sluice_filter *late_filter_create(late_options options);

#endif
