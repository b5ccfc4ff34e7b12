// Sets of speakers. A mask gives a stream its channel count and its layout. The bits are those of
// sluice/speakers.h.
#ifndef OBOE_CHANNEL_MASK_H
#define OBOE_CHANNEL_MASK_H

#include <cstdint>

namespace oboe {

enum class ChannelMask : uint32_t {
  Unspecified = 0,
  FrontLeft = 1 << 0,
  FrontRight = 1 << 1,
  FrontCenter = 1 << 2,
  LowFrequency = 1 << 3,
  BackLeft = 1 << 4,
  BackRight = 1 << 5,
  FrontLeftOfCenter = 1 << 6,
  FrontRightOfCenter = 1 << 7,
  BackCenter = 1 << 8,
  SideLeft = 1 << 9,
  SideRight = 1 << 10,
  TopCenter = 1 << 11,
  TopFrontLeft = 1 << 12,
  TopFrontCenter = 1 << 13,
  TopFrontRight = 1 << 14,
  TopBackLeft = 1 << 15,
  TopBackCenter = 1 << 16,
  TopBackRight = 1 << 17,
  TopSideLeft = 1 << 18,
  TopSideRight = 1 << 19,
  BottomFrontLeft = 1 << 20,
  BottomFrontCenter = 1 << 21,
  BottomFrontRight = 1 << 22,
  LowFrequency2 = 1 << 23,
  FrontWideLeft = 1 << 24,
  FrontWideRight = 1 << 25,

  Mono = FrontLeft,
  Stereo = FrontLeft | FrontRight,
  FrontBack = FrontCenter | BackCenter,
  Tri = Stereo | FrontCenter,
  TriBack = Stereo | BackCenter,
  Quad = Stereo | BackLeft | BackRight,
  QuadSide = Stereo | SideLeft | SideRight,
  Surround = Tri | BackCenter,
  Penta = Quad | FrontCenter,
  CM2Point1 = Stereo | LowFrequency,
  CM3Point1 = Tri | LowFrequency,
  CM5Point1 = Penta | LowFrequency,
  CM5Point1Side = CM3Point1 | SideLeft | SideRight,
  CM6Point1 = CM5Point1 | BackCenter,
  CM7Point1 = CM5Point1 | SideLeft | SideRight,
  CM2Point0Point2 = Stereo | TopSideLeft | TopSideRight,
  CM2Point1Point2 = CM2Point0Point2 | LowFrequency,
  CM3Point0Point2 = CM2Point0Point2 | FrontCenter,
  CM3Point1Point2 = CM3Point0Point2 | LowFrequency,
  CM5Point1Point2 = CM5Point1 | TopSideLeft | TopSideRight,
  CM5Point1Point4 = CM5Point1 | TopFrontLeft | TopFrontRight | TopBackLeft | TopBackRight,
  CM7Point1Point2 = CM7Point1 | CM5Point1Point2,
  CM7Point1Point4 = CM7Point1 | CM5Point1Point4,
  CM9Point1Point4 = CM7Point1Point4 | FrontWideLeft | FrontWideRight,
  CM9Point1Point6 = CM9Point1Point4 | TopSideLeft | TopSideRight,
};

inline int getChannelCountFromChannelMask(ChannelMask channelMask) {
  return __builtin_popcount(static_cast<uint32_t>(channelMask));
}

} // namespace oboe

#endif
