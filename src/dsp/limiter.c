#include "dsp/limiter.h"

#include "base/arith.h"
#include "dsp/simd.h"

/* The first frames of an overload are only scaled to fit. So a stray sample, or a lone peak that a resampler
 * has found between two samples, does not turn down what follows. */
#define GRACE_SECONDS 0.0002F

/* For this long after an onset, the gain follows each new peak and leaves headroom for higher ones. */
#define ONSET_SECONDS 0.4F
#define HEADROOM 0.91F    /* 0.8 dB. */
#define HEADROOM_SLOPE 8  /* An overload of under 1% gets less: this many times its own excess. */
#define FASTEST_FALL 0.9F /* In one frame, so that a stray sample of any size costs under 1 dB. */
#define ONSET_LEVEL 1.25F /* A peak that would come out this high is a new onset. */

/* The hold grows with the overload, so that it is short after a transient and spans a chord's slow beats. */
#define MIN_HOLD_SECONDS 0.25F
#define MAX_HOLD_SECONDS 0.7F

/* If the overload goes on, but the output stays below this level for as long as a hold, the gain rises to
 * fit. */
#define LULL_LEVEL 0.6F

/* Time constants. The first counts only the frames that are over full scale. */
#define ATTACK_SECONDS 0.008F
#define GLIDE_SECONDS 0.01F
#define RELEASE_SECONDS 0.05F
#define SWITCH_OFF_SECONDS 0.001F

/* The gain aims this far past its target, and so arrives there exactly, within 4.6 time constants. */
#define OVERSHOOT 0.01F

static float lesser(float a, float b) {
  return a < b ? a : b;
}

static float greater(float a, float b) {
  return a > b ? a : b;
}

static inline i32x4 is_over(f32x4 samples) {
  return abs4(samples) > 1;
}

bool sluice_exceeds_full_scale(sluice_planes planes, int32_t frame_count) {
  i32x4 flags = {0};
  for (int32_t channel = 0; channel < planes.channel_count; channel++) {
    const float *next = plane(planes, channel);
    const float *end = next + frame_count;
    /* Every block of the mix passes through here, so it takes four vectors a turn. */
    for (; end - next >= 16; next += 16) {
      flags |= is_over(load4(next)) | is_over(load4(next + 4)) | is_over(load4(next + 8)) |
               is_over(load4(next + 12));
    }
    for (; next < end; next++) {
      flags |= is_over(splat4(*next));
    }
  }
  return (flags[0] | flags[1] | flags[2] | flags[3]) != 0;
}

/* Returns: the gain that brings a `peak` of more than 1 under full scale, with headroom. */
static float gain_for(float peak) {
  return greater(HEADROOM, 1 - HEADROOM_SLOPE * (peak - 1)) / peak;
}

/* Lowers the gain for a frame that is over full scale. */
static void attack(sluice_limiter *limiter, float peak, float rate) {
  if ((float)limiter->over_frames < GRACE_SECONDS * rate) {
    limiter->over_frames++;
    return;
  }
  if (peak * limiter->target > ONSET_LEVEL) {
    limiter->age_frames = 0;
  }
  if ((float)limiter->age_frames < ONSET_SECONDS * rate) {
    limiter->target = lesser(limiter->target, greater(gain_for(peak), limiter->target * FASTEST_FALL));
    limiter->gain = lesser(limiter->gain, greater(1 / peak, limiter->gain * FASTEST_FALL));
  } else if (peak * limiter->target > 1) {
    /* A chord now and then has a peak a little above all before it. Shaving those few frames adds less error
     * than a step in the gain, so the gain gives way slowly. */
    limiter->target += (1 / peak - limiter->target) / (ATTACK_SECONDS * rate);
  }
}

/* Raises the target once the overload has ended, or has lessened. */
static void release(sluice_limiter *limiter, float peak, float rate) {
  int32_t hold =
      (int32_t)lesser(MIN_HOLD_SECONDS * rate + (float)limiter->age_frames, MAX_HOLD_SECONDS * rate);
  limiter->hold_frames = peak > 1 ? hold : max_i32(0, limiter->hold_frames - 1);
  if (limiter->hold_frames == 0) {
    limiter->target = 1;
    limiter->over_frames = 0;
  }

  /* The start of a lull still has the decay of the peak before it, and so is left out. */
  limiter->lull_frames = peak * limiter->target > LULL_LEVEL ? hold : limiter->lull_frames - 1;
  limiter->lull_peak = limiter->lull_frames > hold * 3 / 4 ? 0 : greater(limiter->lull_peak, peak);
  if (limiter->lull_frames <= 0) {
    limiter->lull_frames = hold;
    if (limiter->lull_peak > 1) {
      limiter->target = greater(limiter->target, gain_for(limiter->lull_peak));
    }
  }
}

static void glide(sluice_limiter *limiter, float fall_step, float rise_step) {
  float gain = limiter->gain;
  float target = limiter->target;
  limiter->gain = gain > target ? greater(target, gain + (target * (1 - OVERSHOOT) - gain) * fall_step)
                                : lesser(target, gain + (target * (1 + OVERSHOOT) - gain) * rise_step);
}

int32_t sluice_limiter_apply(sluice_limiter *limiter, sluice_planes planes, int32_t frame_count,
                             int32_t attack_from, int32_t sample_rate, bool is_on) {
  if (!limiter->is_active) {
    if (!is_on || !sluice_exceeds_full_scale(planes, frame_count)) {
      return 0;
    }
    *limiter = (sluice_limiter){.gain = 1, .target = 1};
  }
  float rate = (float)sample_rate;
  float fall_step = 1 / (GLIDE_SECONDS * rate);
  float rise_step = 1 / ((is_on ? RELEASE_SECONDS : SWITCH_OFF_SECONDS) * rate);
  limiter->target = is_on ? limiter->target : 1;
  int32_t limited = 0;
  for (int32_t frame = 0; frame < frame_count; frame++) {
    float peak = 0;
    for (int32_t channel = 0; is_on && channel < planes.channel_count; channel++) {
      peak = greater(__builtin_fabsf(plane(planes, channel)[frame]), peak);
    }
    if (peak > 1 && frame >= attack_from) {
      attack(limiter, peak, rate);
    }
    release(limiter, peak, rate);
    glide(limiter, fall_step, rise_step);
    limiter->age_frames = limiter->target < 1 ? min_i32(limiter->age_frames + 1, sample_rate) : 0;

    /* In floating point, x * (1 / x) never rounds to more than 1. */
    float gain = peak * limiter->gain > 1 ? 1 / peak : limiter->gain;
    limited += gain != 1;
    for (int32_t channel = 0; channel < planes.channel_count; channel++) {
      plane(planes, channel)[frame] *= gain;
    }
  }
  limiter->is_active = limiter->gain != 1 || limiter->hold_frames > 0;
  return limited;
}
