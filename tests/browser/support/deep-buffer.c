/* Preloaded into WebKitGTK, this deepens its PulseAudio buffer from 60 to 310 ms, so that a busy test machine
 * causes no dropout. WebKitGTK takes no latency hint, and libpulse ignores PULSE_LATENCY_MSEC for the kind of
 * stream that GStreamer opens. */
#include <dlfcn.h>
#include <stdint.h>
#include <string.h>

#define GROWTH 6

/* The layout of libpulse's pa_buffer_attr. */
typedef struct buffer_attributes {
  uint32_t max_length, target_length, prebuffer, min_request, fragment_size;
} buffer_attributes;

typedef int connect_playback(void *stream, const char *device, const buffer_attributes *attributes, int flags,
                             const void *volume, void *sync_stream);

int pa_stream_connect_playback(void *stream, const char *device, const buffer_attributes *attributes,
                               int flags, const void *volume, void *sync_stream) {
  void *symbol = dlsym(dlopen("libpulse.so.0", RTLD_LAZY), "pa_stream_connect_playback");
  connect_playback *original = NULL;
  memcpy(&original, &symbol, sizeof original);
  if (attributes == NULL) {
    return original(stream, device, NULL, flags, volume, sync_stream);
  }
  buffer_attributes deeper = *attributes;
  deeper.target_length *= GROWTH;
  return original(stream, device, &deeper, flags, volume, sync_stream);
}
