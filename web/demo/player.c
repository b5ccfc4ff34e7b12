/* The demo's player. The whole decoded file is the sink's ring, so there is nothing to refill, and a seek is
 * a new sink over the same memory, as in Cobalt. page.js makes these calls. */
#include <emscripten/em_macros.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "sluice/sluice.h"

static struct {
  float *samples;
  void *planes[SLUICE_MAX_SPEAKER_CHANNELS];
  int channel_count;
  int sample_rate;
  int frame_count;
  SbAudioSink sink;
  _Atomic int position;
  _Atomic bool playing;
  const char *refusal;
} player;

static void update_source_status(int *frames_in_buffer, int *offset_in_frames, bool *is_playing,
                                 bool *is_eos_reached, void *context) {
  (void)context;
  *frames_in_buffer = player.frame_count - player.position;
  *offset_in_frames = player.position % player.frame_count;
  *is_playing = player.playing;
  *is_eos_reached = true;
}

static void consume_frames(int frames_consumed, void *context) {
  (void)context;
  player.position += frames_consumed;
}

static void stop(void) {
  SbAudioSinkDestroy(player.sink);
  player.sink = kSbAudioSinkInvalid;
}

/* Swaps the file for a new one, whose channels the page then copies in, one after another.
 * Returns: where they go; or NULL, with the old file still playing. */
EMSCRIPTEN_KEEPALIVE float *player_load(int channel_count, int sample_rate, int frame_count) {
  player.refusal = sluice_last_error()->message;
  if (SbAudioSinkGetMinBufferSizeInFrames(channel_count, kSbMediaAudioSampleTypeFloat32, sample_rate) < 0) {
    return NULL;
  }
  float *samples = calloc((size_t)frame_count, (size_t)channel_count * sizeof(float));
  if (samples == NULL) {
    player.refusal = "it is too long to hold in memory";
    return NULL;
  }
  stop();
  free(player.samples);
  player.samples = samples;
  player.channel_count = channel_count;
  player.sample_rate = sample_rate;
  player.frame_count = frame_count;
  for (int channel = 0; channel < channel_count; channel++) {
    player.planes[channel] = samples + (size_t)channel * (size_t)frame_count;
  }
  return samples;
}

EMSCRIPTEN_KEEPALIVE bool player_seek(int frame) {
  stop();
  player.position = frame;
  player.refusal = sluice_last_error()->message;
  player.sink = SbAudioSinkCreate(player.channel_count, player.sample_rate, kSbMediaAudioSampleTypeFloat32,
                                  kSbMediaAudioFrameStorageTypePlanar, player.planes, player.frame_count,
                                  update_source_status, consume_frames, NULL);
  return SbAudioSinkIsValid(player.sink);
}

/* Why the latest load or seek failed. */
EMSCRIPTEN_KEEPALIVE const char *player_refusal(void) {
  return player.refusal;
}

EMSCRIPTEN_KEEPALIVE void player_set_playing(bool playing) {
  player.playing = playing;
}

EMSCRIPTEN_KEEPALIVE int player_position(void) {
  return player.position;
}

/* Returns: the device's status, which lasts until the next call. */
EMSCRIPTEN_KEEPALIVE const sluice_device_status *player_device(void) {
  static sluice_device_status status;
  status = sluice_device_get_status();
  return &status;
}
