/* Counts how often Sluice's threads wake, from Linux's count of each thread's voluntary context switches. */
#ifndef TESTS_WAKEUPS_H
#define TESTS_WAKEUPS_H

#include "sluice/result.h"

/* Leaves out the real-time null device's thread, which stands in for the browser's audio thread. Call it
 * while a stream is open, so that this thread lives on. */
sluice_result exclude_audio_thread_from_wakeups(void);

/* Sleeps for `milliseconds`. Returns: the times that the other threads went to sleep meanwhile, which is once
 * for each wake-up. */
long count_wakeups(int milliseconds);

#endif
