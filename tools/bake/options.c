#include "options.h"

#include <getopt.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "message.h"

#define MIN_GAIN_DB (-120)
#define MAX_GAIN_DB 60

/* The flags that take no value. These are not letters, so that an error can tell them from a short flag. */
enum { HELP_FLAG = 256, DITHER_FLAG };

static const char *const FORMAT_NAMES[] = {"u8", "s16", "s24", "s32", "f32", "mulaw", "alaw", NULL};
static const sluice_sample_format FORMATS[] = {SLUICE_SAMPLE_U8,  SLUICE_SAMPLE_S16, SLUICE_SAMPLE_S24,
                                               SLUICE_SAMPLE_S32, SLUICE_SAMPLE_F32, SLUICE_SAMPLE_MULAW,
                                               SLUICE_SAMPLE_ALAW};

static const char USAGE[] =
    "usage: sluice-bake [CHANGES] [in.wav] out.wav\n"
    "       sluice-bake --rate N --channels N --format F [CHANGES] [in.raw] out.wav\n"
    "  With no input file it reads standard input, and - stands for standard input or output\n"
    "  CHANGES are [--to-rate N] [--to-channels N] [--to-format F] [--quality Q] [--speed X]\n"
    "              [--gain DB] [--dither] [--dither-seed N]\n"
    "  F is u8, s16, s24, s32, f32, mulaw or alaw, little-endian and interleaved\n"
    "  Q is fastest, low, medium (the default), high or best\n"
    "  X is 0.25 to 4, and keeps the pitch\n"
    "  DB is -120 to 60 decibels\n"
    "  --dither adds TPDF dither when samples are reduced to s16 or u8\n";

_Noreturn void bake_refuse(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  bake_vprint(format, arguments);
  (void)fputs(USAGE, stderr);
  va_end(arguments);
  exit(2);
}

static int32_t read_count(const char *flag, long low, long high) {
  char *end = NULL;
  long value = strtol(optarg, &end, 10);
  if (end == optarg || *end != '\0' || value < low || value > high) {
    bake_refuse("--%s is \"%s\", not a whole number from %ld to %ld", flag, optarg, low, high);
  }
  return (int32_t)value;
}

static double read_real(const char *flag, double low, double high) {
  char *end = NULL;
  double value = strtod(optarg, &end);
  if (end == optarg || *end != '\0' || !(value >= low && value <= high)) {
    bake_refuse("--%s is \"%s\", not a number from %g to %g", flag, optarg, low, high);
  }
  return value;
}

/* `names` ends with NULL. */
static int read_name(const char *flag, const char *const *names) {
  char list[64] = "";
  for (int index = 0; names[index] != NULL; index++) {
    if (strcmp(optarg, names[index]) == 0) {
      return index;
    }
    const char *joint = index == 0 ? "" : names[index + 1] == NULL ? " or " : ", ";
    (void)snprintf(list + strlen(list), sizeof list - strlen(list), "%s%s", joint, names[index]);
  }
  bake_refuse("--%s is \"%s\", not %s", flag, optarg, list);
}

static void read_flag(bake_options *options, const struct option *flag) {
  static const char *const QUALITIES[] = {"fastest", "low", "medium", "high", "best", NULL};
  sluice_audio_format *side = strncmp(flag->name, "to-", 3) == 0 ? &options->to : &options->from;
  switch (flag->val) {
  case 'r':
    side->sample_rate = read_count(flag->name, SLUICE_MIN_SAMPLE_RATE, SLUICE_MAX_SAMPLE_RATE);
    break;
  case 'c':
    side->channel_count = read_count(flag->name, 1, SLUICE_MAX_CHANNELS);
    break;
  case 'f':
    side->sample_format = FORMATS[read_name(flag->name, FORMAT_NAMES)];
    break;
  case 'q':
    options->quality = (sluice_quality)(SLUICE_QUALITY_FASTEST + read_name(flag->name, QUALITIES));
    break;
  case 's':
    options->speed = read_real(flag->name, SLUICE_MIN_SPEED, SLUICE_MAX_SPEED);
    break;
  case 'g':
    options->gain_db = read_real(flag->name, MIN_GAIN_DB, MAX_GAIN_DB);
    break;
  case DITHER_FLAG:
    options->dither = SLUICE_DITHER_TPDF;
    break;
  case 'd':
    options->dither_seed = (uint32_t)read_count(flag->name, 0, INT32_MAX);
    break;
  default:
    (void)fputs(USAGE, stdout);
    exit(EXIT_SUCCESS);
  }
}

void bake_read_options(bake_options *options, int argc, char **argv) {
  static const struct option FLAGS[] = {{"rate", required_argument, NULL, 'r'},
                                        {"to-rate", required_argument, NULL, 'r'},
                                        {"channels", required_argument, NULL, 'c'},
                                        {"to-channels", required_argument, NULL, 'c'},
                                        {"format", required_argument, NULL, 'f'},
                                        {"to-format", required_argument, NULL, 'f'},
                                        {"quality", required_argument, NULL, 'q'},
                                        {"speed", required_argument, NULL, 's'},
                                        {"gain", required_argument, NULL, 'g'},
                                        {"dither", no_argument, NULL, DITHER_FLAG},
                                        {"dither-seed", required_argument, NULL, 'd'},
                                        {"help", no_argument, NULL, HELP_FLAG},
                                        {0}};
  *options = (bake_options){.quality = SLUICE_QUALITY_MEDIUM, .speed = 1};
  for (int index = 0, found = 0; (found = getopt_long(argc, argv, ":", FLAGS, &index)) != -1;) {
    if (found == '?' && optopt != 0 && optopt < HELP_FLAG) {
      bake_refuse("-%c is not a flag", optopt);
    }
    if (found == ':' || found == '?') {
      bake_refuse("%s %s", argv[optind - 1], found == ':' ? "needs a value" : "is not a flag");
    }
    read_flag(options, &FLAGS[index]);
  }

  int path_count = argc - optind;
  if (path_count < 1 || path_count > 2) {
    bake_refuse("it takes an output file, or an input and an output file, not %d files", path_count);
  }
  options->input_path = path_count == 2 ? argv[optind] : "-";
  options->output_path = argv[argc - 1];
}

void bake_require_raw_format(const bake_options *options, const char *name, bool is_empty) {
  sluice_audio_format from = options->from;
  const char *missing = from.sample_rate == 0     ? "rate"
                        : from.channel_count == 0 ? "channels"
                        : from.sample_format == 0 ? "format"
                                                  : NULL;
  if (missing != NULL) {
    bake_refuse("%s is %s, and for raw audio --%s is missing", name, is_empty ? "empty" : "not a WAV file",
                missing);
  }
}

/* Returns: `format`, with its zeros taken from `rest`. */
static sluice_audio_format fill_in(sluice_audio_format format, sluice_audio_format rest) {
  return sluice_raw_format(format.sample_format ? format.sample_format : rest.sample_format,
                           format.sample_rate ? format.sample_rate : rest.sample_rate,
                           format.channel_count ? format.channel_count : rest.channel_count);
}

void bake_require_same_format(const bake_options *options, const char *name, sluice_audio_format found) {
  sluice_audio_format claimed = fill_in(options->from, found);
  const char *wrong = claimed.sample_rate != found.sample_rate       ? "rate"
                      : claimed.channel_count != found.channel_count ? "channels"
                      : claimed.sample_format != found.sample_format ? "format"
                                                                     : NULL;
  for (int index = 0; wrong != NULL && FORMAT_NAMES[index] != NULL; index++) {
    if (FORMATS[index] == found.sample_format) {
      bake_refuse("%s is a WAV file of %s, %d ch, %d Hz, and --%s says otherwise; leave it out, or convert "
                  "with --to-%s",
                  name, FORMAT_NAMES[index], (int)found.channel_count, (int)found.sample_rate, wrong, wrong);
    }
  }
}

sluice_audio_format bake_output_format(const bake_options *options, sluice_audio_format from) {
  return fill_in(options->to, from);
}
