#include "dsp/pcm.h"
#include "support/random.h"
#include "support/test.h"

static const sluice_sample_format FORMATS[] = {SLUICE_SAMPLE_U8, SLUICE_SAMPLE_S16, SLUICE_SAMPLE_S24,
                                               SLUICE_SAMPLE_S32, SLUICE_SAMPLE_F32};
#define INTEGER_FORMATS 4

static double full_scale(sluice_sample_format format) {
  return ldexp(1, 8 * (int)sluice_sample_size(format) - 1);
}

/* One stored sample, worked out a byte at a time. */
static double stored_value(sluice_sample_format format, const uint8_t *bytes) {
  if (format == SLUICE_SAMPLE_F32) {
    float value;
    memcpy(&value, bytes, sizeof value);
    return value;
  }
  double value = 0;
  for (size_t index = sluice_sample_size(format); index-- > 0;) {
    value = value * 256 + bytes[index];
  }
  double scale = full_scale(format);
  return format == SLUICE_SAMPLE_U8 ? value / scale - 1
                                    : (value >= scale ? value - 2 * scale : value) / scale;
}

/* What `value` should become in `format`. */
static double quantized(sluice_sample_format format, float value) {
  double scale = full_scale(format);
  return format == SLUICE_SAMPLE_F32 ? value : fmax(-scale, fmin(rint(value * scale), scale - 1)) / scale;
}

static double encode_one(sluice_sample_format format, float value) {
  uint8_t bytes[4];
  sluice_samples_encode(format, &value, bytes, 1);
  return stored_value(format, bytes);
}

TEST(integers_of_up_to_24_bits_come_back_unchanged) {
  for (int index = 0; index < 3; index++) {
    sluice_sample_format format = FORMATS[index];
    size_t size = sluice_sample_size(format);
    for (uint32_t first = 0; first < 1U << (8 * size); first += size == 3 ? 256 * 17 : 256) {
      uint8_t stored[256 * 3];
      uint8_t again[256 * 3];
      float floats[256];
      for (uint32_t code = 0; code < 256; code++) {
        memcpy(stored + code * size, &(uint32_t){first + code}, size);
      }
      sluice_samples_decode(format, stored, floats, 256);
      sluice_samples_encode(format, floats, again, 256);
      for (size_t sample = 0; sample < 256; sample++) {
        assert_equal(floats[sample], stored_value(format, stored + sample * size));
        assert_equal(stored_value(format, again + sample * size), floats[sample]);
      }
    }
  }
}

TEST(integers_clip_and_never_wrap) {
  for (int index = 0; index < INTEGER_FORMATS; index++) {
    double top = 1 - 1 / full_scale(FORMATS[index]);
    assert_equal(encode_one(FORMATS[index], 1), top);
    assert_equal(encode_one(FORMATS[index], 1.5F), top);
    assert_equal(encode_one(FORMATS[index], 1e20F), top);
    assert_equal(encode_one(FORMATS[index], -1), -1);
    assert_equal(encode_one(FORMATS[index], -1e20F), -1);
    assert_equal(encode_one(FORMATS[index], 0.99999994F), quantized(FORMATS[index], 0.99999994F));
  }
}

TEST(floats_keep_their_headroom) {
  assert_equal(encode_one(SLUICE_SAMPLE_F32, 3.5F), 3.5);
}

TEST(garbage_floats_become_silence_both_ways) {
  const float garbage[] = {NAN, INFINITY, -INFINITY, 3e38F, -NAN};
  float decoded[COUNT_OF(garbage)];
  sluice_samples_decode(SLUICE_SAMPLE_F32, garbage, decoded, COUNT_OF(garbage));
  for (int sample = 0; sample < COUNT_OF(garbage); sample++) {
    assert_equal(decoded[sample], 0);
    for (int index = 0; index < COUNT_OF(FORMATS); index++) {
      assert_equal(encode_one(FORMATS[index], garbage[sample]), 0);
    }
  }
}

TEST(stereo_floats_lose_garbage_and_keep_loud_samples_wherever_they_lie) {
  enum { FRAMES = 11 };
  const float odd[] = {NAN, -INFINITY, 0x1p96F, 2, -1e20F};
  for (int index = 0; index < COUNT_OF(odd) * 2 * FRAMES; index++) {
    int at = index % (2 * FRAMES);
    float stored[2 * FRAMES];
    float planes[2 * FRAMES];
    for (int sample = 0; sample < 2 * FRAMES; sample++) {
      stored[sample] = sample == at ? odd[index / (2 * FRAMES)] : (float)sample / 32;
    }
    sluice_pcm_read(&(sluice_pcm){SLUICE_SAMPLE_F32, 2, false, {stored}}, 0,
                    (sluice_planes){planes, FRAMES, 2}, FRAMES);
    for (int sample = 0; sample < 2 * FRAMES; sample++) {
      assert_equal(planes[sample % 2 * FRAMES + sample / 2],
                   fabsf(stored[sample]) < 0x1p96F ? stored[sample] : 0);
    }
  }
}

enum { MAX_FRAMES = 700 };

/* Writes and reads noise in random blocks, in buffers of the exact size that start at an odd address. */
static void check_round_trip(rng *random, sluice_pcm pcm, int32_t frame_count) {
  static float original[SLUICE_MAX_CHANNELS * MAX_FRAMES];
  static float decoded[SLUICE_MAX_CHANNELS * MAX_FRAMES];
  sluice_planes from = {original, MAX_FRAMES, pcm.channel_count};
  sluice_planes to = {decoded, MAX_FRAMES, pcm.channel_count};
  size_t size = sluice_sample_size(pcm.format);
  size_t frame_size = size * (pcm.planar ? 1 : (size_t)pcm.channel_count);
  int32_t buffer_count = pcm.planar ? pcm.channel_count : 1;
  rng_noise(random, original, pcm.channel_count * MAX_FRAMES);
  for (int32_t index = 0; index < buffer_count; index++) {
    uint8_t *memory = malloc(1 + frame_size * (size_t)frame_count);
    pcm.buffers[index] = memory + 1;
  }

  for (int32_t done = 0, count = 0; done < frame_count; done += count) {
    count = rng_block(random, frame_count - done);
    sluice_pcm_write(&pcm, done, planes_from(from, done), count);
  }
  for (int32_t done = 0, count = 0; done < frame_count; done += count) {
    count = rng_block(random, frame_count - done);
    sluice_pcm_read(&pcm, done, planes_from(to, done), count);
  }

  for (int32_t channel = 0; channel < pcm.channel_count; channel++) {
    const uint8_t *bytes =
        pcm.planar ? pcm.buffers[channel] : (uint8_t *)pcm.buffers[0] + (size_t)channel * size;
    for (int32_t frame = 0; frame < frame_count; frame++, bytes += frame_size) {
      double expected = quantized(pcm.format, plane(from, channel)[frame]);
      assert_equal(stored_value(pcm.format, bytes), expected);
      assert_equal(plane(to, channel)[frame], (float)expected);
    }
  }
  for (int32_t index = 0; index < buffer_count; index++) {
    free((uint8_t *)pcm.buffers[index] - 1);
  }
}

TEST(every_format_and_layout_round_trips_in_any_blocks) {
  static const int32_t channel_counts[] = {1, 2, 3, 4, 5, 6, 7, 8, 17, SLUICE_MAX_CHANNELS};
  rng random = rng_create(1);
  for (int format = 0; format < COUNT_OF(FORMATS); format++) {
    for (int layout = 0; layout < 2 * COUNT_OF(channel_counts); layout++) {
      sluice_pcm pcm = {FORMATS[format], channel_counts[layout / 2], layout % 2 == 1, {0}};
      check_round_trip(&random, pcm, rng_between(&random, 1, MAX_FRAMES));
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(integers_of_up_to_24_bits_come_back_unchanged),
      cmocka_unit_test(integers_clip_and_never_wrap),
      cmocka_unit_test(floats_keep_their_headroom),
      cmocka_unit_test(garbage_floats_become_silence_both_ways),
      cmocka_unit_test(stereo_floats_lose_garbage_and_keep_loud_samples_wherever_they_lie),
      cmocka_unit_test(every_format_and_layout_round_trips_in_any_blocks),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
