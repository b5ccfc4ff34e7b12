// The names of the enumerators. Programs include oboe/Utilities.h for these.
#ifndef OBOE_NAMES_H
#define OBOE_NAMES_H

#include "oboe/Definitions.h"

namespace oboe {

// Gives the name of an enumerator, or describes an AudioStream *.
template <typename FromType> const char *convertToText(FromType input);

#define OBOE_NAME(name)                                                                                      \
  case decltype(input)::name:                                                                                \
    return #name

template <> inline const char *convertToText(Result input) {
  switch (input) {
    OBOE_NAME(OK);
    OBOE_NAME(ErrorDisconnected);
    OBOE_NAME(ErrorIllegalArgument);
    OBOE_NAME(ErrorInternal);
    OBOE_NAME(ErrorInvalidState);
    OBOE_NAME(ErrorInvalidHandle);
    OBOE_NAME(ErrorUnimplemented);
    OBOE_NAME(ErrorUnavailable);
    OBOE_NAME(ErrorNoFreeHandles);
    OBOE_NAME(ErrorNoMemory);
    OBOE_NAME(ErrorNull);
    OBOE_NAME(ErrorTimeout);
    OBOE_NAME(ErrorWouldBlock);
    OBOE_NAME(ErrorInvalidFormat);
    OBOE_NAME(ErrorOutOfRange);
    OBOE_NAME(ErrorNoService);
    OBOE_NAME(ErrorInvalidRate);
    OBOE_NAME(ErrorClosed);
  default:
    return "Unrecognized result";
  }
}

template <> inline const char *convertToText(StreamState input) {
  switch (input) {
    OBOE_NAME(Uninitialized);
    OBOE_NAME(Unknown);
    OBOE_NAME(Open);
    OBOE_NAME(Starting);
    OBOE_NAME(Started);
    OBOE_NAME(Pausing);
    OBOE_NAME(Paused);
    OBOE_NAME(Flushing);
    OBOE_NAME(Flushed);
    OBOE_NAME(Stopping);
    OBOE_NAME(Stopped);
    OBOE_NAME(Closing);
    OBOE_NAME(Closed);
    OBOE_NAME(Disconnected);
  default:
    return "Unrecognized stream state";
  }
}

template <> inline const char *convertToText(Direction input) {
  switch (input) {
    OBOE_NAME(Output);
    OBOE_NAME(Input);
  default:
    return "Unrecognized direction";
  }
}

template <> inline const char *convertToText(AudioFormat input) {
  switch (input) {
    OBOE_NAME(Invalid);
    OBOE_NAME(Unspecified);
    OBOE_NAME(I16);
    OBOE_NAME(Float);
    OBOE_NAME(I24);
    OBOE_NAME(I32);
    OBOE_NAME(IEC61937);
    OBOE_NAME(MP3);
    OBOE_NAME(AAC_LC);
    OBOE_NAME(AAC_HE_V1);
    OBOE_NAME(AAC_HE_V2);
    OBOE_NAME(AAC_ELD);
    OBOE_NAME(AAC_XHE);
    OBOE_NAME(OPUS);
  default:
    return "Unrecognized audio format";
  }
}

template <> inline const char *convertToText(DataCallbackResult input) {
  switch (input) {
    OBOE_NAME(Continue);
    OBOE_NAME(Stop);
  default:
    return "Unrecognized data callback result";
  }
}

template <> inline const char *convertToText(SharingMode input) {
  switch (input) {
    OBOE_NAME(Exclusive);
    OBOE_NAME(Shared);
  default:
    return "Unrecognized sharing mode";
  }
}

template <> inline const char *convertToText(PerformanceMode input) {
  switch (input) {
    OBOE_NAME(None);
    OBOE_NAME(PowerSaving);
    OBOE_NAME(LowLatency);
    OBOE_NAME(PowerSavingOffloaded);
  default:
    return "Unrecognized performance mode";
  }
}

template <> inline const char *convertToText(AudioApi input) {
  switch (input) {
    OBOE_NAME(Unspecified);
    OBOE_NAME(OpenSLES);
    OBOE_NAME(AAudio);
  default:
    return "Unrecognized audio API";
  }
}

template <> inline const char *convertToText(SampleRateConversionQuality input) {
  switch (input) {
    OBOE_NAME(None);
    OBOE_NAME(Fastest);
    OBOE_NAME(Low);
    OBOE_NAME(Medium);
    OBOE_NAME(High);
    OBOE_NAME(Best);
  default:
    return "Unrecognized sample rate conversion quality";
  }
}

template <> inline const char *convertToText(Usage input) {
  switch (input) {
    OBOE_NAME(Media);
    OBOE_NAME(VoiceCommunication);
    OBOE_NAME(VoiceCommunicationSignalling);
    OBOE_NAME(Alarm);
    OBOE_NAME(Notification);
    OBOE_NAME(NotificationRingtone);
    OBOE_NAME(NotificationEvent);
    OBOE_NAME(AssistanceAccessibility);
    OBOE_NAME(AssistanceNavigationGuidance);
    OBOE_NAME(AssistanceSonification);
    OBOE_NAME(Game);
    OBOE_NAME(Assistant);
  default:
    return "Unrecognized usage";
  }
}

template <> inline const char *convertToText(ContentType input) {
  switch (input) {
    OBOE_NAME(Speech);
    OBOE_NAME(Music);
    OBOE_NAME(Movie);
    OBOE_NAME(Sonification);
  default:
    return "Unrecognized content type";
  }
}

template <> inline const char *convertToText(InputPreset input) {
  switch (input) {
    OBOE_NAME(Generic);
    OBOE_NAME(Camcorder);
    OBOE_NAME(VoiceRecognition);
    OBOE_NAME(VoiceCommunication);
    OBOE_NAME(Unprocessed);
    OBOE_NAME(VoicePerformance);
  default:
    return "Unrecognized input preset";
  }
}

template <> inline const char *convertToText(SessionId input) {
  switch (input) {
    OBOE_NAME(None);
    OBOE_NAME(Allocate);
  default:
    return "Unrecognized session id";
  }
}

template <> inline const char *convertToText(ChannelCount input) {
  switch (input) {
    OBOE_NAME(Unspecified);
    OBOE_NAME(Mono);
    OBOE_NAME(Stereo);
  default:
    return "Unrecognized channel count";
  }
}

template <> inline const char *convertToText(FallbackMode input) {
  switch (input) {
    OBOE_NAME(Default);
    OBOE_NAME(Mute);
    OBOE_NAME(Fail);
  default:
    return "Unrecognized fallback mode";
  }
}

template <> inline const char *convertToText(StretchMode input) {
  switch (input) {
    OBOE_NAME(Default);
    OBOE_NAME(Voice);
  default:
    return "Unrecognized stretch mode";
  }
}

#undef OBOE_NAME

} // namespace oboe

#endif
