/* A ring sink's config: its defaults, its checks, and the size of ring to choose. */
#include "base/arith.h"
#include "base/error.h"
#include "starboard/sink.h"

/* 171 ms. Half covers the device's latency, and half is the client's margin against underruns: see
 * source.c. */
#define MIN_FRAMES_AT_48_KHZ 8192
#define CLIENT_BLOCK_FRAMES 1024 /* One of Cobalt's clients writes these without checking for the wrap. */

void sluice_ring_sink_config_init(sluice_ring_sink_config *config) {
  if (config != NULL) {
    *config = (sluice_ring_sink_config){.channel_count = 2,
                                        .sample_rate = 48000,
                                        .format = SLUICE_SAMPLE_F32,
                                        .volume = 1,
                                        .quality = SLUICE_QUALITY_MEDIUM};
  }
}

int32_t sluice_ring_sink_get_min_frames(int32_t sample_rate) {
  if (!sluice_check_sample_rate(sample_rate)) {
    return sluice_last_error()->code;
  }
  int32_t frames = (int32_t)rescale(MIN_FRAMES_AT_48_KHZ, 48000, sample_rate);
  return max_i32(round_up(frames, CLIENT_BLOCK_FRAMES), 2 * CLIENT_BLOCK_FRAMES);
}

static bool check_ring(const sluice_ring_sink_config *config) {
  if (!sluice_check_not_null("frame_buffers", config->frame_buffers != NULL)) {
    return false;
  }
  for (int index = 0; index < (config->planar ? config->channel_count : 1); index++) {
    if (config->frame_buffers[index] == NULL) {
      sluice_fail(SLUICE_ERROR_NULL, "frame_buffers[%d] is null", index);
      return false;
    }
  }
  return sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "frames_per_channel", config->frames_per_channel, 1,
                            INT32_MAX);
}

bool sluice_ring_sink_check_config(const sluice_ring_sink_config *config) {
  return sluice_check_not_null("config", config != NULL) && sluice_check_sample_format(config->format) &&
         sluice_check_channel_count(config->channel_count, SLUICE_MAX_SPEAKER_CHANNELS) &&
         sluice_check_sample_rate(config->sample_rate) && check_ring(config) &&
         sluice_check_not_null("the update_source_status callback", config->update_source_status != NULL) &&
         sluice_check_volume(config->volume) && sluice_check_quality(config->quality);
}
