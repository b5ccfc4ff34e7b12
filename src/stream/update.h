/* The part of a stream's work that needs its lock: following the device, and completing transitions. A poller
 * does it in the background, and a request does it at once. */
#ifndef SLUICE_STREAM_UPDATE_H
#define SLUICE_STREAM_UPDATE_H

#include "stream/stream.h"

/* Updates the track, the route and the timestamp. It needs the lock, unless the stream is still being opened.
 * Returns: true, or false with the last error set if the device or the endpoint has failed. */
bool sluice_stream_follow_device(sluice_stream *stream);

/* Takes the lock, follows the device, and completes the current transition if its work is done. With
 * `at_once`, a pause or a stop completes without waiting for its fade or drain. It does nothing on the audio
 * thread. Returns: whether the device can move the stream's frames now. */
bool sluice_stream_update(sluice_stream *stream, bool at_once);

#endif
