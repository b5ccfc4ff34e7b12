/* An engine mixes streams, and sends the mix to the device, to streamers, or to both.
 *
 * These calls work from any thread but the audio thread, and not from within a streamer or from a data
 * callback that an engine is making. Those that change the output wait for a write in progress. A call that
 * fails leaves the reason in sluice_last_error(). */
#ifndef SLUICE_ENGINE_H
#define SLUICE_ENGINE_H

#include <stdbool.h>
#include <stdint.h>

#include "sluice/stream_config.h"
#include "sluice/streamer.h"

#ifdef __cplusplus
extern "C" {
#endif

#define SLUICE_MAX_STREAMERS 6 /* On one engine. Even if all are stuck, threads are left for the streams. */

/* The engine of Starboard sinks, and of streams that name no other. It begins started, on the device, which
 * only it can have. It lasts as long as the program. */
sluice_engine *sluice_default_engine(void);

/* Start from sluice_engine_config_init(): later releases may add fields. */
typedef struct sluice_engine_config {
  int32_t sample_rate;   /* Default 48000. */
  int32_t channel_count; /* Default 2. */
  /* A baking engine renders offline. It runs as fast as its streams can supply it, gives the same output
   * every time, and stops by itself at the last frame of the last stream. Start the streams first. Default
   * false: the engine runs in real time. */
  bool baking;
  /* The speakers that it mixes for, one for each of its channels. Default 0, for the usual layout. */
  uint32_t speaker_mask;
} sluice_engine_config;

void sluice_engine_config_init(sluice_engine_config *config);

/* Makes a stopped engine with no output.
 * Returns: SLUICE_OK; or an error, with `*engine` set to NULL. */
sluice_result sluice_engine_create(const sluice_engine_config *config, sluice_engine **engine);

/* Stops it and releases its streamers. It ignores NULL.
 * Returns: SLUICE_OK, or SLUICE_ERROR_INVALID_STATE for the default engine or one with a stream open. */
sluice_result sluice_engine_destroy(sluice_engine *engine);

/* Start from sluice_output_init(): later releases may add fields. */
typedef struct sluice_output {
  bool use_device; /* Default false. Without the device, the engine paces itself. */
  sluice_streamer *streamers[SLUICE_MAX_STREAMERS]; /* Null entries are skipped. */
  /* The next two apply only to streamers that were not already in the output. */
  sluice_quality quality; /* Of the resampler, if a streamer picks another rate. Default medium. */
  int32_t buffer_ms;      /* A streamer this far behind the device loses frames. Default 2000. */
} sluice_output;

void sluice_output_init(sluice_output *output);

/* Changes the output, also while the engine runs. It acquires the new streamers, and opens them if the engine
 * is started. It closes and releases those that are gone. Those that stay are not interrupted.
 * Returns: SLUICE_OK; or an error, which leaves the output as it was. */
sluice_result sluice_engine_set_output(sluice_engine *engine, const sluice_output *output);

/* Opens the streamers and begins to mix. Without the device, it does that on a thread of its own.
 * Returns: SLUICE_OK, also if it was started; or an error, which leaves it stopped. */
sluice_result sluice_engine_start(sluice_engine *engine);

/* Closes the streamers, once they have had all that was mixed. Streams keep what they have queued. */
sluice_result sluice_engine_stop(sluice_engine *engine);

/* Waits until the engine is stopped. On the browser's main thread it checks once, and does not wait.
 * Returns: SLUICE_OK or SLUICE_ERROR_TIMEOUT. */
sluice_result sluice_engine_wait(sluice_engine *engine, int64_t timeout_ns);

/* Starts a baking engine and runs it on the calling thread, which may be the browser's main thread.
 * Returns: SLUICE_OK once it has stopped. SLUICE_ERROR_TIMEOUT if a stream has kept it waiting for writes for
 * `timeout_ns`, or at all on the main thread: write more, and call it again. Or another error. */
sluice_result sluice_engine_bake(sluice_engine *engine, int64_t timeout_ns);

/* Switches the limiter, which keeps the mix within full scale, adds no delay, and changes no bit until the
 * mix overloads. Until this is called, it is on while the engine plays on the device, and otherwise off.
 *
 * Threads: any, callbacks and the audio thread included.
 * Returns: SLUICE_OK or SLUICE_ERROR_NULL. */
sluice_result sluice_engine_set_limiter(sluice_engine *engine, bool is_on);

/* Threads: any, callbacks and the audio thread included.
 * Returns: how many frames of the mix the limiter has ever turned down, or SLUICE_ERROR_NULL. */
int64_t sluice_engine_get_limited_frames(const sluice_engine *engine);

/* Later releases may add fields at the end. */
typedef struct sluice_streamer_status {
  bool is_open;
  sluice_streamer_format format; /* The format that it last accepted, with the derived fields filled in. */
  int64_t frames_lost;           /* By falling behind the device. Counted at the engine's rate. */
  sluice_clipping clipping;      /* Of all that this engine has converted to integers for it. */
} sluice_streamer_status;

/* Returns: SLUICE_OK, or SLUICE_ERROR_INVALID_HANDLE if `streamer` is not an output of `engine`. */
sluice_result sluice_engine_get_streamer_status(sluice_engine *engine, const sluice_streamer *streamer,
                                                sluice_streamer_status *status);

#ifdef __cplusplus
}
#endif

#endif
