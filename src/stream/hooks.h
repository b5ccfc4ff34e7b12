/* What a stream does on the audio thread, where the mixer calls it through the voice's hooks. */
#ifndef SLUICE_STREAM_HOOKS_H
#define SLUICE_STREAM_HOOKS_H

#include "stream/stream.h"

sluice_voice_hooks sluice_stream_voice_hooks(sluice_stream *stream);

#endif
