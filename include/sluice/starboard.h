/* What Cobalt's media player needs from an audio sink beyond starboard/audio_sink.h.
 *
 * The calls that take a sink work on any sink, also one from SbAudioSinkCreate(). */
#ifndef SLUICE_STARBOARD_H
#define SLUICE_STARBOARD_H

#include <stdbool.h>
#include <stdint.h>

#include "sluice/format.h"
#include "sluice/result.h"
#include "starboard/audio_sink.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Reports frames consumed by `consumed_at_us`, a time on CLOCK_MONOTONIC that is never in the future.
 * Emscripten 3.1.6 sets each thread's clock apart, so another thread's may lag it by a few milliseconds. */
typedef void (*sluice_starboard_consume_func)(int frames_consumed, int64_t consumed_at_us, void *context);

/* Reports a failure, once. The sink stays valid, and carries on if the cause goes away.
 * `capability_changed` is true when the output device was lost. `message` lasts for the call. */
typedef void (*sluice_starboard_error_func)(bool capability_changed, const char *message, void *context);

/* Start from sluice_starboard_config_init(): later releases may add fields. Those without a comment are
 * the arguments of SbAudioSinkCreate(). No two of a sink's callbacks ever overlap. */
typedef struct sluice_starboard_config {
  int channels;
  int sampling_frequency_hz;
  SbMediaAudioSampleType sample_type;
  SbMediaAudioFrameStorageType storage_type;
  SbAudioSinkFrameBuffers frame_buffers;
  int frames_per_channel;
  SbAudioSinkUpdateSourceStatusFunc update_source_status;
  sluice_starboard_consume_func consume_frames;
  sluice_starboard_error_func report_error; /* Optional. */
  void *context;
  double volume;          /* From the first frame on. Default 1. */
  sluice_quality quality; /* Used when the device runs at another rate. Default medium. */
} sluice_starboard_config;

/* Fills in the defaults: interleaved stereo float at 48 kHz, with no buffers and no callbacks. */
void sluice_starboard_config_init(sluice_starboard_config *config);

/* Creates a sink as SbAudioSinkCreate() does. SbAudioSinkDestroy() destroys it.
 *
 * Threads: any but the audio thread. Never waits for the browser.
 * Returns: the sink, or kSbAudioSinkInvalid with the reason in sluice_last_error(). */
SbAudioSink sluice_starboard_create(const sluice_starboard_config *config);

/* Ramps to a linear `volume` in 0..1.
 *
 * Threads: any, callbacks included.
 * Returns: SLUICE_OK, SLUICE_ERROR_INVALID_HANDLE or SLUICE_ERROR_OUT_OF_RANGE. */
sluice_result sluice_starboard_set_volume(SbAudioSink sink, double volume);

/* At rate 0 the sink pauses even though its source says that it is playing. Rate 1 lets it go on.
 *
 * Threads: any, callbacks included.
 * Returns: SLUICE_OK, SLUICE_ERROR_INVALID_HANDLE, or SLUICE_ERROR_OUT_OF_RANGE for any other rate. */
sluice_result sluice_starboard_set_playback_rate(SbAudioSink sink, double rate);

/* Counts the times that the source ran out of frames while playing, before its end of stream.
 *
 * Threads: any, callbacks included.
 * Returns: the count, or SLUICE_ERROR_INVALID_HANDLE. */
int32_t sluice_starboard_get_underrun_count(SbAudioSink sink);

/* Gives the sink's latest failure, whether or not it has an error callback.
 *
 * Threads: any but the audio thread, the sink's callbacks included.
 * Returns: the failure, whose code is SLUICE_OK if there has been none. */
sluice_error sluice_starboard_get_error(SbAudioSink sink);

#ifdef __cplusplus
}
#endif

#endif
