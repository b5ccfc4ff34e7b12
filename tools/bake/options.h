/* The command line of sluice-bake. */
#ifndef TOOLS_BAKE_OPTIONS_H
#define TOOLS_BAKE_OPTIONS_H

#include <sluice/filter.h>

typedef struct bake_options {
  sluice_audio_format from; /* In these two, a field is 0 if its flag was not given. */
  sluice_audio_format to;
  sluice_quality quality;
  double speed;
  double gain_db;
  sluice_dither dither;
  uint32_t dither_seed;
  const char *input_path; /* Either may be "-". */
  const char *output_path;
} bake_options;

/* It ends the program after --help, and with a message after a bad argument. */
void bake_read_options(bake_options *options, int argc, char **argv);

/* Ends the program with a message, the usage and the status of a bad argument. */
__attribute__((format(printf, 1, 2))) _Noreturn void bake_refuse(const char *format, ...);

/* Each refuses the flags unless they suit the input `name`. Raw audio needs all three of its flags. A WAV
 * file needs none, and those that are given must be true of it. */
void bake_require_raw_format(const bake_options *options, const char *name, bool is_empty);
void bake_require_same_format(const bake_options *options, const char *name, sluice_audio_format found);

/* Returns: the output's format, for an input in `from`. */
sluice_audio_format bake_output_format(const bake_options *options, sluice_audio_format from);

#endif
