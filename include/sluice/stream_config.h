/* The settings with which a stream is opened. The enums have the same numbers as Oboe's. */
#ifndef SLUICE_STREAM_CONFIG_H
#define SLUICE_STREAM_CONFIG_H

#include <stdbool.h>
#include <stdint.h>

#include "sluice/device.h"
#include "sluice/format.h"
#include "sluice/result.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sluice_stream sluice_stream;
typedef struct sluice_engine sluice_engine;

typedef enum sluice_performance_mode {
  SLUICE_PERFORMANCE_NONE = 10,         /* Data callbacks run ahead, on a pthread. */
  SLUICE_PERFORMANCE_POWER_SAVING = 11, /* The same, with a large buffer and few, large callbacks. */
  SLUICE_PERFORMANCE_LOW_LATENCY =
      12 /* Data callbacks run on the audio thread, but see callback_on_pthread. */
} sluice_performance_mode;

typedef enum sluice_sharing_mode {
  SLUICE_SHARING_EXCLUSIVE = 0,
  SLUICE_SHARING_SHARED = 1
} sluice_sharing_mode;

typedef enum sluice_usage {
  SLUICE_USAGE_MEDIA = 1,
  SLUICE_USAGE_VOICE_COMMUNICATION = 2,
  SLUICE_USAGE_VOICE_COMMUNICATION_SIGNALLING = 3,
  SLUICE_USAGE_ALARM = 4,
  SLUICE_USAGE_NOTIFICATION = 5,
  SLUICE_USAGE_NOTIFICATION_RINGTONE = 6,
  SLUICE_USAGE_NOTIFICATION_EVENT = 10,
  SLUICE_USAGE_ASSISTANCE_ACCESSIBILITY = 11,
  SLUICE_USAGE_ASSISTANCE_NAVIGATION_GUIDANCE = 12,
  SLUICE_USAGE_ASSISTANCE_SONIFICATION = 13,
  SLUICE_USAGE_GAME = 14,
  SLUICE_USAGE_ASSISTANT = 16
} sluice_usage;

typedef enum sluice_content_type {
  SLUICE_CONTENT_SPEECH = 1,
  SLUICE_CONTENT_MUSIC = 2,
  SLUICE_CONTENT_MOVIE = 3,
  SLUICE_CONTENT_SONIFICATION = 4
} sluice_content_type;

/* Each turns on the processing that is named beside it, and turns the rest off. */
typedef enum sluice_input_preset {
  SLUICE_PRESET_GENERIC = 1,   /* Noise suppression and gain control. */
  SLUICE_PRESET_CAMCORDER = 5, /* Gain control. */
  SLUICE_PRESET_VOICE_RECOGNITION = 6,
  SLUICE_PRESET_VOICE_COMMUNICATION = 7, /* Echo cancellation, noise suppression and gain control. */
  SLUICE_PRESET_UNPROCESSED = 9,
  SLUICE_PRESET_VOICE_PERFORMANCE = 10
} sluice_input_preset;

typedef enum sluice_switch { SLUICE_BY_PRESET = 0, SLUICE_OFF = 1, SLUICE_ON = 2 } sluice_switch;

#define SLUICE_SESSION_NONE (-1)
#define SLUICE_SESSION_ALLOCATE 0 /* Reads back as a new, positive number. */

typedef enum sluice_callback_result { SLUICE_CONTINUE = 0, SLUICE_STOP = 1 } sluice_callback_result;

/* Fills `frames` for an output stream, where they start out silent, or takes them from an input stream. They
 * are interleaved. Any result but SLUICE_CONTINUE stops the stream, once these frames have been played.
 * An input that is stopped in any other way, or is disconnected, first hands over all that it has captured.
 *
 * It may not start, pause, flush, stop, release, close, read or write its own stream. On the audio thread
 * it must not wait or call the browser: that, or a trap, ends its stream with SLUICE_ERROR_INTERNAL. */
typedef sluice_callback_result (*sluice_data_func)(sluice_stream *stream, void *frames, int32_t frame_count,
                                                   void *context);

/* A data callback that may handle only the first part of `frames`. An output is asked for the rest again, and
 * an input is offered it again: at once, or after the device's next block if none was handled.
 * Returns: the frames that it handled, from 0 to `frame_count`; or a negative number to stop the stream. */
typedef int32_t (*sluice_partial_data_func)(sluice_stream *stream, void *frames, int32_t frame_count,
                                            void *context);

/* `device_id` is from sluice_device_list(). It runs on a pthread, and holds up data callbacks that run ahead.
 */
typedef void (*sluice_routing_func)(sluice_stream *stream, int32_t device_id, void *context);

/* Returns: true if the program will close the stream itself. The two callbacks below are then left out. */
typedef bool (*sluice_error_func)(sluice_stream *stream, const sluice_error *error, void *context);

typedef void (*sluice_closing_func)(sluice_stream *stream, const sluice_error *error, void *context);

/* Start from sluice_stream_config_init(): later releases may add fields. Those with no default are
 * SLUICE_UNSPECIFIED, and sluice_stream_get_config() tells what was chosen for them. */
typedef struct sluice_stream_config {
  sluice_direction direction; /* Default output. */
  sluice_sample_format format;
  int32_t sample_rate;
  int32_t channel_count;
  bool discrete_channels;                   /* Channels go by number, not by speaker. Default false. */
  sluice_quality quality;                   /* Used when the device runs at another rate. Default medium. */
  sluice_performance_mode performance_mode; /* Default none. */
  int32_t buffer_capacity_frames;           /* At least this much is granted. */
  int32_t device_id;                        /* From sluice_device_list(). */
  sluice_engine *engine;                    /* From sluice/engine.h, for an output stream. */

  sluice_data_func on_data;    /* Without it, the program reads or writes. */
  int32_t frames_per_callback; /* Exact if it is given. Otherwise it stays 0, and the size may vary. */
  /* When the stream is disconnected, a pthread calls these once, in this order, and closes the stream before
   * the last. Each is optional, and may destroy the stream or open another. A stream with no data callback
   * gets only on_error, whatever that returns, and is left for the program to close. */
  sluice_error_func on_error;
  sluice_closing_func on_error_before_close;
  sluice_closing_func on_error_after_close;
  void *context;

  sluice_input_preset input_preset; /* Default voice recognition. */
  sluice_switch echo_cancellation;  /* These three overrule the preset, and read back as on or off. */
  sluice_switch noise_suppression;
  sluice_switch gain_control;

  /* A started stream reads as STARTING until its device runs, and the blocking start waits for that. Default
   * false: it reads as STARTED at once. */
  bool show_starting;

  sluice_sharing_mode sharing_mode; /* Always granted as shared. */
  sluice_usage usage;               /* Picks the browser's audio session. Default media. */
  sluice_content_type content_type; /* It has no effect, and reads back as set. Default music. */
  int32_t session_id;               /* The same. Default none. */

  /* For an output that the program writes to as audio arrives, say from a network. Set at most one. Each is
   * off at its default of 0, and neither can be used with a data callback or a baking engine. */
  int32_t prebuffer_ms;  /* A sound starts once this much is queued, or has waited this long. */
  int32_t live_delay_ms; /* The same, and the queue is then held at this length or more. At least 10. */

  /* An output is not disconnected when the device is lost. It keeps its state and its queue, and carries on
   * once the device is back. Default false. */
  bool survives_device_loss;

  /* The speaker of each channel, from sluice/speakers.h. It supplies the channel count if that is
   * unspecified. Default 0, for the usual layout of the channel count, and it then reads back as 0. */
  uint32_t speaker_mask;

  /* For what an input records, and for what sluice_stream_sink_create() converts for an output. Default none.
   */
  sluice_dither dither;
  uint32_t dither_seed; /* The same seed gives the same noise. Default 0. */

  /* The longest that a sound waits for prebuffer_ms. Default 0, for as long as the prebuffer is. */
  int32_t max_prebuffer_wait_ms;
  /* The most that live_delay_ms grows to on a bad link. Default 0, for 400 more, or half the capacity if that
   * is less. Both read back as set. */
  int32_t max_live_delay_ms;

  bool metering; /* Measures the level, for sluice_stream_get_level(). Default false. */

  /* A low-latency data callback runs ahead on a pthread, where it may lock, allocate and throw. An output's
   * buffer size starts at two bursts, and grows by one after each underrun. It has no effect in a build
   * without threads. Default false. */
  bool callback_on_pthread;

  sluice_partial_data_func on_partial_data; /* A data callback, in place of on_data. */
  /* Optional: an output's sound has moved to another device, because all streams share the one that any of
   * them has chosen. */
  sluice_routing_func on_routing_changed;
} sluice_stream_config;

void sluice_stream_config_init(sluice_stream_config *config);

#ifdef __cplusplus
}
#endif

#endif
