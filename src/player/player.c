#include "player/player.h"

#include <stdlib.h>

#include "base/arith.h"
#include "core/capture.h"
#include "core/supply.h"

/* Frames that come this soon after an underrun were late, and not a new sound, so the prebuffer grows. */
#define LATE_SECONDS 0.25
#define PREBUFFER_GROWTH 1.5
#define MOST_GROWN_SECONDS 0.5

sluice_player *sluice_player_open(sluice_mixer *mixer, const sluice_player_config *config) {
  sluice_sample_format format = config->direction == SLUICE_OUTPUT ? SLUICE_SAMPLE_F32 : config->format;
  size_t bytes = (size_t)config->capacity * (size_t)config->channel_count * sluice_sample_size(format);
  sluice_player *player = malloc(sizeof *player + bytes);
  if (player == NULL) {
    return NULL;
  }
  double prebuffer = (double)config->prebuffer_frames / config->sample_rate;
  *player = (sluice_player){.mixer = mixer,
                            .live.target = config->is_live ? prebuffer : 0,
                            .end = -1,
                            .is_buffering = true,
                            .prebuffer = prebuffer,
                            .dry = -1};
  sluice_voice_init(&player->voice,
                    &(sluice_voice_config){.pcm = {format, config->channel_count, false, {player->memory}},
                                           .capacity = config->capacity,
                                           .sample_rate = config->sample_rate,
                                           .quality = config->quality,
                                           .max_trim = config->is_live ? SLUICE_LIVE_MAX_TRIM : 0,
                                           .volume = 1,
                                           .direction = config->direction,
                                           .input_port = config->input_port});
  player->voice.playing = config->direction == SLUICE_INPUT;
  if (sluice_voice_set_device_format(&player->voice, config->device_rate, config->device_channels)) {
    player->slot = sluice_mixer_reserve(mixer);
  }
  if (player->slot == NULL) {
    sluice_voice_release(&player->voice);
    free(player);
    return NULL;
  }
  sluice_mixer_attach(player->slot, &player->voice);
  return player;
}

void sluice_player_close(sluice_player *player) {
  sluice_mixer_detach(player->mixer, player->slot);
  sluice_mixer_unreserve(player->slot);
  sluice_voice_release(&player->voice);
  free(player->voice.stretch);
  free(player);
}

int32_t sluice_player_write(sluice_player *player, sluice_sample_format format, const void *frames,
                            int32_t frame_count) {
  sluice_ring *ring = &player->voice.ring;
  size_t channels = (size_t)ring->pcm.channel_count;
  frame_count = min_i32(frame_count, ring->capacity - sluice_ring_fill(ring));
  for (int32_t done = 0, count = 0; done < frame_count; done += count) {
    count = min_i32(frame_count - done, ring->capacity - ring->write_index);
    sluice_samples_decode(format, (const char *)frames + (size_t)done * channels * sluice_sample_size(format),
                          player->memory + (size_t)ring->write_index * channels, (size_t)count * channels);
    sluice_ring_commit(ring, count);
  }
  return frame_count;
}

int32_t sluice_player_read(sluice_player *player, void *frames, int32_t frame_count) {
  frame_count = min_i32(frame_count, sluice_ring_fill(&player->voice.ring));
  sluice_ring_take(&player->voice.ring, frames, frame_count);
  return frame_count;
}

/* Leaving the mixer for a moment has it fade the cut. */
static void skip_to(sluice_player *player, uint64_t position) {
  sluice_mixer_detach(player->mixer, player->slot);
  sluice_voice_skip_to(&player->voice, position);
  sluice_mixer_attach(player->slot, &player->voice);
}

void sluice_player_flush(sluice_player *player, int64_t position) {
  uint64_t written = sluice_ring_written(&player->voice.ring);
  skip_to(player, written);
  player->origin = written - (uint64_t)position;
  player->voice.was_interrupted = player->voice.was_interrupted || position > 0;
  player->end = player->dry = -1;
  player->is_buffering = true;
  player->waited = player->status.history_count = 0;
}

void sluice_player_truncate(sluice_player *player, int64_t position) {
  sluice_ring *ring = &player->voice.ring;
  uint64_t written = sluice_ring_written(ring);
  sluice_stretch *stretch = player->voice.stretch;
  int64_t excess = distance(player->origin, written) - position;
  if (excess <= sluice_ring_fill(ring)) {
    sluice_ring_retract(ring, (int32_t)excess);
  } else if (stretch != NULL && sluice_stretch_retract(stretch, (int32_t)excess - sluice_ring_fill(ring))) {
    /* The look-ahead held some of them. Positions in the ring step back to match. */
    sluice_pcm pcm = ring->pcm;
    sluice_ring_init(ring, &pcm, ring->capacity, written - (uint64_t)excess);
  } else {
    /* The voice has already taken some of them. */
    skip_to(player, written);
    player->origin = written - (uint64_t)position;
  }
  player->end = (double)position;
}

void sluice_player_set_end(sluice_player *player, double position) {
  player->end = position;
  if (player->voice.direction == SLUICE_INPUT) {
    player->voice.playing = false;
    sluice_voice_end_capture(&player->voice);
  }
}

bool sluice_player_set_speed(sluice_player *player, double speed) {
  sluice_voice *voice = &player->voice;
  if (speed != 1 && voice->stretch == NULL) {
    voice->stretch = sluice_stretch_create(voice->sample_rate, voice->ring.pcm.channel_count);
  }
  bool can = speed == 1 || voice->stretch != NULL;
  voice->wanted_speed = can ? speed : 1;
  return can;
}

static double position_of(const sluice_player *player, uint64_t ring_position) {
  return (double)distance(player->origin, ring_position);
}

/* It plays once it has the prebuffer, or has waited as long as that would take to come in real time. */
static void buffer(sluice_player *player, double queued, double duration) {
  if (!sluice_supply_has_frames(&player->voice)) {
    player->dry += player->dry >= 0 ? duration : 0;
    return;
  }
  bool was_late = player->dry >= 0 && player->dry < LATE_SECONDS;
  if (was_late && player->live.target == 0 && player->prebuffer * PREBUFFER_GROWTH <= MOST_GROWN_SECONDS) {
    player->prebuffer *= PREBUFFER_GROWTH;
  }
  player->dry = -1;
  player->is_buffering =
      !player->voice.ended && queued < player->prebuffer && player->waited < player->prebuffer;
  player->waited = player->is_buffering ? player->waited + duration : 0;
}

static void keep_live(sluice_player *player, double queued, double duration) {
  sluice_voice *voice = &player->voice;
  uint64_t skipped = (uint64_t)(sluice_live_follow(&player->live, queued, duration) * voice->sample_rate);
  if (skipped > 0) {
    skip_to(player, sluice_ring_consumed(&voice->ring) + skipped);
  }
  sluice_resampler_set_trim(voice->resampler, player->live.trim);
}

void sluice_player_begin_block(sluice_player *player, int32_t frame_count) {
  sluice_voice *voice = &player->voice;
  if (voice->direction == SLUICE_INPUT) {
    return;
  }
  double duration = (double)frame_count / voice->device_rate;
  double queued = (double)sluice_ring_fill(&voice->ring) / voice->sample_rate;
  voice->ended = position_of(player, sluice_ring_written(&voice->ring)) == player->end;
  if (voice->xrun_count != player->xruns_seen) {
    player->xruns_seen = voice->xrun_count;
    player->is_buffering = true;
    player->dry = 0;
  }
  player->is_buffering = player->is_buffering || (!voice->sounding && !sluice_supply_has_frames(voice));
  if (player->is_buffering) {
    buffer(player, queued, duration);
  }
  voice->playing = !player->is_paused && !player->is_buffering;
  if (player->live.target > 0 && voice->playing && !voice->ended) {
    keep_live(player, queued, duration);
  }
}

void sluice_player_end_block(sluice_player *player, double device_frame) {
  const sluice_voice *voice = &player->voice;
  sluice_player_status *status = &player->status;
  status->written = position_of(player, sluice_ring_written(&voice->ring));
  status->consumed = position_of(player, sluice_ring_consumed(&voice->ring));
  status->played = position_of(player, voice->played);
  status->xruns = voice->xrun_count;
  status->is_paused = player->is_paused;
  status->is_sounding = voice->sounding;
  status->trim = player->live.trim;

  uint64_t count = (uint64_t)status->history_count;
  int32_t step = max_i32(SLUICE_HISTORY_STEP, player->device_latency / (SLUICE_HISTORY_LENGTH / 2));
  if (count == 0 ||
      device_frame - status->history[(count - 1) % SLUICE_HISTORY_LENGTH].device_frame >= step) {
    status->history[count % SLUICE_HISTORY_LENGTH].device_frame = device_frame;
    status->history[count % SLUICE_HISTORY_LENGTH].played = status->played;
    status->history_count++;
  }
}
