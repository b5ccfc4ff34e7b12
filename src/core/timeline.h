/* The position history of a voice: a piecewise linear map between device positions and stream positions.
 * The track uses it to tell what is being heard now, and when a frame will be. A stream position is a ring
 * position, as voice.h defines it.
 *
 * A stream plays in runs of consecutive frames, with silence between them for pauses and underruns. The audio
 * thread adds a mark where a run begins or changes speed. From a mark on, the stream position rises at that
 * speed until it reaches that of the next mark. So it stands still during silence. */
#ifndef SLUICE_CORE_TIMELINE_H
#define SLUICE_CORE_TIMELINE_H

#include <stdatomic.h>
#include <stdint.h>

/* If more marks than this are made within the device's latency, the reported position runs ahead of the
 * sound. A live voice makes two a second. */
#define SLUICE_TIMELINE_MARKS 64

typedef struct sluice_timeline {
  int32_t stream_rate;
  int32_t device_rate;
  /* A ring of marks, written by the audio thread. The count also serves as a seqlock, so the writer never
   * waits: readers leave out the
   * slot that is written next, and start again if the count has changed. All accesses are sequentially
   * consistent. */
  _Atomic uint64_t mark_count;
  struct {
    _Atomic uint64_t device;
    _Atomic uint64_t stream;
    _Atomic double speed;
  } marks[SLUICE_TIMELINE_MARKS];
} sluice_timeline;

/* Forgets every mark. No other thread may be using the timeline. */
void sluice_timeline_init(sluice_timeline *timeline, int32_t stream_rate, int32_t device_rate);

/* Audio thread: a run begins, or changes speed. Mark it before the voice's `played` passes its start. */
void sluice_timeline_mark(sluice_timeline *timeline, uint64_t device_position, uint64_t stream_position,
                          double speed);

/* Returns: how far the stream had got at `device_position`, which is never beyond `played`, the voice's
 * position now. */
uint64_t sluice_timeline_stream_position(const sluice_timeline *timeline, uint64_t device_position,
                                         uint64_t played);

/* Returns: the device position that carries `stream_position`, supposing that the latest run goes on; or
 * `fallback` if that frame lies before every run that it remembers. */
uint64_t sluice_timeline_device_position(const sluice_timeline *timeline, uint64_t stream_position,
                                         uint64_t fallback);

/* A mark in a form that JavaScript can read. At device position d, until the next mark, the stream is at
 * `stream + (d - device) * slope`. */
typedef struct sluice_timeline_line {
  double device;
  double stream;
  double slope;
} sluice_timeline_line;

/* Audio thread: copies the marks, newest first, for a reader that cannot see this memory. `lines` needs room
 * for SLUICE_TIMELINE_MARKS. Returns: how many it copied. */
int32_t sluice_timeline_export(const sluice_timeline *timeline, sluice_timeline_line *lines);

#endif
