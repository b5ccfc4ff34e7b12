/* A streamer receives an engine's mix, in place of the speakers or as well as them. The contract follows
 * Carbonite's audio streamers. */
#ifndef SLUICE_STREAMER_H
#define SLUICE_STREAMER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sluice/format.h"
#include "sluice/result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Later releases may add fields at the end. */
typedef struct sluice_streamer_format {
  int32_t channel_count;
  int32_t bits_per_sample; /* Derived from `sample_format`. */
  int32_t frame_size;      /* In bytes. Derived from the other fields. */
  int32_t frame_rate;
  /* See sluice/speakers.h. Here 0 means discrete channels. If a streamer changes the channel count and not
   * the mask, it gets the usual layout of that count. */
  uint32_t speaker_mask;
  sluice_sample_format sample_format;
  sluice_dither dither; /* It is offered as none. */
  uint32_t dither_seed; /* The same seed gives the same noise. */
} sluice_streamer_format;

/* How soon a streamer wants the next cycle of audio. Only a real-time engine without the device heeds it. */
typedef enum sluice_pace {
  SLUICE_PACE_NORMAL = 0,
  SLUICE_PACE_CRITICAL = 1, /* At once. */
  SLUICE_PACE_MORE = 2,     /* After 4/5 of the usual time. */
  SLUICE_PACE_LESS = 3,     /* After 5/4 of it. */
  SLUICE_PACE_MUCH_LESS = 4 /* After twice that time. */
} sluice_pace;

/* To write a streamer, make this the first member of your own struct. No function runs on the audio thread,
 * the last three never overlap, and none may call the functions of sluice/engine.h. */
typedef struct sluice_streamer sluice_streamer;
struct sluice_streamer {
  /* These two must be atomic. A new streamer has one reference, and frees itself when the last is released.
   */
  void (*acquire_reference)(sluice_streamer *self);
  void (*release_reference)(sluice_streamer *self);
  /* Accepts `format`, perhaps after changing its sample format, rate, channels or dither, or returns false.
   */
  bool (*open_stream)(sluice_streamer *self, sluice_streamer_format *format);
  /* Takes whole, interleaved frames, which last for the call. */
  sluice_pace (*write_stream_data)(sluice_streamer *self, const void *data, size_t bytes);
  /* It may be opened again afterwards. */
  void (*close_stream)(sluice_streamer *self);
};

/* Releases a reference. It ignores NULL. */
void sluice_streamer_release(sluice_streamer *streamer);

/* ---- Ready-made streamers. Their calls work from any thread but the audio thread. ---- */

/* Start from sluice_streamer_config_init(): later releases may add fields. */
typedef struct sluice_streamer_config {
  /* The first three are the format that it asks for. One that is unspecified takes the engine's value. */
  sluice_sample_format sample_format;
  int32_t sample_rate;
  int32_t channel_count;
  sluice_pace pace;  /* What each write returns. Default normal. */
  int64_t max_bytes; /* More audio than this is an error. Default 0, for no limit of its own. */
  /* The speakers that it asks for, which also supply the channel count. Default 0: the engine's speakers, or
   * the usual layout if `channel_count` differs from the engine's. */
  uint32_t speaker_mask;
  sluice_dither dither; /* Default none. */
  uint32_t dither_seed; /* The same seed gives the same noise. Default 0. */
} sluice_streamer_config;

void sluice_streamer_config_init(sluice_streamer_config *config);

/* Each returns a streamer with one reference, or NULL with the last error set. A null config is the default
 * one. When it is opened again it goes on where it stopped, in the same format. */

/* Creates the file when it is first opened. A file ends, whole, at a failure, and at WAV's limit of 4 GiB. */
sluice_streamer *sluice_wav_streamer_create(const char *path, const sluice_streamer_config *config);

/* Keeps the audio until it is read. */
sluice_streamer *sluice_memory_streamer_create(const sluice_streamer_config *config);

/* Counts the frames and discards them. */
sluice_streamer *sluice_null_streamer_create(const sluice_streamer_config *config);

/* Later releases may add fields at the end. */
typedef struct sluice_streamer_report {
  bool is_open;
  sluice_streamer_format format; /* All 0 until it has been opened. */
  int64_t frame_count;           /* The frames that it has taken in all. */
  sluice_error error;            /* Its first failure. It takes nothing after that. */
  sluice_clipping clipping; /* Of all that was converted to integers for it. Clipping is not a failure. */
} sluice_streamer_report;

/* Each gives SLUICE_ERROR_INVALID_HANDLE for a streamer of another kind. */

/* Returns: the report's own error code, or why there is no report. `report` may be NULL. */
sluice_result sluice_streamer_get_report(sluice_streamer *streamer, sluice_streamer_report *report);

/* Returns: SLUICE_OK or SLUICE_ERROR_ILLEGAL_ARGUMENT. */
sluice_result sluice_streamer_set_pace(sluice_streamer *streamer, sluice_pace pace);

/* Takes the oldest frames out of a memory streamer.
 * Returns: the frames copied; or SLUICE_ERROR_NULL, SLUICE_ERROR_OUT_OF_RANGE. */
int32_t sluice_memory_streamer_read(sluice_streamer *streamer, void *frames, int32_t frame_count);

#ifdef __cplusplus
}
#endif

#endif
