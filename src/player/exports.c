/* The WebAssembly module of the JavaScript package. It has one thread and no Emscripten runtime.
 * worklet/shared/engine.js is the other end. */
#include <stdlib.h>

#include "base/system.h"
#include "core/filter_cache.h"
#include "core/join.h"
#include "player/player.h"
#include "streamer/wav_header.h"

#define EXPORT(name) __attribute__((export_name(#name), used))

static _Alignas(16) float bus[SLUICE_MAX_CHANNELS * SLUICE_SLICE_FRAMES];

/* Frames and configs pass through here. PACKET_BYTES in worklet/shared/formats.js is its size. */
static _Alignas(16) union {
  char bytes[32768];
  sluice_player_config config;
} staging;

/* The mixer sleeps only to wait for another thread, and this module has just one. */
void sluice_sleep(int64_t duration_ns) {
  (void)duration_ns;
}

EXPORT(bus) float *get_bus(void) {
  return bus;
}

EXPORT(staging) char *get_staging(void) {
  return staging.bytes;
}

/* Each worklet node has a mixer of its own. Returns: NULL if memory ran out. */
EXPORT(openMixer) sluice_mixer *open_mixer(void) {
  sluice_mixer *mixer = aligned_alloc(_Alignof(sluice_mixer), sizeof *mixer);
  return mixer == NULL ? NULL : memset(mixer, 0, sizeof *mixer);
}

/* Its players must have been closed. */
EXPORT(closeMixer) void close_mixer(sluice_mixer *mixer) {
  free(mixer);
}

EXPORT(capture)
void capture(sluice_mixer *mixer, int32_t port, int32_t frame_count, int32_t channel_count,
             int32_t sample_rate) {
  sluice_block block = {
      {bus, SLUICE_SLICE_FRAMES, channel_count > 0 ? channel_count : 1}, frame_count, sample_rate, 0};
  planes_clear(block.planes, channel_count > 0 ? 0 : frame_count);
  sluice_mixer_capture(mixer, port, &block);
}

EXPORT(render)
void render(sluice_mixer *mixer, int32_t frame_count, int32_t channel_count, int32_t sample_rate,
            bool skips_limiter) {
  sluice_block block = {{bus, SLUICE_SLICE_FRAMES, channel_count}, frame_count, sample_rate, 0};
  mixer->limits = !skips_limiter;
  sluice_mixer_render(mixer, &block);
  sluice_mixer_capture(mixer, SLUICE_MIX_PORT, &block);
}

/* Returns: whether enough has been written to render `frame_count` frames, with their look-ahead. Only the
 * last section can run dry, and it may not have been told the speed yet. */
EXPORT(canRender) bool can_render(sluice_player *player, int32_t frame_count) {
  sluice_voice *last = sluice_join_last(&player->voice);
  last->wanted_speed = player->voice.wanted_speed;
  return sluice_ring_fill(&last->ring) >= sluice_voice_demand(last, frame_count);
}

/* Designing a resampler's filter can take most of a block's time. So the page does it in an engine of its
 * own, reads the bank out with the first two of these, and the worklet copies it into memory from the third.
 */
EXPORT(getFilter) const sluice_filter_bank *get_filter(const sluice_player *player) {
  return player->voice.bank;
}

EXPORT(filterSize) size_t get_filter_size(const sluice_filter_bank *bank) {
  return sluice_filter_bank_size(bank);
}

EXPORT(allocateFilter) void *allocate_filter(size_t size) {
  return aligned_alloc(_Alignof(sluice_filter_bank), size);
}

/* Takes the config from the staging buffer, and ownership of `bank`, which may be NULL.
 * Returns: the player, whose status is at the same address; or NULL if memory ran out. */
EXPORT(open) sluice_player *open_player(sluice_mixer *mixer, sluice_filter_bank *bank) {
  const sluice_filter_bank *cached = bank == NULL ? NULL : sluice_filter_cache_adopt(bank);
  sluice_player *player = sluice_player_open(mixer, &staging.config);
  sluice_filter_cache_release(cached);
  return player;
}

/* Takes its config and bank as open() does. Returns: false if memory ran out. */
EXPORT(format) bool set_format(sluice_player *player, sluice_filter_bank *bank) {
  const sluice_filter_bank *cached = bank == NULL ? NULL : sluice_filter_cache_adopt(bank);
  staging.config.device_channels = player->voice.device_channels;
  bool has_format = sluice_player_set_format(player, &staging.config);
  sluice_filter_cache_release(cached);
  return has_format;
}

static void pass_to_port(void *context, sluice_planes frames, int32_t frame_count, uint64_t device_position) {
  (void)device_position;
  sluice_player *player = context;
  sluice_mixer_capture(player->mixer, player->voice.input_port,
                       &(sluice_block){frames, frame_count, player->voice.device_rate, 0});
}

/* From now on, the inputs that have this output's port record what it plays. That is how meters hear it. */
EXPORT(monitor) void monitor(sluice_player *player) {
  player->voice.hooks = (sluice_voice_hooks){.context = player, .monitor = pass_to_port};
}

EXPORT(close) void close_player(sluice_player *player) {
  sluice_player_close(player);
}

EXPORT(write) int32_t write_frames(sluice_player *player, sluice_sample_format format, int32_t frame_count) {
  return sluice_player_write(player, format, staging.bytes, frame_count);
}

EXPORT(splice) void splice(sluice_player *player) {
  sluice_player_splice(player);
}

EXPORT(read) int32_t read_frames(sluice_player *player, int32_t frame_count) {
  return sluice_player_read(player, staging.bytes, frame_count);
}

/* `start_time` is when the frame at `position` is due, or 0. `fades_in` says that it is in mid-sound. */
EXPORT(flush) void flush(sluice_player *player, double position, double start_time, bool fades_in) {
  sluice_player_flush(player, (int64_t)position);
  player->voice.was_interrupted = player->voice.was_interrupted || fades_in;
  player->voice.schedule.start_time = start_time;
}

/* `time` is when frame 0 of the context is heard, or 0 if it is not running. `context_frame` is rendered
 * next. */
EXPORT(clock) void set_clock(sluice_player *player, double time, double context_frame) {
  double offset = (context_frame - (double)player->mixer->rendered) / player->voice.device_rate;
  player->mixer->origin = time == 0 ? 0 : time + offset;
}

EXPORT(truncate) void truncate_player(sluice_player *player, double position) {
  sluice_player_truncate(player, (int64_t)position);
}

EXPORT(end) void set_end(sluice_player *player, double position) {
  sluice_player_set_end(player, position);
}

EXPORT(pause) void set_paused(sluice_player *player, bool is_paused) {
  player->voice.playing = !is_paused;
  if (is_paused) {
    player->voice.schedule.start_time = 0;
  }
}

EXPORT(volume) void set_volume(sluice_player *player, float volume) {
  sluice_volume_set(&player->voice.volume, volume);
}

EXPORT(fade) void fade(sluice_player *player, float volume, float seconds) {
  sluice_volume_fade(&player->voice.volume, volume, seconds);
}

EXPORT(speed) bool set_speed(sluice_player *player, double speed) {
  return sluice_player_set_speed(player, speed);
}

EXPORT(updateStatus) void update_status(sluice_player *player, double context_frame) {
  sluice_player_update_status(player, context_frame);
}

/* Leaves the header's bytes at the start of the staging buffer. Returns: their count, or 0 if the frames pass
 * 4 GiB.
 */
EXPORT(wavHeader)
size_t make_wav_header(sluice_sample_format format, int32_t rate, int32_t channels, uint32_t speaker_mask,
                       double frame_count) {
  int32_t bytes = (int32_t)sluice_sample_size(format);
  sluice_streamer_format whole = {.channel_count = channels,
                                  .bits_per_sample = 8 * bytes,
                                  .frame_size = channels * bytes,
                                  .frame_rate = rate,
                                  .speaker_mask = speakers_of((sluice_layout){channels, speaker_mask}) &
                                                  SLUICE_WAV_SPEAKERS,
                                  .sample_format = format};
  if (frame_count > sluice_wav_max_frames(&whole)) {
    return 0;
  }
  sluice_wav_header header = sluice_wav_header_make(&whole, (uint32_t)frame_count);
  memcpy(staging.bytes, header.bytes, header.size);
  return header.size;
}
