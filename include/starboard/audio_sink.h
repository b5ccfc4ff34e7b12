/* Starboard's audio sink: it plays a ring buffer that the client owns and fills.
 *
 * Every function may be called from the main thread or a pthread. Creating and destroying are refused on the
 * audio thread, where a stream's low-latency callback runs, with the reason in sluice_last_error().
 * sluice/starboard.h adds volume, rate, timestamps and errors.
 */
#ifndef STARBOARD_AUDIO_SINK_H_
#define STARBOARD_AUDIO_SINK_H_

#include <stdbool.h>
#include <stddef.h>

#include "starboard/media.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct SbAudioSinkPrivate *SbAudioSink;

#define kSbAudioSinkInvalid ((SbAudioSink)NULL)

/* The client's ring: one pointer if it is interleaved, one for each channel if it is planar. */
typedef void **SbAudioSinkFrameBuffers;

/* Asks, every few milliseconds, what the ring holds: `frames_in_buffer` frames, from `offset_in_frames`,
 * which is the oldest frame not yet reported consumed. Both are ignored while `is_playing` is false. With
 * `is_eos_reached`, running out of frames is the end of the sound and not an underrun. */
typedef void (*SbAudioSinkUpdateSourceStatusFunc)(int *frames_in_buffer, int *offset_in_frames,
                                                  bool *is_playing, bool *is_eos_reached, void *context);

/* Reports that the oldest `frames_consumed` frames have been heard, so the client may write over them. */
typedef void (*SbAudioSinkConsumeFramesFunc)(int frames_consumed, void *context);

/* Starts to play the ring in `frame_buffers`, which must last until the sink is destroyed.
 *
 * The callbacks run on a thread of Sluice's, one at a time, perhaps before this call returns. It is not the
 * audio thread, so they may lock, allocate and print.
 *
 * Threads: never waits for the browser.
 * Returns: the sink; or kSbAudioSinkInvalid, with no callback made and the reason in sluice_last_error(). */
SbAudioSink SbAudioSinkCreate(int channels, int sampling_frequency_hz,
                              SbMediaAudioSampleType audio_sample_type,
                              SbMediaAudioFrameStorageType audio_frame_storage_type,
                              SbAudioSinkFrameBuffers frame_buffers, int frames_per_channel,
                              SbAudioSinkUpdateSourceStatusFunc update_source_status_func,
                              SbAudioSinkConsumeFramesFunc consume_frames_func, void *context);

/* Stops and frees the sink. Once this returns, no callback runs and nothing reads the ring.
 * It ignores kSbAudioSinkInvalid.
 *
 * Threads: waits for a callback in progress, and never for the browser. A callback that prints needs the main
 * thread, which cannot serve it from within a call that another thread has proxied there. */
void SbAudioSinkDestroy(SbAudioSink audio_sink);

/* Returns: whether `audio_sink` is other than kSbAudioSinkInvalid. */
bool SbAudioSinkIsValid(SbAudioSink audio_sink);

/* Returns: 8 on every device. Sluice mixes down to the speakers that there are. */
int SbAudioSinkGetMaxChannels(void);

/* Returns: `sampling_frequency_hz`, clamped to 3000..768000. */
int SbAudioSinkGetNearestSupportedSampleFrequency(int sampling_frequency_hz);

/* Returns: true for 16-bit integers and 32-bit floats. */
bool SbAudioSinkIsAudioSampleTypeSupported(SbMediaAudioSampleType audio_sample_type);

/* Returns: true for interleaved and planar storage. */
bool SbAudioSinkIsAudioFrameStorageTypeSupported(SbMediaAudioFrameStorageType audio_frame_storage_type);

/* Tells how full the client should keep its ring so as not to underrun.
 *
 * Returns: a multiple of 1,024 frames, or -1 with the reason in sluice_last_error(). */
int SbAudioSinkGetMinBufferSizeInFrames(int channels, SbMediaAudioSampleType sample_type,
                                        int sampling_frequency_hz);

#ifdef __cplusplus
}
#endif

#endif
