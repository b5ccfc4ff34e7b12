#include "core/volume.h"

#include "base/arith.h"

#define SHORTEST_FADE_SECONDS 0.004F

typedef union fade_request {
  struct {
    float target;
    float seconds;
  } fade;
  uint64_t bits;
} fade_request;

void sluice_volume_set(sluice_volume *volume, float setting) {
  atomic_store(&volume->fade, 0);
  atomic_store(&volume->setting, setting);
}

void sluice_volume_fade(sluice_volume *volume, float target, float seconds) {
  fade_request request = {
      .fade = {target, seconds > SHORTEST_FADE_SECONDS ? seconds : SHORTEST_FADE_SECONDS}};
  atomic_store(&volume->fade, request.bits);
}

static void ramp_anew(sluice_gain *gain, float target, int32_t frame_count) {
  sluice_gain_set(gain, gain_now(gain));
  sluice_gain_ramp(gain, target, frame_count);
}

void sluice_volume_begin_slice(sluice_volume *volume, int32_t sample_rate, bool is_silent) {
  /* The fade is read first and taken last. So it is not taken if a later setting has cancelled it, and an
   * earlier setting is never left for the next slice. */
  fade_request request = {.bits = atomic_load(&volume->fade)};
  if (atomic_load(&volume->setting) >= 0) {
    float setting = atomic_exchange(&volume->setting, -1);
    if (is_silent) {
      sluice_gain_set(&volume->gain, setting);
    }
    if (!volume->is_setting || setting != volume->gain.target) {
      ramp_anew(&volume->gain, setting, fade_frames(sample_rate));
    }
    volume->is_setting = true;
    volume->fade_frames = 0;
  }
  if (request.bits != 0 && atomic_compare_exchange_strong(&volume->fade, &request.bits, 0)) {
    volume->fade_target = request.fade.target;
    volume->fade_frames = (int32_t)((double)request.fade.seconds * sample_rate + 0.5);
  }
  volume->is_setting = volume->is_setting && volume->gain.frames_left > 0;
  if (volume->fade_frames > 0 && !volume->is_setting) {
    ramp_anew(&volume->gain, volume->fade_target, max_i32(volume->fade_frames, fade_frames(sample_rate)));
    volume->fade_frames = 0;
  }
}

void sluice_volume_end_slice(sluice_volume *volume, int32_t frame_count) {
  volume->gain.frames_left = max_i32(0, volume->gain.frames_left - frame_count);
  if (volume->fade_frames > 0) {
    volume->fade_frames = max_i32(1, volume->fade_frames - frame_count);
  }
}
