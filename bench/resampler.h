/* What a module exports so that lib/resamplers.js can drive its resampler. It has one resampler at a time. */
#ifndef BENCH_RESAMPLER_H
#define BENCH_RESAMPLER_H

#include <stdbool.h>
#include <stdint.h>

#define EXPORT(name) __attribute__((export_name(#name), used))

/* Returns: the planes of the input, which those of the output follow. */
EXPORT(allocate) float *allocate(int32_t channel_count, int32_t stride);

/* The peer has one quality, and takes only the rates. */
EXPORT(open)
void open_resampler(int32_t from_rate, int32_t to_rate, int32_t quality, bool low_latency, double max_trim,
                    double trim);

EXPORT(reset) void reset(void);

/* Makes `frame_count` frames from `made` on, out of the input from `taken` on. Returns: the frames taken. */
EXPORT(resample) int32_t resample(int32_t taken, int32_t made, int32_t frame_count);

/* Takes one more frame. Returns: how many frames could then be made. */
EXPORT(drip) int32_t drip(void);

#endif
