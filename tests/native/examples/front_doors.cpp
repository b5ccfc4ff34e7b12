// Runs the examples that open the manual's pages on filters, streamers, signal, levels, Oboe and Starboard,
// and checks their sound. The build renames each one's main().
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <future>
#include <iterator>
#include <vector>

#include "support/test.h"

extern "C" {
#include "support/listen.h"

int bake_wav_main(void);
int convert_main(void);
int filtered_clip_main(void);
int levels_main(void);
int starboard_tone_main(void);
}
int oboe_tone_main();

namespace {

constexpr int32_t RATE = 48000;
constexpr int32_t BLOCK_FRAMES = 1024;

using Stereo = std::vector<float>;

// Advances the device and adds its output to `sound`, leaving out the silence before the first sample.
void listen(Stereo &sound, int32_t frameCount) {
  Stereo frames(2 * static_cast<size_t>(frameCount));
  assert_equal(sluice_null_device_advance(frameCount), SLUICE_OK);
  assert_equal(sluice_null_device_read(frames.data(), frameCount), frameCount);
  const auto isSound = [](float sample) { return sample != 0; };
  sound.insert(sound.end(),
               sound.empty() ? std::find_if(frames.begin(), frames.end(), isSound) : frames.begin(),
               frames.end());
}

// For an example whose main() waits for its sound, and so needs a thread of its own.
Stereo listenUntilDone(int (*exampleMain)()) {
  use_device(test_device());
  Stereo sound;
  std::future<int> status = std::async(std::launch::async, exampleMain);
  while (status.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready) {
    listen(sound, BLOCK_FRAMES);
  }
  assert_equal(status.get(), 0);
  return sound;
}

// For an example whose main() returns while the sound goes on.
Stereo listenAfter(int (*exampleMain)(), int32_t frameCount) {
  use_device(test_device());
  assert_equal(exampleMain(), 0);
  Stereo sound;
  for (int32_t done = 0; done < frameCount; done += BLOCK_FRAMES) {
    listen(sound, BLOCK_FRAMES);
  }
  return sound;
}

// The threshold leaves out the ringing of the resampler's filter.
int32_t framesOfSound(const Stereo &sound) {
  const auto last =
      std::find_if(sound.rbegin(), sound.rend(), [](float sample) { return fabsf(sample) > 0.05F; });
  return static_cast<int32_t>((sound.rend() - last) / 2);
}

// Every example plays 440 Hz at a quarter of full scale on both channels. It is fitted 0.1 s at a time,
// because each splice of a stretched tone may move its phase a little.
void assertTone(const Stereo &sound, int32_t frameCount, double mostNoise) {
  assert_true(sound.size() >= 2 * static_cast<size_t>(frameCount));
  for (int32_t first = 0; first + RATE / 10 <= frameCount; first += RATE / 10) {
    for (int32_t channel = 0; channel < 2; channel++) {
      const tone_fit fit = tone_measure(sound.data() + channel, 2, first, first + RATE / 10, 440.0 / RATE);
      assert_near(fit.amplitude, 0.25, 0.005);
      assert_near(fit.residual, 0, mostNoise);
    }
  }
}

TEST(filtered_clip_plays_its_clip_in_two_thirds_of_the_time_at_the_same_pitch) {
  const Stereo sound = listenUntilDone(filtered_clip_main);
  assertTone(sound, RATE - 10, 0.02);
  assert_near(framesOfSound(sound), RATE, FADE_LIMIT); // Closing the stream may add a fade-out.
}

TEST(convert_plays_for_twice_as_long_at_the_same_pitch) {
  const Stereo sound = listenAfter(convert_main, 3 * RATE);
  assertTone(sound, 2 * RATE - 10, 0.02);
  assert_near(framesOfSound(sound), 2 * RATE, 10);
}

TEST(bake_wav_writes_two_seconds_of_16_bit_stereo) {
  char folder[] = "/tmp/sluice-example-XXXXXX";
  assert_true(mkdtemp(folder) != nullptr && chdir(folder) == 0);
  assert_equal(bake_wav_main(), 0);
  std::ifstream file("tone.wav", std::ios::binary);
  const std::vector<char> bytes(std::istreambuf_iterator<char>(file), {});
  assert_true(unlink("tone.wav") == 0 && chdir("/") == 0 && rmdir(folder) == 0);

  constexpr int32_t HEADER_BYTES = 44;
  constexpr int32_t SAMPLES = 2 * 2 * RATE;
  assert_equal(bytes.size(), HEADER_BYTES + 2 * SAMPLES);
  Stereo sound(SAMPLES);
  sluice_convert_samples(SLUICE_SAMPLE_S16, &bytes[HEADER_BYTES], SLUICE_SAMPLE_F32, sound.data(), SAMPLES);
  assertTone(sound, 2 * RATE, 1e-4);
}

TEST(oboe_tone_plays_for_three_seconds) {
  assertTone(listenUntilDone(oboe_tone_main), 3 * RATE - 10, 1e-4);
}

TEST(levels_mixes_5_1_down_to_a_clean_tone_just_under_full_scale) {
  const int64_t before = sluice_engine_get_limited_frames(sluice_default_engine());
  const Stereo sound = listenUntilDone(levels_main);
  for (int32_t channel = 0; channel < 2; channel++) {
    const tone_fit fit = tone_measure(sound.data() + channel, 2, RATE / 10, RATE - 10, 440.0 / RATE);
    assert_near(fit.amplitude, 0.95, 0.05);
    assert_near(fit.residual, 0, 1e-5);
  }
  assert_true(sluice_engine_get_limited_frames(sluice_default_engine()) - before > RATE - 100);
}

// This must come last, because its sink is never destroyed.
TEST(starboard_tone_plays_on_after_main_has_returned) {
  assertTone(listenAfter(starboard_tone_main, 2 * RATE), RATE, 1e-4);
}

} // namespace

int main() {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(filtered_clip_plays_its_clip_in_two_thirds_of_the_time_at_the_same_pitch),
      cmocka_unit_test(convert_plays_for_twice_as_long_at_the_same_pitch),
      cmocka_unit_test(bake_wav_writes_two_seconds_of_16_bit_stereo),
      cmocka_unit_test(oboe_tone_plays_for_three_seconds),
      cmocka_unit_test(levels_mixes_5_1_down_to_a_clean_tone_just_under_full_scale),
      cmocka_unit_test(starboard_tone_plays_on_after_main_has_returned),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
