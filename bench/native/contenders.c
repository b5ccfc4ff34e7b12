#include "contenders.h"

#include <samplerate.h>
#include <soxr.h>

#include "dsp/resampler.h"

static void *open_sluice(int quality) {
  sluice_filter_spec spec = {FROM_RATE, TO_RATE, (sluice_quality)quality, false, 0};
  return sluice_resampler_create(sluice_filter_bank_create(&spec), CHANNELS);
}

static int32_t process_sluice(void *state, float *from, int32_t frame_count, float *to, int32_t room) {
  sluice_resampler_push(state, (sluice_planes){from, STRIDE, CHANNELS}, frame_count);
  return sluice_resampler_pull(state, (sluice_planes){to, STRIDE, CHANNELS}, room);
}

static void *open_soxr(int quality) {
  soxr_io_spec_t planar = soxr_io_spec(SOXR_FLOAT32_S, SOXR_FLOAT32_S);
  soxr_quality_spec_t spec = soxr_quality_spec((unsigned long)quality, 0);
  soxr_runtime_spec_t one_thread = soxr_runtime_spec(1);
  return soxr_create(FROM_RATE, TO_RATE, CHANNELS, NULL, &planar, &spec, &one_thread);
}

static int32_t process_soxr(void *state, float *from, int32_t frame_count, float *to, int32_t room) {
  const float *sources[] = {from, from + STRIDE};
  float *targets[] = {to, to + STRIDE};
  size_t made = 0;
  soxr_process(state, sources, (size_t)frame_count, NULL, targets, (size_t)room, &made);
  return (int32_t)made;
}

static void *open_samplerate(int quality) {
  int error = 0;
  return src_new(quality, CHANNELS, &error);
}

static int32_t process_samplerate(void *state, float *from, int32_t frame_count, float *to, int32_t room) {
  SRC_DATA block = {.data_in = from,
                    .data_out = to,
                    .input_frames = frame_count,
                    .output_frames = room,
                    .src_ratio = (double)TO_RATE / FROM_RATE};
  src_process(state, &block);
  return (int32_t)block.output_frames_gen;
}

const contender CONTENDERS[CONTENDER_COUNT] = {
    {"Sluice best", SLUICE_QUALITY_BEST, true, open_sluice, process_sluice},
    {"Sluice medium", SLUICE_QUALITY_MEDIUM, true, open_sluice, process_sluice},
    {"libsoxr HQ", SOXR_HQ, true, open_soxr, process_soxr},
    {"libsamplerate best", SRC_SINC_BEST_QUALITY, false, open_samplerate, process_samplerate},
    {"libsamplerate medium", SRC_SINC_MEDIUM_QUALITY, false, open_samplerate, process_samplerate},
};
