/* Preloaded into WebKitGTK, this changes two settings of its audio sink, so that a busy test machine causes
 * no dropout. WebKitGTK offers no other way to set either. */
#include <dlfcn.h>
#include <stdint.h>
#include <string.h>

#define GROWTH 6

/* The value of GST_AUDIO_BASE_SINK_SLAVE_NONE. */
#define SLAVE_NONE 2

/* The layout of libpulse's pa_buffer_attr. */
typedef struct buffer_attributes {
  uint32_t max_length, target_length, prebuffer, min_request, fragment_size;
} buffer_attributes;

typedef int connect_playback(void *stream, const char *device, const buffer_attributes *attributes, int flags,
                             const void *volume, void *sync_stream);
typedef void *create_element(void *factory, const char *name);
typedef void set_properties(void *object, const char *first_name, ...);

/* Stores the address of a library's own function in the function pointer at `function`. */
static void find(void *function, const char *library, const char *name) {
  void *symbol = dlsym(dlopen(library, RTLD_LAZY), name);
  memcpy(function, &symbol, sizeof symbol);
}

/* Deepens the PulseAudio buffer from 60 to 310 ms. WebKitGTK takes no latency hint, and libpulse ignores
 * PULSE_LATENCY_MSEC for the kind of stream that GStreamer opens. */
int pa_stream_connect_playback(void *stream, const char *device, const buffer_attributes *attributes,
                               int flags, const void *volume, void *sync_stream) {
  connect_playback *original = NULL;
  find(&original, "libpulse.so.0", "pa_stream_connect_playback");
  if (attributes == NULL) {
    return original(stream, device, NULL, flags, volume, sync_stream);
  }
  buffer_attributes deeper = *attributes;
  deeper.target_length *= GROWTH;
  return original(stream, device, &deeper, flags, volume, sync_stream);
}

/* Lets the sink run on the device's clock. By default GStreamer slaves it to the system's clock, and when a
 * stall delays the start of a stream, it drops 40 ms of sound to catch up. */
void *gst_element_factory_create(void *factory, const char *name) {
  create_element *original = NULL;
  find(&original, "libgstreamer-1.0.so.0", "gst_element_factory_create");
  void *element = original(factory, name);
  if (element != NULL && name != NULL && strstr(name, "actual-sink-pulse") != NULL) {
    set_properties *set = NULL;
    find(&set, "libgobject-2.0.so.0", "g_object_set");
    set(element, "slave-method", SLAVE_NONE, NULL);
  }
  return element;
}
