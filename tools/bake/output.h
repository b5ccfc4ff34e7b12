/* The output file. One that exists is replaced only by a whole, new file that has audio in it, which is
 * written beside it first. A function that fails has printed why. */
#ifndef TOOLS_BAKE_OUTPUT_H
#define TOOLS_BAKE_OUTPUT_H

#include <stdbool.h>
#include <sys/stat.h>

typedef struct bake_output {
  const char *name;
  int file;
  char *replaced_path; /* With links resolved. NULL if the output is written in place. */
} bake_output;

/* `path` is "-" for standard output. It refuses the file that `input` describes. */
bool bake_output_open(bake_output *output, const char *path, const struct stat *input);

/* Closes one that was opened, and puts the new file in place or removes it.
 * Returns: whether the run has succeeded after all. */
bool bake_output_close(bake_output *output, bool has_succeeded, bool is_empty);

#endif
