// Oboe's enums and constants. Where the C API has one of these, it has the same number.
#ifndef OBOE_DEFINITIONS_H
#define OBOE_DEFINITIONS_H

#include <atomic>
#include <cstdint>
#include <type_traits>

#include "oboe/AndroidApiLevels.h"
#include "oboe/ChannelMask.h"

namespace oboe {

constexpr int32_t kUnspecified = 0;

constexpr int64_t kNanosPerMicrosecond = 1000;
constexpr int64_t kNanosPerMillisecond = 1000 * kNanosPerMicrosecond;
constexpr int64_t kMillisPerSecond = 1000;
constexpr int64_t kNanosPerSecond = kMillisPerSecond * kNanosPerMillisecond;

enum class Result : int32_t {
  OK = 0,
  ErrorBase = -900,
  ErrorDisconnected = -899,
  ErrorIllegalArgument = -898,
  ErrorInternal = -896,
  ErrorInvalidState = -895,
  ErrorInvalidHandle = -892,
  ErrorUnimplemented = -890,
  ErrorUnavailable = -889,
  ErrorNoFreeHandles = -888,
  ErrorNoMemory = -887,
  ErrorNull = -886,
  ErrorTimeout = -885,
  ErrorWouldBlock = -884,
  ErrorInvalidFormat = -883,
  ErrorOutOfRange = -882,
  ErrorNoService = -881,
  ErrorInvalidRate = -880,
  Reserved1 = -879,
  Reserved2 = -878,
  Reserved3 = -877,
  Reserved4 = -876,
  Reserved5 = -875,
  Reserved6 = -874,
  Reserved7 = -873,
  Reserved8 = -872,
  Reserved9 = -871,
  Reserved10 = -870,
  ErrorClosed = -869
};

enum class StreamState : int32_t {
  Uninitialized = 0,
  Unknown = 1,
  Open = 2,
  Starting = 3,
  Started = 4,
  Pausing = 5,
  Paused = 6,
  Flushing = 7,
  Flushed = 8,
  Stopping = 9,
  Stopped = 10,
  Closing = 11,
  Closed = 12,
  Disconnected = 13
};

enum class Direction : int32_t { Output = 0, Input = 1 };

enum class AudioFormat : int32_t {
  Invalid = -1,
  Unspecified = 0,
  I16 = 1,
  Float = 2,
  I24 = 3,
  I32 = 4,
  IEC61937 = 5,
  MP3 = 6,
  AAC_LC = 7,
  AAC_HE_V1 = 8,
  AAC_HE_V2 = 9,
  AAC_ELD = 10,
  AAC_XHE = 11,
  OPUS = 12
};

enum class DataCallbackResult : int32_t { Continue = 0, Stop = 1 };

enum class SharingMode : int32_t { Exclusive = 0, Shared = 1 };

enum class PerformanceMode : int32_t {
  None = 10,
  PowerSaving = 11,
  LowLatency = 12,
  PowerSavingOffloaded = 13
};

enum class AudioApi : int32_t { Unspecified = 0, OpenSLES = 1, AAudio = 2 };

enum class SampleRateConversionQuality : int32_t {
  None = 0,
  Fastest = 1,
  Low = 2,
  Medium = 3,
  High = 4,
  Best = 5
};

enum class Usage : int32_t {
  Media = 1,
  VoiceCommunication = 2,
  VoiceCommunicationSignalling = 3,
  Alarm = 4,
  Notification = 5,
  NotificationRingtone = 6,
  NotificationEvent = 10,
  AssistanceAccessibility = 11,
  AssistanceNavigationGuidance = 12,
  AssistanceSonification = 13,
  Game = 14,
  Assistant = 16
};

// These four are unscoped, because programs write oboe::Unspecified and pass ChannelCount::Stereo as an int.
enum ContentType : int32_t { Speech = 1, Music = 2, Movie = 3, Sonification = 4 };

enum InputPreset : int32_t {
  Generic = 1,
  Camcorder = 5,
  VoiceRecognition = 6,
  VoiceCommunication = 7,
  Unprocessed = 9,
  VoicePerformance = 10
};

enum SessionId : int32_t { None = -1, Allocate = 0 };

enum ChannelCount : int32_t { Unspecified = 0, Mono = 1, Stereo = 2 };

enum class SpatializationBehavior : int32_t { Unspecified = 0, Auto = 1, Never = 2 };

enum class PrivacySensitiveMode : int32_t { Unspecified = 0, Disabled = 1, Enabled = 2 };

enum class AllowedCapturePolicy : int32_t { Unspecified = 0, All = 1, System = 2, None = 3 };

enum class MMapPolicy : int32_t { Unspecified = 0, Never = 1, Auto = 2, Always = 3 };

enum class FlushFromAccuracy : int32_t { Undefined = 0, Accurate = 1 };

enum class FallbackMode : int32_t { Default = 0, Mute = 1, Fail = 2 };

enum class StretchMode : int32_t { Default = 0, Voice = 1 };

enum class DeviceType : int32_t {
  BuiltinEarpiece = 1,
  BuiltinSpeaker = 2,
  WiredHeadset = 3,
  WiredHeadphones = 4,
  LineAnalog = 5,
  LineDigital = 6,
  BluetoothSco = 7,
  BluetoothA2dp = 8,
  Hdmi = 9,
  HdmiArc = 10,
  UsbDevice = 11,
  UsbAccessory = 12,
  Dock = 13,
  FM = 14,
  BuiltinMic = 15,
  FMTuner = 16,
  TVTuner = 17,
  Telephony = 18,
  AuxLine = 19,
  IP = 20,
  Bus = 21,
  UsbHeadset = 22,
  HearingAid = 23,
  BuiltinSpeakerSafe = 24,
  RemoteSubmix = 25,
  BleHeadset = 26,
  BleSpeaker = 27,
  HdmiEarc = 29,
  BleBroadcast = 30,
  DockAnalog = 31,
  // Other spellings, which only Sluice has.
  HDMI = Hdmi,
  HDMIArc = HdmiArc,
  HDMIEarc = HdmiEarc
};

struct FrameTimestamp {
  int64_t position;
  int64_t timestamp; // In nanoseconds.
};

struct PlaybackParameters {
  FallbackMode fallbackMode;
  StretchMode stretchMode;
  float pitch;
  float speed;
};

// Meant for OpenSL ES. Sluice asks the device instead, as AAudio does, and ignores these.
class DefaultStreamValues {
public:
  static inline int32_t SampleRate = 48000;
  static inline int32_t FramesPerBurst = 192;
  static inline int32_t ChannelCount = 2;
};

// Streams that are opened without workarounds show the state Starting.
class OboeGlobals {
public:
  static bool areWorkaroundsEnabled() { return mWorkaroundsEnabled; }
  static void setWorkaroundsEnabled(bool enabled) { mWorkaroundsEnabled = enabled; }

private:
  static inline std::atomic<bool> mWorkaroundsEnabled{true};
};

} // namespace oboe

#endif
