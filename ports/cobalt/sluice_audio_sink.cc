// Cobalt's audio sink, over Sluice. Add this file to a Starboard platform in place of its own sink and
// capability functions, and link sluice::core. It detects which generation of the tree it is compiled in.

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>

#include "sluice/ring_sink.h"
#include "starboard/audio_sink.h"
#include "starboard/media.h"
#include "starboard/shared/starboard/audio_sink/audio_sink_internal.h"

// Sluice replaces a lost device and plays on. Set this to 1 for the player to get an error all the same.
#ifndef SLUICE_COBALT_REPORT_DEVICE_LOSS
#define SLUICE_COBALT_REPORT_DEVICE_LOSS 0
#endif

// The channel count to tell Cobalt, up to 8, which Sluice mixes down. 0 tells it the speakers that there are.
#ifndef SLUICE_COBALT_MAX_CHANNELS
#define SLUICE_COBALT_MAX_CHANNELS 0
#endif

static_assert(SLUICE_COBALT_MAX_CHANNELS >= 0 && SLUICE_COBALT_MAX_CHANNELS <= SLUICE_MAX_SPEAKER_CHANNELS,
              "SLUICE_COBALT_MAX_CHANNELS must be in 0..8");

// Two names are not in every generation. A qualified name follows a using-directive only if its own namespace
// does not declare it, so these directives find the tree's declaration if there is one, and else ours.
namespace sluice_cobalt::fallback {
using SbAudioSinkImpl = ::SbAudioSinkPrivate;
enum SbMediaAudioFrameStorageType : int {};
} // namespace sluice_cobalt::fallback

using namespace sluice_cobalt::fallback;

namespace starboard {
namespace shared::starboard::audio_sink {
using namespace ::sluice_cobalt::fallback;
} // namespace shared::starboard::audio_sink
using namespace shared::starboard::audio_sink;
} // namespace starboard

namespace sluice_cobalt {
namespace {

// The class that has the static functions, and from which a platform's sink derives.
using TreeSink = ::starboard::SbAudioSinkImpl;
using StorageType = ::SbMediaAudioFrameStorageType;

// These go by number, because their names differ between generations.
constexpr int kInt16 = 0;
constexpr int kInterleaved = 0;
constexpr int kPlanar = 1;

constexpr bool kHasStorageType =
    std::is_invocable_v<decltype(&TreeSink::Type::Create), TreeSink::Type &, int, int, SbMediaAudioSampleType,
                        StorageType, SbAudioSinkFrameBuffers, int, SbAudioSinkUpdateSourceStatusFunc,
                        TreeSink::ConsumeFramesFunc, TreeSink::ErrorFunc, void *>;

bool IsSupported(SbMediaAudioSampleType type) {
  return static_cast<int>(type) == kInt16 || type == kSbMediaAudioSampleTypeFloat32;
}

bool IsSupported(StorageType type) {
  return static_cast<int>(type) == kInterleaved || (kHasStorageType && static_cast<int>(type) == kPlanar);
}

// Cobalt's interface cannot return a reason, so it goes to the log.
void LogRefusal(const char *action, const char *reason = sluice_last_error()->message) {
  (void)std::fprintf(stderr, "Sluice could not %s: %s\n", action, reason);
}

struct Client {
  SbAudioSinkUpdateSourceStatusFunc update_source_status;
  TreeSink::ConsumeFramesFunc consume_frames;
  TreeSink::ErrorFunc report_error;
  void *context;
};

void UpdateSourceStatus(int *fill, int *offset, bool *is_playing, bool *has_ended, void *context) {
  const Client &client = *static_cast<Client *>(context);
  client.update_source_status(fill, offset, is_playing, has_ended, client.context);
}

void ConsumeFrames(int frame_count, int64_t consumed_at_us, void *context) {
  const Client &client = *static_cast<Client *>(context);
  client.consume_frames(frame_count, consumed_at_us, client.context);
}

// The player ends its playback at any error, so it is not told of one that Sluice recovers from.
void ReportError(bool device_was_lost, const char *message, void *context) {
  const Client &client = *static_cast<Client *>(context);
  if (client.report_error == nullptr) {
    LogRefusal("play", message);
  } else if (!device_was_lost || SLUICE_COBALT_REPORT_DEVICE_LOSS != 0) {
    client.report_error(device_was_lost, std::string(message), client.context);
  }
}

TreeSink::Type *GetType();

class Sink : public TreeSink {
public:
  explicit Sink(Client client) : client_(std::move(client)) {
  }
  Sink(const Sink &) = delete;
  Sink &operator=(const Sink &) = delete;

  ~Sink() override {
    sluice_ring_sink_destroy(sink_);
  }

  // A callback that the client left out stays null, for Sluice to refuse.
  bool Open(sluice_ring_sink_config config) {
    config.update_source_status = client_.update_source_status != nullptr ? UpdateSourceStatus : nullptr;
    config.consume_frames = client_.consume_frames ? ConsumeFrames : nullptr;
    config.report_error = ReportError;
    config.context = &client_;
    sink_ = sluice_ring_sink_create(&config);
    return sink_ != nullptr;
  }

  // The player stretches the sound itself, and passes only 0 or 1.
  void SetPlaybackRate(double playback_rate) override {
    sluice_ring_sink_set_paused(sink_, playback_rate <= 0);
  }

  void SetVolume(double volume) override {
    if (sluice_ring_sink_set_volume(sink_, std::clamp(volume, 0.0, 1.0)) != SLUICE_OK) {
      LogRefusal("set the volume");
    }
  }

private:
  Client client_;
  sluice_ring_sink *sink_ = nullptr;
};

// The earlier generations have three more pure virtuals, with which they find the type that made a sink. The
// two classes that add them are templates, so that they are compiled only where they are needed.
template <typename Base> class SinkWithTypeCheck final : public Base {
public:
  using Base::Base;

  bool IsType(TreeSink::Type *type) override {
    return type == GetType();
  }
};

template <typename Base, typename Handle = SbAudioSink> class TypeWithTypeCheck final : public Base {
public:
  bool IsValid(Handle sink) override {
    return sink != nullptr && sink->IsType(this);
  }

  void Destroy(Handle sink) override {
    if (IsValid(sink)) {
      delete sink;
    }
  }
};

using ConcreteSink = std::conditional_t<std::is_abstract_v<Sink>, SinkWithTypeCheck<Sink>, Sink>;

// `Storage` is StorageType in the generations that pass one, and nothing in the rest.
template <typename... Storage> class SinkType : public TreeSink::Type {
public:
  SbAudioSink Create(int channels, int sampling_frequency_hz, SbMediaAudioSampleType sample_type,
                     Storage... storage_type, SbAudioSinkFrameBuffers frame_buffers, int frames_per_channel,
                     SbAudioSinkUpdateSourceStatusFunc update_source_status,
                     TreeSink::ConsumeFramesFunc consume_frames, TreeSink::ErrorFunc report_error,
                     void *context) override {
    if (!(IsSupported(sample_type) && ... && IsSupported(storage_type))) {
      LogRefusal("create a sink", "its sample type or its storage type is unknown");
      return kSbAudioSinkInvalid;
    }
    sluice_ring_sink_config config;
    sluice_ring_sink_config_init(&config);
    config.channel_count = channels;
    config.sample_rate = sampling_frequency_hz;
    config.format = static_cast<int>(sample_type) == kInt16 ? SLUICE_SAMPLE_S16 : SLUICE_SAMPLE_F32;
    config.planar = (... || (static_cast<int>(storage_type) == kPlanar));
    config.frame_buffers = frame_buffers;
    config.frames_per_channel = frames_per_channel;

    auto sink = std::make_unique<ConcreteSink>(
        Client{update_source_status, std::move(consume_frames), report_error, context});
    if (!sink->Open(config)) {
      LogRefusal("create a sink");
      return kSbAudioSinkInvalid;
    }
    return sink.release();
  }
};

// The type has no state and is never freed, so a sink may outlive PlatformTearDown().
TreeSink::Type *GetType() {
  using Base = std::conditional_t<kHasStorageType, SinkType<StorageType>, SinkType<>>;
  static auto *const type = new std::conditional_t<std::is_abstract_v<Base>, TypeWithTypeCheck<Base>, Base>;
  return type;
}

} // namespace
} // namespace sluice_cobalt

void sluice_cobalt::TreeSink::PlatformInitialize() {
  SetPrimaryType(::sluice_cobalt::GetType());
}

void sluice_cobalt::TreeSink::PlatformTearDown() {
  SetPrimaryType(nullptr);
}

extern "C" {

// Cobalt refuses a sink with more channels than this, so one speaker counts as two, and stereo still plays.
int SbAudioSinkGetMaxChannels() {
  return SLUICE_COBALT_MAX_CHANNELS != 0
             ? SLUICE_COBALT_MAX_CHANNELS
             : std::clamp<int>(sluice_ring_sink_get_speaker_count(), 2, SLUICE_MAX_SPEAKER_CHANNELS);
}

int SbAudioSinkGetNearestSupportedSampleFrequency(int sampling_frequency_hz) {
  return std::clamp(sampling_frequency_hz, SLUICE_MIN_SAMPLE_RATE, SLUICE_MAX_SAMPLE_RATE);
}

bool SbAudioSinkIsAudioSampleTypeSupported(SbMediaAudioSampleType audio_sample_type) {
  return sluice_cobalt::IsSupported(audio_sample_type);
}

bool SbAudioSinkIsAudioFrameStorageTypeSupported(sluice_cobalt::StorageType audio_frame_storage_type) {
  return sluice_cobalt::IsSupported(audio_frame_storage_type);
}

int SbAudioSinkGetMinBufferSizeInFrames(int channels, SbMediaAudioSampleType sample_type,
                                        int sampling_frequency_hz) {
  if (channels < 1 || channels > SLUICE_MAX_SPEAKER_CHANNELS || !sluice_cobalt::IsSupported(sample_type)) {
    return -1;
  }
  return std::max<int>(-1, sluice_ring_sink_get_min_frames(sampling_frequency_hz));
}

} // extern "C"
