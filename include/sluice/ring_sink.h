/* A sink that plays a ring buffer which the client owns and fills.
 *
 * It is the sink behind starboard/audio_sink.h, with names of Sluice's own, for a program that has its own
 * Starboard headers and functions. Such a program links sluice::core, which has none of either. */
#ifndef SLUICE_RING_SINK_H
#define SLUICE_RING_SINK_H

#include <stdbool.h>
#include <stdint.h>

#include "sluice/format.h"
#include "sluice/result.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sluice_ring_sink sluice_ring_sink;

/* Asks, every few milliseconds, what the ring holds: `fill` frames from `offset`, which is the oldest frame
 * not yet reported consumed. Both are ignored while `is_playing` is false. With `has_ended`, running out of
 * frames is the end of the sound and not an underrun. */
typedef void (*sluice_ring_sink_status_func)(int *fill, int *offset, bool *is_playing, bool *has_ended,
                                             void *context);

/* Reports that the oldest `frame_count` frames had been heard by `consumed_at_us`, so the client may write
 * over them. The time is on CLOCK_MONOTONIC, and is never in the future. Emscripten 3.1.6 sets each thread's
 * clock apart, so another thread's may lag it by a few milliseconds. */
typedef void (*sluice_ring_sink_consume_func)(int frame_count, int64_t consumed_at_us, void *context);

/* Reports a failure, once. The sink stays valid, and carries on if the cause goes away. If `device_was_lost`,
 * Sluice is already looking for another. `message` lasts for the call. */
typedef void (*sluice_ring_sink_error_func)(bool device_was_lost, const char *message, void *context);

/* Start from sluice_ring_sink_config_init(): later releases may add fields. */
typedef struct sluice_ring_sink_config {
  int32_t channel_count;       /* 1..8, mixed to the speakers that there are. Default 2. */
  int32_t sample_rate;         /* Default 48000. */
  sluice_sample_format format; /* Default f32. */
  bool planar;                 /* Default false, which is interleaved. */
  /* The ring: one pointer if it is interleaved, or one for each channel. The pointers are copied, and the
   * memory must last until the sink is destroyed. */
  void *const *frame_buffers;
  int32_t frames_per_channel;
  sluice_ring_sink_status_func update_source_status;
  sluice_ring_sink_consume_func consume_frames;
  sluice_ring_sink_error_func report_error; /* Optional. */
  void *context;
  double volume;          /* From the first frame on. Default 1. */
  sluice_quality quality; /* Used when the device runs at another rate. Default medium. */
} sluice_ring_sink_config;

void sluice_ring_sink_config_init(sluice_ring_sink_config *config);

/* Starts to play the ring. The callbacks run on a thread of Sluice's, one at a time, perhaps before this call
 * returns. It is not the audio thread, so they may lock, allocate and print.
 *
 * Threads: any but the audio thread. Never waits for the browser.
 * Returns: the sink; or NULL, with no callback made and the reason in sluice_last_error(). */
sluice_ring_sink *sluice_ring_sink_create(const sluice_ring_sink_config *config);

/* Stops and frees the sink. Once this returns, no callback runs and nothing reads the ring. It ignores NULL.
 *
 * Threads: any but the audio thread, the sink's callbacks included. It waits for a callback in progress, and
 * never for the browser. */
void sluice_ring_sink_destroy(sluice_ring_sink *sink);

/* Ramps to a linear `volume` in 0..1.
 *
 * Threads: any, callbacks included.
 * Returns: SLUICE_OK, SLUICE_ERROR_INVALID_HANDLE or SLUICE_ERROR_OUT_OF_RANGE. */
sluice_result sluice_ring_sink_set_volume(sluice_ring_sink *sink, double volume);

/* Pauses the sink even though its client says that it is playing, or lets it go on.
 *
 * Threads: any, callbacks included.
 * Returns: SLUICE_OK or SLUICE_ERROR_INVALID_HANDLE. */
sluice_result sluice_ring_sink_set_paused(sluice_ring_sink *sink, bool is_paused);

/* Counts the times that the ring ran out of frames while playing, before its end of stream.
 *
 * Threads: any, callbacks included.
 * Returns: the count, or SLUICE_ERROR_INVALID_HANDLE. */
int32_t sluice_ring_sink_get_underrun_count(sluice_ring_sink *sink);

/* Gives the sink's latest failure, whether or not it has an error callback.
 *
 * Threads: any but the audio thread, the sink's callbacks included.
 * Returns: the failure, whose code is SLUICE_OK if there has been none. */
sluice_error sluice_ring_sink_get_error(sluice_ring_sink *sink);

/* Tells how full the client should keep its ring so as not to underrun.
 *
 * Threads: any.
 * Returns: a multiple of 1,024 frames, or SLUICE_ERROR_INVALID_RATE. */
int32_t sluice_ring_sink_get_min_frames(int32_t sample_rate);

/* Counts the output's speakers, so that a player can choose what to fetch. It needs no sink and no gesture,
 * because a program that links it asks the browser while it loads.
 *
 * Threads: any but the audio thread. Never waits for the browser.
 * Returns: the count as of the device's latest opening, or 2 if there has never been a device. */
int32_t sluice_ring_sink_get_speaker_count(void);

#ifdef __cplusplus
}
#endif

#endif
