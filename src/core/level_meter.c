#include "core/level_meter.h"

#include <math.h>
#include <stdbool.h>

#include "base/arith.h"

#define LOAD(field) atomic_load_explicit(&(field), memory_order_relaxed)
#define STORE(field, value) atomic_store_explicit(&(field), value, memory_order_relaxed)

static void add_to_bin(sluice_level_meter *meter, uint32_t number, sluice_planes frames,
                       int32_t frame_count) {
  sluice_meter_bin *bin = &meter->bins[number % SLUICE_METER_BINS];
  bool is_begun = LOAD(bin->number) == number;
  float peak = is_begun ? LOAD(bin->peak) : 0;
  float energy = 0;
  for (int32_t channel = 0; channel < frames.channel_count; channel++) {
    for (int32_t frame = 0; frame < frame_count; frame++) {
      float sample = plane(frames, channel)[frame];
      float size = isfinite(sample) ? fabsf(sample) : 0;
      peak = size > peak ? size : peak;
      energy += size * size;
    }
  }
  STORE(bin->peak, peak);
  STORE(bin->energy, (is_begun ? LOAD(bin->energy) : 0) + energy / (float)frames.channel_count);
  STORE(bin->number, number);
}

void sluice_level_meter_add(sluice_level_meter *meter, sluice_planes frames, int32_t frame_count,
                            uint64_t device_position) {
  for (int32_t done = 0, count = 0; done < frame_count; done += count) {
    uint64_t position = device_position + (uint64_t)done;
    count =
        min_i32(frame_count - done, SLUICE_METER_BIN_FRAMES - (int32_t)(position % SLUICE_METER_BIN_FRAMES));
    add_to_bin(meter, (uint32_t)(position / SLUICE_METER_BIN_FRAMES), planes_from(frames, done), count);
  }
}

sluice_level sluice_level_meter_read(const sluice_level_meter *meter, uint64_t device_position) {
  float peak = 0;
  float energy = 0;
  for (uint32_t age = 1; age <= SLUICE_METER_WINDOW_BINS; age++) {
    uint32_t number = (uint32_t)(device_position / SLUICE_METER_BIN_FRAMES) - age;
    const sluice_meter_bin *bin = &meter->bins[number % SLUICE_METER_BINS];
    if (LOAD(bin->number) == number) {
      peak = fmaxf(peak, LOAD(bin->peak));
      energy += LOAD(bin->energy);
    }
  }
  return (sluice_level){peak, sqrtf(energy / (SLUICE_METER_WINDOW_BINS * SLUICE_METER_BIN_FRAMES))};
}
