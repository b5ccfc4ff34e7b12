#include "support/wakeups.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "sluice/stream.h"

#define FIELD "voluntary_ctxt_switches:"

enum { MAX_THREADS = 64 };

typedef struct thread_counts {
  int count;
  long ids[MAX_THREADS];
  long switches[MAX_THREADS];
} thread_counts;

static _Atomic long audio_thread_id;

static sluice_callback_result note_thread(sluice_stream *stream, void *frames, int32_t frame_count,
                                          void *context) {
  (void)stream;
  (void)frames;
  (void)frame_count;
  (void)context;
  audio_thread_id = syscall(SYS_gettid);
  return SLUICE_STOP;
}

sluice_result exclude_audio_thread_from_wakeups(void) {
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.performance_mode = SLUICE_PERFORMANCE_LOW_LATENCY;
  config.on_data = note_thread;
  sluice_stream *stream = NULL;
  sluice_result result = sluice_stream_open(&config, &stream);
  if (result == SLUICE_OK) {
    sluice_stream_request_start(stream);
    result =
        sluice_stream_wait_for_state_change(stream, SLUICE_STREAM_STARTED, NULL, SLUICE_DEFAULT_TIMEOUT_NS);
  }
  sluice_stream_destroy(stream);
  return result;
}

/* Returns: 0 for a thread that has just ended. */
static long read_switches(long thread_id) {
  char text[256];
  (void)snprintf(text, sizeof text, "/proc/self/task/%ld/status", thread_id);
  FILE *file = fopen(text, "r");
  long switches = 0;
  while (file != NULL && fgets(text, sizeof text, file) != NULL) {
    if (strncmp(text, FIELD, strlen(FIELD)) == 0) {
      switches = strtol(text + strlen(FIELD), NULL, 10);
    }
  }
  if (file != NULL) {
    (void)fclose(file);
  }
  return switches;
}

static thread_counts read_threads(void) {
  thread_counts threads = {0};
  DIR *folder = opendir("/proc/self/task");
  if (folder == NULL) {
    perror("/proc/self/task");
    abort();
  }
  for (struct dirent *entry; threads.count < MAX_THREADS && (entry = readdir(folder)) != NULL;) {
    long id = strtol(entry->d_name, NULL, 10);
    if (id > 0 && id != audio_thread_id && id != syscall(SYS_gettid)) {
      threads.ids[threads.count] = id;
      threads.switches[threads.count++] = read_switches(id);
    }
  }
  closedir(folder);
  return threads;
}

long count_wakeups(int milliseconds) {
  thread_counts before = read_threads();
  nanosleep(&(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000L}, NULL);
  long wakeups = 0;
  for (int index = 0; index < before.count; index++) {
    long switches = read_switches(before.ids[index]);
    wakeups += switches > 0 ? switches - before.switches[index] : 0;
  }
  return wakeups;
}
