#include "dsp/onset.h"

#include "base/arith.h"
#include "dsp/simd.h"

#define BLOCKS_PER_SECOND 500
#define PEAK_DECAY 0.88F /* For each block. */

/* An attack is the highest energy of its first blocks. It is compared with the recent peak, and with the
 * highest energy from a little later on. */
#define ATTACK_BLOCKS 4
#define LATER_BLOCKS 5
#define FIRST_JUMP 4   /* Its first block has this many times the energy of the peak, */
#define ATTACK_JUMP 10 /* the attack has this many times, */
#define FALL 0.5F      /* and at most this share of it is left later. */

#define NOISE_FLOOR                                                                                          \
  1e-9F                   /* A mean square that is added to all blocks, so that nothing quieter stands out.  \
                           */
#define MOST_ENERGY 1e30F /* A block with more, or with NaN, counts as silent. */

void sluice_onset_init(sluice_onset_detector *detector, int32_t sample_rate, int32_t position) {
  *detector = (sluice_onset_detector){.block_frames = round_up(sample_rate / BLOCKS_PER_SECOND, LANES),
                                      .treble_lag = 1 + sample_rate / 64000,
                                      .position = position};
}

static float highest(const float *energies, int count, float least) {
  for (int index = 0; index < count; index++) {
    least = energies[index] > least ? energies[index] : least;
  }
  return least;
}

/* Returns: whether the band has an onset, now that it has one more block. */
static bool add_block(sluice_onset_band *band, float energy, float noise_floor) {
  float *energies = band->energies;
  band->peak = highest(energies, 1, band->peak * PEAK_DECAY);
  memmove(energies, energies + 1, (SLUICE_ONSET_BLOCKS - 1) * sizeof(float));
  energies[SLUICE_ONSET_BLOCKS - 1] = (energy < MOST_ENERGY ? energy : 0) + noise_floor;
  float attack = highest(energies + 1, ATTACK_BLOCKS, 0);
  return energies[1] > FIRST_JUMP * band->peak && attack > ATTACK_JUMP * band->peak &&
         highest(energies + SLUICE_ONSET_BLOCKS - LATER_BLOCKS, LATER_BLOCKS, 0) < FALL * attack;
}

static bool read_block(sluice_onset_detector *detector, sluice_planes signal) {
  f32x4 whole = splat4(0);
  f32x4 treble = splat4(0);
  for (int32_t channel = 0; channel < signal.channel_count; channel++) {
    const float *samples = plane(signal, channel) + detector->position;
    for (int32_t frame = 0; frame < detector->block_frames; frame += LANES) {
      f32x4 value = load4(samples + frame + detector->treble_lag);
      f32x4 change = value - load4(samples + frame);
      whole += value * value;
      treble += change * change;
    }
  }
  detector->position += detector->block_frames;
  float noise_floor = NOISE_FLOOR * (float)detector->block_frames;
  bool is_onset = add_block(&detector->whole, sum4(whole), noise_floor);
  return add_block(&detector->treble, sum4(treble), noise_floor) || is_onset;
}

bool sluice_onset_find(sluice_onset_detector *detector, sluice_planes signal, int32_t end) {
  while (!detector->has_onset && detector->position + detector->block_frames + detector->treble_lag <= end) {
    detector->has_onset = read_block(detector, signal) && detector->rest_blocks == 0;
    detector->rest_blocks = detector->has_onset ? ATTACK_BLOCKS + 1 : max_i32(0, detector->rest_blocks - 1);
    detector->onset = detector->position - (SLUICE_ONSET_BLOCKS - 1) * detector->block_frames;
  }
  return detector->has_onset;
}
