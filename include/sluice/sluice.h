/* The whole C API of Sluice. */
#ifndef SLUICE_SLUICE_H
#define SLUICE_SLUICE_H

#include "sluice/adapters.h"
#include "sluice/device.h"
#include "sluice/duplex.h"
#include "sluice/engine.h"
#include "sluice/fifo.h"
#include "sluice/filter.h"
#include "sluice/filter_check.h"
#include "sluice/filters.h"
#include "sluice/format.h"
#include "sluice/latency_tuner.h"
#include "sluice/null_device.h"
#include "sluice/result.h"
#include "sluice/ring_sink.h"
#include "sluice/speakers.h"
#include "sluice/starboard.h"
#include "sluice/stream.h"
#include "sluice/stream_config.h"
#include "sluice/streamer.h"

#endif
