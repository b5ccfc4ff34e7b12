#include "player/player.h"

#include <stdlib.h>

#include "base/arith.h"
#include "core/capture.h"
#include "core/join.h"

/* The position of an end may arrive before the frames that lead up to it, so each write compares it again. */
static void update_end(sluice_player *player, double end) {
  player->end = end;
  for (sluice_voice *section = &player->voice; section != NULL; section = section->next) {
    section->ended = section->next != NULL || (double)sluice_ring_written(&section->ring) == end;
  }
}

static void release_section(sluice_voice *section) {
  sluice_voice_release(section);
  free(section->stretch);
  free(section->ring.pcm.buffers[0]);
}

/* Returns: false if memory ran out. */
static bool add_stretcher(sluice_voice *section) {
  if (section->stretch == NULL) {
    section->stretch = sluice_stretch_create(section->sample_rate, section->ring.pcm.channel_count);
  }
  return section->stretch != NULL;
}

/* Returns: false if memory ran out. Release the section either way. */
static bool init_section(sluice_voice *section, const sluice_player_config *config) {
  sluice_sample_format format = config->direction == SLUICE_OUTPUT ? SLUICE_SAMPLE_F32 : config->format;
  size_t bytes = (size_t)config->capacity * (size_t)config->channel_count * sluice_sample_size(format);
  void *memory = bytes == 0 ? NULL : malloc(bytes);
  sluice_voice_init(section, &(sluice_voice_config){
                                 .pcm = {format, config->channel_count, false, {memory}},
                                 .capacity = config->capacity,
                                 .sample_rate = config->sample_rate,
                                 .quality = config->quality,
                                 .speaker_mask = config->speaker_mask,
                                 .dither = sluice_dither_make(config->dither, config->dither_seed, format),
                                 .volume = 1,
                                 .prebuffer_seconds = (double)config->prebuffer_frames / config->sample_rate,
                                 .max_wait_seconds = (double)config->max_wait_frames / config->sample_rate,
                                 .is_live = config->is_live,
                                 .max_live_seconds = (double)config->max_live_frames / config->sample_rate,
                                 .direction = config->direction,
                                 .input_port = config->input_port});
  section->can_trim = config->is_live || config->is_scheduled;
  section->device_speaker_mask = config->device_speaker_mask;
  return memory != NULL && (!sluice_live_delay_adapts(&section->live) || add_stretcher(section)) &&
         sluice_voice_set_device_format(section, config->device_rate, config->device_channels);
}

/* Frees the sections that wait behind `last`. */
static void drop_sections_after(sluice_voice *last) {
  while (last->next != NULL) {
    sluice_voice *section = last->next;
    last->next = section->next;
    release_section(section);
    free(section);
  }
}

/* Frees the sections that have been played. `all` includes those whose last frames are still being mixed. */
static void drop_old_sections(sluice_voice *voice, bool all) {
  while (voice->previous != NULL) {
    sluice_voice *section = voice->previous;
    if (all || section->decay_frames == 0) {
      voice->previous = section->previous;
      release_section(section);
      free(section);
    } else {
      voice = section;
    }
  }
}

sluice_player *sluice_player_open(sluice_mixer *mixer, const sluice_player_config *config) {
  sluice_player *player = malloc(sizeof *player);
  if (player == NULL) {
    return NULL;
  }
  *player = (sluice_player){.mixer = mixer, .limited_before = mixer->limited_frames, .end = -1};
  if (init_section(&player->voice, config)) {
    player->slot = sluice_mixer_reserve(mixer);
  }
  if (player->slot == NULL) {
    release_section(&player->voice);
    free(player);
    return NULL;
  }
  player->voice.playing = true;
  sluice_mixer_attach(player->slot, &player->voice);
  return player;
}

void sluice_player_close(sluice_player *player) {
  sluice_mixer_detach(player->mixer, player->slot);
  sluice_mixer_unreserve(player->slot);
  drop_sections_after(&player->voice);
  drop_old_sections(&player->voice, true);
  release_section(&player->voice);
  free(player);
}

bool sluice_player_set_format(sluice_player *player, const sluice_player_config *config) {
  drop_old_sections(&player->voice, false);
  sluice_voice *last = sluice_join_last(&player->voice);
  if (config->sample_rate == last->sample_rate && config->channel_count == last->ring.pcm.channel_count &&
      config->speaker_mask == last->speaker_mask &&
      (config->is_live || config->is_scheduled) == last->can_trim) {
    return true;
  }
  sluice_voice *section = last->next = malloc(sizeof *section);
  if (section == NULL || !init_section(section, config) ||
      (last->stretch != NULL && !add_stretcher(section))) {
    drop_sections_after(last);
    return false;
  }
  section->played = sluice_ring_written(&last->ring);
  sluice_ring_reset(&section->ring, section->played);
  player->splice.frames_left = 0;
  update_end(player, player->end);
  return true;
}

/* If the last frame has been played already, the voice has faded it out by itself. */
void sluice_player_splice(sluice_player *player) {
  const sluice_voice *section = sluice_join_last(&player->voice);
  const sluice_ring *ring = &section->ring;
  int32_t length = fade_frames(section->sample_rate);
  player->splice = (sluice_splice){.length = length, .frames_left = length};
  if (section->played != sluice_ring_written(ring)) {
    sluice_pcm_read(&ring->pcm, sluice_ring_index_after(ring, ring->write_index, ring->capacity - 1),
                    (sluice_planes){player->splice.held, 1, ring->pcm.channel_count}, 1);
  }
}

int32_t sluice_player_write(sluice_player *player, sluice_sample_format format, const void *frames,
                            int32_t frame_count) {
  sluice_ring *ring = &sluice_join_last(&player->voice)->ring;
  size_t channels = (size_t)ring->pcm.channel_count;
  frame_count = min_i32(frame_count, ring->capacity - sluice_ring_fill(ring));
  for (int32_t done = 0, count = 0; done < frame_count; done += count) {
    count = min_i32(frame_count - done, ring->capacity - ring->write_index);
    float *to = (float *)ring->pcm.buffers[0] + (size_t)ring->write_index * channels;
    sluice_samples_decode(format, (const char *)frames + (size_t)done * channels * sluice_sample_size(format),
                          to, (size_t)count * channels);
    player->splice.frames_left -= splice_apply(&player->splice, to, ring->pcm.channel_count, count);
    sluice_ring_commit(ring, count);
  }
  update_end(player, player->end);
  return frame_count;
}

int32_t sluice_player_read(sluice_player *player, void *frames, int32_t frame_count) {
  frame_count = min_i32(frame_count, sluice_ring_fill(&player->voice.ring));
  sluice_ring_take(&player->voice.ring, frames, frame_count);
  return frame_count;
}

/* The mixer fades out a voice that has been detached, even if only between two blocks. */
void sluice_player_flush(sluice_player *player, int64_t position) {
  sluice_voice *voice = &player->voice;
  sluice_mixer_detach(player->mixer, player->slot);
  drop_sections_after(voice);
  drop_old_sections(voice, true);
  player->splice.frames_left = 0;
  sluice_ring_reset(&voice->ring, (uint64_t)position);
  sluice_voice_skip_to(voice, (uint64_t)position);
  voice->schedule.start_time = 0;
  sluice_schedule_update(voice, 0, 0);
  voice->was_interrupted = voice->was_interrupted || position > 0;
  update_end(player, -1);
  sluice_mixer_attach(player->slot, voice);
}

void sluice_player_truncate(sluice_player *player, int64_t position) {
  sluice_voice *last = &player->voice;
  while (last->next != NULL && (int64_t)sluice_ring_written(&last->ring) < position) {
    last = last->next;
  }
  drop_sections_after(last);
  sluice_voice_truncate(last, (uint64_t)position);
  player->splice.frames_left = 0;
  update_end(player, (double)position);
}

void sluice_player_set_end(sluice_player *player, double position) {
  update_end(player, position);
  if (player->voice.direction == SLUICE_INPUT) {
    player->voice.playing = false;
    sluice_voice_end_capture(&player->voice);
  }
}

bool sluice_player_set_speed(sluice_player *player, double speed) {
  sluice_voice *voice = &player->voice;
  bool is_possible = true;
  for (sluice_voice *section = voice; speed != 1 && section != NULL; section = section->next) {
    is_possible = is_possible && add_stretcher(section);
  }
  voice->wanted_speed = is_possible ? speed : 1;
  return is_possible;
}

void sluice_player_update_status(sluice_player *player, double context_frame) {
  const sluice_voice *voice = &player->voice;
  sluice_player_status *status = &player->status;
  status->written = (double)sluice_ring_written(&sluice_join_last(&player->voice)->ring);
  status->consumed = (double)sluice_ring_consumed(&voice->ring);
  status->played = (double)voice->played;
  status->xruns = voice->xrun_count;
  status->is_paused = !voice->playing;
  status->is_sounding = voice->sounding;
  status->trim = voice->live.trim;
  status->limited_frames = (double)(player->mixer->limited_frames - player->limited_before);
  status->delay = voice->target_delay;
  status->gain = gain_now(&voice->volume.gain);
  status->due = voice->schedule.start_time == 0 ? 0 : voice->schedule.start_time + voice->schedule.elapsed;
  status->line_count = sluice_timeline_export(&voice->timeline, status->lines);
  status->device_origin = context_frame - (double)player->mixer->rendered;
}
