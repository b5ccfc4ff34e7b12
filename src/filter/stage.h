/* A stage is the common base of Sluice's own filters. It implements every rule of the filter contract, so
 * that each kind of stage only has to produce frames. */
#ifndef SLUICE_FILTER_STAGE_H
#define SLUICE_FILTER_STAGE_H

#include "dsp/planes.h"
#include "filter/contract.h"
#include "filter/times.h"

#define STAGE_FRAMES 1024 /* The most frames in an output chunk. */

typedef struct sluice_stage sluice_stage;

/* The input position of a stage's next output frame, and the input frames per output frame. */
typedef struct sluice_progress {
  double position;
  double step;
} sluice_progress;

/* All but the name and produce() are optional. */
typedef struct sluice_stage_kind {
  const char *name;
  size_t size; /* The size of the kind's struct, whose first member is the stage. */
  bool takes_raw;
  /* Any thread. Returns: the format whose channels the stage mixes its input to. */
  sluice_audio_format (*mixes_to)(const sluice_stage *stage);
  /* Prepares for `stage->input`, and edits `stage->output`, which starts as a copy of it.
   * Returns: false if memory ran out. */
  bool (*configure)(sluice_stage *stage);
  void (*release)(sluice_stage *stage); /* Undoes configure(), also a failed one. */
  void (*reset)(sluice_stage *stage);
  /* Points `chunk` at up to `most` frames. Returns: how many. Fewer mean that it has no more for now. */
  int32_t (*produce)(sluice_stage *stage, sluice_chunk *chunk, int32_t most);
  sluice_progress (*progress)(const sluice_stage *stage); /* By default, one output for each frame taken. */
} sluice_stage_kind;

struct sluice_stage {
  sluice_filter filter;
  const sluice_stage_kind *kind;
  sluice_shared_format shared_input;
  sluice_shared_format shared_output;
  _Atomic bool is_full;

  /* Only the working thread uses the rest. */
  sluice_audio_format input;
  sluice_audio_format output;
  sluice_chunk rest;    /* What is left of the latest chunk. */
  int64_t units_given;  /* The bytes or frames received since the stream began. */
  int64_t frames_taken; /* The input frames used since the stream began. */
  sluice_times times;
  float *memory; /* Two sets of planes, each for the wider of the two formats. */
};

/* Returns: a zeroed struct of the kind's size, or NULL with the last error set. */
void *sluice_stage_create(const sluice_stage_kind *kind);

/* Returns: the stage, or NULL with the last error set if `filter` is not of that kind. */
void *sluice_stage_of(sluice_filter *filter, const sluice_stage_kind *kind);

/* The stage's two sets of planes, for the input's channels and for the output's. */
sluice_planes sluice_stage_scratch(const sluice_stage *stage);
sluice_planes sluice_stage_result(const sluice_stage *stage);

/* Each takes up to `most` frames of linear input, and returns how many. The first copies them, without any
 * NaN. The second points `chunk` at them, and so is the produce() of a stage that has nothing to do. */
int32_t sluice_stage_take(sluice_stage *stage, sluice_planes to, int32_t most);
int32_t sluice_stage_pass(sluice_stage *stage, sluice_chunk *chunk, int32_t most);

void sluice_chunk_point_at(sluice_chunk *chunk, sluice_planes planes);

/* Whether all the input there will be has been taken. */
static inline bool stage_has_ended(const sluice_stage *stage) {
  return stage->rest.end_of_stream && stage->rest.size == 0;
}

#endif
