/* Turns a position in a stream into the time that its chunks gave to that frame. One thread writes, and any
 * may read, with no lock. Frames are counted as in sluice_stream_get_frames_written(). */
#ifndef SLUICE_FILTER_MEDIA_CLOCK_H
#define SLUICE_FILTER_MEDIA_CLOCK_H

#include <stdint.h>

typedef struct sluice_media_clock sluice_media_clock;

/* `buffer_frames` is the stream's capacity.
 * Returns: a clock whose frame 0 has the time 0, for free() to release; or NULL if memory ran out. */
sluice_media_clock *sluice_media_clock_create(int32_t sample_rate, int32_t buffer_frames);

/* The writer calls these for each chunk, whose first frame is `frame`: set() if the chunk has a time, and
 * then publish() in any case. `heard` is the frame that is being heard. */
void sluice_media_clock_set(sluice_media_clock *clock, int64_t frame, double seconds);
void sluice_media_clock_publish(sluice_media_clock *clock, int64_t frame, int64_t heard);

/* Returns: the time of frame `heard`, in seconds. */
double sluice_media_clock_read(const sluice_media_clock *clock, int64_t heard);

#endif
