#include "options.h"

#include <getopt.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char USAGE[] =
    "usage: sluice-bake --rate N --channels N --format F [--to-rate N] [--to-channels N] [--to-format F]\n"
    "                   [--quality Q] [--speed X] out.wav < in.raw\n"
    "  F is u8, s16, s24, s32 or f32, little-endian and interleaved\n"
    "  Q is fastest, low, medium (the default), high or best\n"
    "  X is 0.25 to 4, and keeps the pitch\n";

__attribute__((format(printf, 1, 2))) static _Noreturn void refuse(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)fputs("sluice-bake: ", stderr);
  (void)vfprintf(stderr, format, arguments);
  (void)fprintf(stderr, "\n%s", USAGE);
  va_end(arguments);
  exit(2);
}

static int32_t read_count(const char *flag, long low, long high) {
  char *end = NULL;
  long value = strtol(optarg, &end, 10);
  if (*end != '\0' || value < low || value > high) {
    refuse("--%s is \"%s\", not a whole number from %ld to %ld", flag, optarg, low, high);
  }
  return (int32_t)value;
}

static double read_speed(void) {
  char *end = NULL;
  double value = strtod(optarg, &end);
  if (*end != '\0' || !(value >= SLUICE_MIN_SPEED && value <= SLUICE_MAX_SPEED)) {
    refuse("--speed is \"%s\", not a number from %g to %g", optarg, SLUICE_MIN_SPEED, SLUICE_MAX_SPEED);
  }
  return value;
}

static int read_name(const char *flag, const char *const names[5]) {
  for (int index = 0; index < 5; index++) {
    if (strcmp(optarg, names[index]) == 0) {
      return index;
    }
  }
  refuse("--%s is \"%s\", not %s, %s, %s, %s or %s", flag, optarg, names[0], names[1], names[2], names[3],
         names[4]);
}

static void read_flag(bake_options *options, const struct option *flag) {
  static const char *const QUALITIES[] = {"fastest", "low", "medium", "high", "best"};
  static const char *const FORMAT_NAMES[] = {"u8", "s16", "s24", "s32", "f32"};
  static const sluice_sample_format FORMATS[] = {SLUICE_SAMPLE_U8, SLUICE_SAMPLE_S16, SLUICE_SAMPLE_S24,
                                                 SLUICE_SAMPLE_S32, SLUICE_SAMPLE_F32};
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
    options->speed = read_speed();
    break;
  default:
    (void)fputs(USAGE, stdout);
    exit(EXIT_SUCCESS);
  }
}

void bake_read_options(bake_options *options, int argc, char **argv) {
  static const struct option FLAGS[] = {
      {"rate", required_argument, NULL, 'r'},     {"to-rate", required_argument, NULL, 'r'},
      {"channels", required_argument, NULL, 'c'}, {"to-channels", required_argument, NULL, 'c'},
      {"format", required_argument, NULL, 'f'},   {"to-format", required_argument, NULL, 'f'},
      {"quality", required_argument, NULL, 'q'},  {"speed", required_argument, NULL, 's'},
      {"help", no_argument, NULL, 'h'},           {0}};
  *options = (bake_options){.quality = SLUICE_QUALITY_MEDIUM, .speed = 1};
  for (int index = 0, found = 0; (found = getopt_long(argc, argv, ":", FLAGS, &index)) != -1;) {
    if (found == '?' && optopt != 0 && strncmp(argv[optind - 1], "--help", 6) != 0) {
      refuse("-%c is not a flag", optopt);
    }
    if (found == ':' || found == '?') {
      refuse("%s %s", argv[optind - 1], found == ':' ? "needs a value" : "is not a flag");
    }
    read_flag(options, &FLAGS[index]);
  }

  sluice_audio_format from = options->from;
  if (from.sample_rate == 0 || from.channel_count == 0 || from.sample_format == 0) {
    refuse("--%s is missing", from.sample_rate == 0     ? "rate"
                              : from.channel_count == 0 ? "channels"
                                                        : "format");
  }
  if (argc - optind != 1) {
    refuse("it takes one output file, not %d", argc - optind);
  }
  options->path = argv[optind];
  sluice_audio_format *to = &options->to;
  *to = sluice_raw_format(to->sample_format ? to->sample_format : from.sample_format,
                          to->sample_rate ? to->sample_rate : from.sample_rate,
                          to->channel_count ? to->channel_count : from.channel_count);
}
