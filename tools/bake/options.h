/* The command line of sluice-bake. */
#ifndef TOOLS_BAKE_OPTIONS_H
#define TOOLS_BAKE_OPTIONS_H

#include <sluice/filter.h>

typedef struct bake_options {
  sluice_audio_format from;
  sluice_audio_format to;
  sluice_quality quality;
  double speed;
  const char *path;
} bake_options;

/* It ends the program after --help, and with a message after a bad argument. */
void bake_read_options(bake_options *options, int argc, char **argv);

#endif
