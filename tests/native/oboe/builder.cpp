// The builder, and the parts of Oboe that are not a stream.
#include <oboe/Oboe.h>

#include "support/test.h"

using namespace oboe;

// Programs depend on these being unscoped, and on the numbers.
static_assert(Stereo == 2 && Unspecified == 0 && oboe::None == -1 && Allocate == 0 && Music == 2 &&
              Generic == 1);
static_assert(static_cast<int>(Result::ErrorClosed) == -869 && static_cast<int>(Result::Reserved10) == -870);
static_assert(static_cast<int>(StreamState::Disconnected) == 13 && static_cast<int>(AudioFormat::OPUS) == 12);
static_assert(kDefaultTimeoutNanos == 2 * kNanosPerSecond &&
              std::is_same_v<decltype(kMillisPerSecond), const int64_t>);
static_assert(static_cast<uint32_t>(ChannelMask::CM5Point1) == 0x3F && __ANDROID_API_R__ == 30);
static_assert(DeviceType::Hdmi == DeviceType::HDMI && DeviceType::HdmiArc == DeviceType::HDMIArc &&
              static_cast<int>(DeviceType::HdmiEarc) == 29);

TEST(a_builder_has_oboes_defaults) {
  const AudioStreamBuilder builder;
  assert_same(builder.getDirection(), Direction::Output);
  assert_same(builder.getSharingMode(), SharingMode::Shared);
  assert_same(builder.getPerformanceMode(), PerformanceMode::None);
  assert_same(builder.getUsage(), Usage::Media);
  assert_same(builder.getContentType(), ContentType::Music);
  assert_same(builder.getInputPreset(), InputPreset::VoiceRecognition);
  assert_same(builder.getSessionId(), SessionId::None);
  assert_same(builder.getSampleRateConversionQuality(), SampleRateConversionQuality::Medium);
  assert_same(builder.getFormat(), AudioFormat::Unspecified);
  assert_false(builder.isChannelConversionAllowed() || builder.isFormatConversionAllowed());
  assert_false(builder.getSampleRate() || builder.getChannelCount() || builder.getDeviceId());
  assert_false(builder.getBufferCapacityInFrames() || builder.getFramesPerDataCallback());
  assert_true(AudioStreamBuilder::isAAudioRecommended() && getSdkVersion() > __ANDROID_API_R__);
  assert_true(DefaultStreamValues::SampleRate == 48000 && DefaultStreamValues::FramesPerBurst == 192);
}

TEST(attributes_read_back_as_set_and_the_rest_as_granted) {
  std::shared_ptr<AudioStream> stream;
  AudioStreamBuilder builder;
  builder.setAudioApi(AudioApi::OpenSLES)
      ->setSharingMode(SharingMode::Exclusive)
      ->setUsage(Usage::Game)
      ->setContentType(ContentType::Speech)
      ->setInputPreset(InputPreset::Camcorder)
      ->setSessionId(SessionId::Allocate)
      ->setAllowedCapturePolicy(AllowedCapturePolicy::System)
      ->setPrivacySensitiveMode(PrivacySensitiveMode::Enabled)
      ->setSpatializationBehavior(SpatializationBehavior::Never)
      ->setIsContentSpatialized(true)
      ->setPackageName("a.b")
      ->setAttributionTag("tag")
      ->setPerformanceMode(PerformanceMode::PowerSavingOffloaded)
      ->setSampleRateConversionQuality(SampleRateConversionQuality::None)
      ->setSampleRate(11025)
      ->setChannelMask(ChannelMask::CM5Point1)
      ->setFormat(AudioFormat::I24)
      ->setBufferCapacityInFrames(7000);
  assert_same(builder.openStream(stream), Result::OK);
  assert_same(stream->getUsage(), Usage::Game);
  assert_same(stream->getContentType(), ContentType::Speech);
  assert_same(stream->getInputPreset(), InputPreset::Camcorder);
  assert_same(stream->getAllowedCapturePolicy(), AllowedCapturePolicy::System);
  assert_same(stream->getSpatializationBehavior(), SpatializationBehavior::Never);
  assert_same(stream->getPackageName() + stream->getAttributionTag(), "a.btag");
  assert_same(stream->getSampleRateConversionQuality(), SampleRateConversionQuality::None);
  assert_same(stream->getChannelMask(), ChannelMask::CM5Point1);
  assert_true(stream->isContentSpatialized());

  assert_same(stream->getSharingMode(), SharingMode::Shared);
  assert_same(stream->getPerformanceMode(), PerformanceMode::PowerSaving);
  assert_true(stream->usesAAudio() && stream->getSessionId() > 0 &&
              stream->getBufferCapacityInFrames() >= 7000);
  assert_equal(stream->getSampleRate(), 11025);
  assert_equal(stream->getHardwareSampleRate(), 48000);
  assert_equal(stream->getHardwareChannelCount(), 2);
  assert_equal(stream->getBytesPerFrame(), 18);
  assert_same(stream->getDeviceIds(), std::vector<int32_t>{SLUICE_DEFAULT_OUTPUT_ID});
  assert_false(OboeExtensions::isMMapUsed(stream.get()));
  assert_contains(convertToText(stream.get()), "Format: I24");
  assert_same(builder.setChannelCount(1)->getChannelMask(), ChannelMask::Unspecified);
}

TEST(unspecified_attributes_are_chosen_as_on_android) {
  const auto open = [](AudioStreamBuilder *builder) {
    ManagedStream stream;
    builder->openManagedStream(stream);
    return stream;
  };
  AudioStreamBuilder builder;
  const ManagedStream output = open(builder.setPrivacySensitiveMode(PrivacySensitiveMode::Enabled));
  assert_same(output->getSpatializationBehavior(), SpatializationBehavior::Never);
  assert_same(output->getAllowedCapturePolicy(), AllowedCapturePolicy::All);
  assert_same(output->getPrivacySensitiveMode(), PrivacySensitiveMode::Unspecified);

  builder.setDirection(Direction::Input)->setAllowedCapturePolicy(AllowedCapturePolicy::System);
  const ManagedStream input = open(builder.setInputPreset(InputPreset::Unprocessed));
  assert_same(input->getAllowedCapturePolicy(), AllowedCapturePolicy::Unspecified);
  assert_same(input->getPrivacySensitiveMode(), PrivacySensitiveMode::Enabled);
  builder.setPrivacySensitiveMode(PrivacySensitiveMode::Unspecified);
  assert_same(open(&builder)->getPrivacySensitiveMode(), PrivacySensitiveMode::Disabled);
  assert_same(open(builder.setInputPreset(InputPreset::VoiceCommunication))->getPrivacySensitiveMode(),
              PrivacySensitiveMode::Enabled);
}

TEST(a_stream_knows_its_shared_pointer_and_its_parent) {
  std::shared_ptr<AudioStream> stream;
  AudioStream parent;
  AudioStreamBuilder().openStream(stream);
  assert_true(stream->lockWeakThis() == stream && parent.lockWeakThis() == nullptr &&
              !stream->hasParentStream());
  stream->setParentStream(&parent);
  assert_true(stream->hasParentStream() && stream->getParentStream() == &parent);
}

TEST(playback_parameters_and_macros_become_text) {
  assert_same(toString({FallbackMode::Mute, StretchMode::Voice, 1, 1.5F}),
              "Fallback: Mute, Stretch: Voice, Pitch: 1, Speed: 1.5");
  assert_string_equal(OBOE_TOSTRING(OBOE_VERSION_MINOR), "10");
}

TEST(a_fifo_controller_turns_counters_into_indices_and_amounts) {
  struct Controller : FifoControllerBase {
    using FifoControllerBase::FifoControllerBase;
    uint64_t read = 0;
    uint64_t written = 0;
    uint64_t getReadCounter() const override {
      return read;
    }
    void setReadCounter(uint64_t count) override {
      read = count;
    }
    void incrementReadCounter(uint64_t count) override {
      read += count;
    }
    uint64_t getWriteCounter() const override {
      return written;
    }
    void setWriteCounter(uint64_t count) override {
      written = count;
    }
    void incrementWriteCounter(uint64_t count) override {
      written += count;
    }
  } fifo(10);
  fifo.advanceWriteIndex(13);
  assert_true(fifo.getFullFramesAvailable() == 10 && fifo.getFrameCapacity() == 10);
  fifo.advanceReadIndex(9);
  assert_true(fifo.getFullFramesAvailable() == 4 && fifo.getEmptyFramesAvailable() == 6);
  assert_true(fifo.getReadIndex() == 9 && fifo.getWriteIndex() == 3);
  fifo.advanceReadIndex(5);
  assert_equal(fifo.getFullFramesAvailable(), 0);
}

TEST(bad_input_gets_oboes_code_and_no_stream) {
  std::shared_ptr<AudioStream> shared;
  ManagedStream managed;
  AudioStream *raw = nullptr;
  assert_same(AudioStreamBuilder().openStream(shared), Result::OK);
  assert_same(AudioStreamBuilder().setFormat(AudioFormat::MP3)->openStream(shared),
              Result::ErrorInvalidFormat);
  assert_same(AudioStreamBuilder().setFormat(AudioFormat::Invalid)->openStream(&raw),
              Result::ErrorInvalidFormat);
  assert_same(AudioStreamBuilder()
                  .setSampleRateConversionQuality(static_cast<SampleRateConversionQuality>(99))
                  ->openManagedStream(managed),
              Result::ErrorIllegalArgument);
  assert_contains(sluice_last_error()->message, "quality 99");
  assert_true(!shared && !raw && !managed);
}

TEST(a_result_with_a_value_is_one_or_the_other) {
  const auto good = ResultWithValue<int32_t>::createBasedOnSign(5);
  const auto bad = ResultWithValue<int32_t>::createBasedOnSign(-885);
  assert_true(good && good == Result::OK && good.value() == 5);
  assert_true(!bad && bad == Result::ErrorTimeout && bad.value() == 0);
  std::ostringstream text;
  text << good << ' ' << bad << ' ' << convertToText(StreamState::Paused) << ' '
       << convertToText(static_cast<Result>(1));
  assert_same(text.str(), "5 ErrorTimeout Paused Unrecognized result");
}

TEST(samples_convert_both_ways_and_clip) {
  std::vector<float> floats(300, 0.5F);
  std::vector<int16_t> integers(300);
  floats.back() = 2;
  convertFloatToPcm16(floats.data(), integers.data(), 300);
  assert_true(integers[0] == 16384 && integers[298] == 16384 && integers[299] == 32767);
  convertPcm16ToFloat(integers.data(), floats.data(), 300);
  assert_equal(floats.back(), 32767.0 / 32768);
  assert_equal(convertFormatToSizeInBytes(AudioFormat::I24), 3);
  assert_equal(convertFormatToSizeInBytes(AudioFormat::MP3), 0);
}

TEST(a_fifo_wraps_and_pads_with_silence) {
  FifoBuffer fifo(2, 3);
  char frames[] = "xxxxxxxx";
  assert_equal(fifo.write("aabb", 2), 2);
  assert_equal(fifo.read(frames, 1), 1);
  assert_equal(fifo.write("ccddee", 3), 2);
  assert_equal(fifo.getFullFramesAvailable(), 3);
  assert_equal(fifo.readNow(frames, 4), 3);
  assert_memory_equal(frames, "bbccdd\0\0", 8);
  assert_true(fifo.getReadCounter() == 4 && fifo.getWriteCounter() == 4);
  fifo.setReadCounter(3);
  assert_equal(fifo.getFullFramesAvailable(), 1);
}

TEST(the_clock_sleeps_until_its_time) {
  const int64_t then = AudioClock::getNanoseconds() + 5 * kNanosPerMillisecond;
  assert_equal(AudioClock::sleepUntilNanoTime(then), 0);
  assert_true(AudioClock::getNanoseconds() >= then);
}

int main() {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_builder_has_oboes_defaults),
      cmocka_unit_test(attributes_read_back_as_set_and_the_rest_as_granted),
      cmocka_unit_test(unspecified_attributes_are_chosen_as_on_android),
      cmocka_unit_test(a_stream_knows_its_shared_pointer_and_its_parent),
      cmocka_unit_test(playback_parameters_and_macros_become_text),
      cmocka_unit_test(a_fifo_controller_turns_counters_into_indices_and_amounts),
      cmocka_unit_test(bad_input_gets_oboes_code_and_no_stream),
      cmocka_unit_test(a_result_with_a_value_is_one_or_the_other),
      cmocka_unit_test(samples_convert_both_ways_and_clip),
      cmocka_unit_test(a_fifo_wraps_and_pads_with_silence),
      cmocka_unit_test(the_clock_sleeps_until_its_time),
  };
  return cmocka_run_group_tests(tests, nullptr, nullptr);
}
