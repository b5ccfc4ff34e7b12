/* Tells which frame of a stream a device frame carried.
 *
 * A stream plays in unbroken runs, with silence between them for pauses and underruns. The audio thread marks
 * where each run begins. Silence belongs to no run, so it never enters a position. */
#ifndef SLUICE_CORE_TIMELINE_H
#define SLUICE_CORE_TIMELINE_H

#include <stdatomic.h>
#include <stdint.h>

/* If more runs than this begin within the device's latency, the oldest count as heard a little early. */
#define SLUICE_TIMELINE_MARKS 64

typedef struct sluice_timeline {
  int32_t stream_rate;
  int32_t device_rate;
  /* Written by the audio thread. All accesses are sequentially consistent, so a reader that finds the count
   * unchanged has read no mark that was being overwritten. */
  _Atomic uint64_t mark_count;
  struct {
    _Atomic uint64_t device;
    _Atomic uint64_t stream;
    _Atomic double speed;
  } marks[SLUICE_TIMELINE_MARKS];
} sluice_timeline;

/* Forgets every mark. The audio thread must be kept away. */
void sluice_timeline_init(sluice_timeline *timeline, int32_t stream_rate, int32_t device_rate);

/* Audio thread: a run begins, or changes speed. It must be marked before its frames count as consumed. */
void sluice_timeline_mark(sluice_timeline *timeline, uint64_t device_position, uint64_t stream_position,
                          double speed);

/* Returns: how far the stream had got at `device_position`, given that it has now consumed `consumed`. */
uint64_t sluice_timeline_stream_position(const sluice_timeline *timeline, uint64_t device_position,
                                         uint64_t consumed);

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
