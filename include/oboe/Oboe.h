// Oboe's API, over Sluice's streams. docs/oboe.md lists the differences.
#ifndef OBOE_OBOE_H
#define OBOE_OBOE_H

#include <time.h>
#include <unistd.h>

#include "oboe/AudioClock.h"
#include "oboe/AudioStream.h"
#include "oboe/AudioStreamBase.h"
#include "oboe/AudioStreamBuilder.h"
#include "oboe/AudioStreamCallback.h"
#include "oboe/Definitions.h"
#include "oboe/FifoBuffer.h"
#include "oboe/FullDuplexStream.h"
#include "oboe/LatencyTuner.h"
#include "oboe/OboeExtensions.h"
#include "oboe/ResultWithValue.h"
#include "oboe/StabilizedCallback.h"
#include "oboe/Utilities.h"
#include "oboe/Version.h"

#endif
