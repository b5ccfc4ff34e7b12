#include "stream/grant.h"

#include <stdatomic.h>

#include "base/arith.h"
#include "base/error.h"
#include "base/system.h"
#include "core/engine.h"

#define MAX_BUFFER_BYTES (1 << 28)
#define LEAST_AHEAD_MS 8 /* It covers the time that a poller takes to respond. */
/* Programs that are written for low latency expect short callbacks, even where a burst is long. */
#define LONGEST_LOW_LATENCY_CALLBACK_MS 20

/* The limits of prebuffer_ms and live_delay_ms, and the capacity of a stream that uses either. */
#define MAX_PREBUFFER_MS 600000
#define MIN_LIVE_DELAY_MS 10
#define BUFFERING_CAPACITY_MS 2000 /* The default. */
#define BUFFERING_HEADROOM_MS 100  /* The least, beyond twice the delay. */

static const sluice_choice MODES[] = {{SLUICE_PERFORMANCE_NONE, "none"},
                                      {SLUICE_PERFORMANCE_POWER_SAVING, "power saving"},
                                      {SLUICE_PERFORMANCE_LOW_LATENCY, "low latency"},
                                      {0}};

static const sluice_choice SHARING_MODES[] = {
    {SLUICE_SHARING_EXCLUSIVE, "exclusive"}, {SLUICE_SHARING_SHARED, "shared"}, {0}};

static const sluice_choice USAGES[] = {{SLUICE_USAGE_MEDIA, "media"},
                                       {SLUICE_USAGE_VOICE_COMMUNICATION, "voice"},
                                       {SLUICE_USAGE_VOICE_COMMUNICATION_SIGNALLING, "signalling"},
                                       {SLUICE_USAGE_ALARM, "alarm"},
                                       {SLUICE_USAGE_NOTIFICATION, "notification"},
                                       {SLUICE_USAGE_NOTIFICATION_RINGTONE, "ringtone"},
                                       {SLUICE_USAGE_NOTIFICATION_EVENT, "event"},
                                       {SLUICE_USAGE_ASSISTANCE_ACCESSIBILITY, "accessibility"},
                                       {SLUICE_USAGE_ASSISTANCE_NAVIGATION_GUIDANCE, "navigation"},
                                       {SLUICE_USAGE_ASSISTANCE_SONIFICATION, "sonification"},
                                       {SLUICE_USAGE_GAME, "game"},
                                       {SLUICE_USAGE_ASSISTANT, "assistant"},
                                       {0}};

static const sluice_choice CONTENT_TYPES[] = {{SLUICE_CONTENT_SPEECH, "speech"},
                                              {SLUICE_CONTENT_MUSIC, "music"},
                                              {SLUICE_CONTENT_MOVIE, "movie"},
                                              {SLUICE_CONTENT_SONIFICATION, "sonification"},
                                              {0}};

static const sluice_choice PRESETS[] = {{SLUICE_PRESET_GENERIC, "generic"},
                                        {SLUICE_PRESET_CAMCORDER, "camcorder"},
                                        {SLUICE_PRESET_VOICE_RECOGNITION, "voice recognition"},
                                        {SLUICE_PRESET_VOICE_COMMUNICATION, "voice communication"},
                                        {SLUICE_PRESET_UNPROCESSED, "unprocessed"},
                                        {SLUICE_PRESET_VOICE_PERFORMANCE, "voice performance"},
                                        {0}};

static const sluice_choice SWITCHES[] = {
    {SLUICE_BY_PRESET, "by preset"}, {SLUICE_OFF, "off"}, {SLUICE_ON, "on"}, {0}};

/* What each preset turns on. */
static const struct {
  bool echo_cancellation;
  bool noise_suppression;
  bool gain_control;
} PROCESSING[SLUICE_PRESET_VOICE_PERFORMANCE + 1] = {
    [SLUICE_PRESET_GENERIC] = {false, true, true},
    [SLUICE_PRESET_CAMCORDER] = {false, false, true},
    [SLUICE_PRESET_VOICE_COMMUNICATION] = {true, true, true},
};

/* The default capacity is the larger of these two. */
typedef struct capacity_rule {
  int32_t bursts;
  int32_t milliseconds;
} capacity_rule;

static capacity_rule default_capacity(const sluice_stream_config *config) {
  if (config->direction == SLUICE_INPUT || config->performance_mode == SLUICE_PERFORMANCE_POWER_SAVING ||
      config->engine->bakes) {
    return (capacity_rule){16, 500};
  }
  return config->performance_mode == SLUICE_PERFORMANCE_LOW_LATENCY ? (capacity_rule){16, 100}
                                                                    : (capacity_rule){4, 100};
}

void sluice_stream_config_init(sluice_stream_config *config) {
  if (config != NULL) {
    *config = (sluice_stream_config){.quality = SLUICE_QUALITY_MEDIUM,
                                     .performance_mode = SLUICE_PERFORMANCE_NONE,
                                     .input_preset = SLUICE_PRESET_VOICE_RECOGNITION,
                                     .sharing_mode = SLUICE_SHARING_SHARED,
                                     .usage = SLUICE_USAGE_MEDIA,
                                     .content_type = SLUICE_CONTENT_MUSIC,
                                     .session_id = SLUICE_SESSION_NONE};
  }
}

static int32_t or_default(int32_t asked, int32_t choice) {
  return asked == SLUICE_UNSPECIFIED ? choice : asked;
}

static void fill_defaults(sluice_stream_config *config, int32_t device_rate) {
  sluice_stream_config usual;
  sluice_stream_config_init(&usual);
  config->sample_rate = or_default(config->sample_rate, device_rate);
  config->channel_count = or_default(
      config->channel_count, config->speaker_mask != 0 ? __builtin_popcount(config->speaker_mask) : 2);
  config->format = config->format ? config->format : SLUICE_SAMPLE_F32;
  config->quality = config->quality ? config->quality : usual.quality;
  config->input_preset = config->input_preset ? config->input_preset : usual.input_preset;
  config->usage = config->usage ? config->usage : usual.usage;
  config->content_type = config->content_type ? config->content_type : usual.content_type;
}

static bool check_choice(const char *name, unsigned value, const sluice_choice *choices) {
  return sluice_check_choice(SLUICE_ERROR_ILLEGAL_ARGUMENT, name, (int32_t)value, choices);
}

static bool check_values(const sluice_stream_config *config) {
  return sluice_check_direction(config->direction) && sluice_check_sample_format(config->format) &&
         sluice_check_sample_rate(config->sample_rate) &&
         sluice_check_channel_count(config->channel_count, SLUICE_MAX_CHANNELS) &&
         sluice_check_speaker_mask(SLUICE_ERROR_ILLEGAL_ARGUMENT, config->speaker_mask, config->channel_count,
                                   config->discrete_channels) &&
         sluice_check_dither(config->dither) && sluice_check_quality(config->quality) &&
         check_choice("performance mode", config->performance_mode, MODES) &&
         check_choice("sharing mode", config->sharing_mode, SHARING_MODES) &&
         check_choice("usage", config->usage, USAGES) &&
         check_choice("content type", config->content_type, CONTENT_TYPES) &&
         check_choice("input preset", config->input_preset, PRESETS) &&
         check_choice("echo cancellation", config->echo_cancellation, SWITCHES) &&
         check_choice("noise suppression", config->noise_suppression, SWITCHES) &&
         check_choice("gain control", config->gain_control, SWITCHES) &&
         sluice_check_range(SLUICE_ERROR_ILLEGAL_ARGUMENT, "session id", config->session_id,
                            SLUICE_SESSION_NONE, INT32_MAX);
}

static bool check_engine(const sluice_stream_config *config) {
  bool needs_device = config->direction == SLUICE_INPUT || config->device_id > SLUICE_DEFAULT_OUTPUT_ID;
  if (needs_device && (config->engine->device == NULL || atomic_load(&config->engine->drive) == DRIVE_OWN)) {
    sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT,
                "a stream that records or names a device needs an engine that uses the device");
    return false;
  }
  return true;
}

static bool check_one_data_callback(const sluice_stream_config *config) {
  if (config->on_data != NULL && config->on_partial_data != NULL) {
    sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT,
                "a stream has one data callback; set on_data or on_partial_data");
    return false;
  }
  return true;
}

static bool check_device_loss(const sluice_stream_config *config) {
  if (config->survives_device_loss && config->direction == SLUICE_INPUT) {
    sluice_fail(
        SLUICE_ERROR_ILLEGAL_ARGUMENT,
        "survives_device_loss is for outputs, since a recording would have a gap; reopen an input instead");
    return false;
  }
  return true;
}

/* A microphone's channels are not known yet. But a layout that has a place for stereo has one for any. */
static bool check_recorded_speakers(const sluice_stream_config *config) {
  sluice_channel_map map;
  if (config->direction == SLUICE_INPUT &&
      !sluice_channel_map_init(&map, (sluice_layout){2, 0},
                               (sluice_layout){config->channel_count, config->speaker_mask}, false)) {
    sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT,
                "speaker mask 0x%x has no place for a microphone; it needs both front speakers or the centre",
                (unsigned)config->speaker_mask);
    return false;
  }
  return true;
}

static bool check_sizes(const sluice_grant *grant) {
  int32_t most = MAX_BUFFER_BYTES / grant->bytes_per_frame;
  return sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "buffer capacity",
                            grant->config.buffer_capacity_frames, 0, most) &&
         sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "frames per callback",
                            grant->config.frames_per_callback, 0, most / 2);
}

static bool check_limit_has_delay(const char *limit_name, int32_t limit, const char *delay_name,
                                  int32_t delay) {
  if (limit != 0 && delay == 0) {
    sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT, "%s needs %s", limit_name, delay_name);
  }
  return limit == 0 || delay != 0;
}

static bool check_buffering(const sluice_grant *grant) {
  const sluice_stream_config *config = &grant->config;
  if (!check_limit_has_delay("max_prebuffer_wait_ms", config->max_prebuffer_wait_ms, "prebuffer_ms",
                             config->prebuffer_ms) ||
      !check_limit_has_delay("max_live_delay_ms", config->max_live_delay_ms, "live_delay_ms",
                             config->live_delay_ms)) {
    return false;
  }
  if (config->prebuffer_ms == 0 && config->live_delay_ms == 0) {
    return true;
  }
  bool is_live = config->live_delay_ms != 0;
  const char *name = is_live ? "live_delay_ms" : "prebuffer_ms";
  const char *conflict =
      is_live && config->prebuffer_ms != 0 ? "prebuffer_ms, since a live delay is also the prebuffer"
      : config->direction == SLUICE_INPUT  ? "an input stream"
      : has_data_callback(config)          ? "a data callback, which is asked for frames as they are needed"
      : config->engine->bakes              ? "a baking engine, which waits for its writers"
                                           : NULL;
  if (conflict != NULL) {
    sluice_fail(SLUICE_ERROR_ILLEGAL_ARGUMENT, "%s cannot be used with %s", name, conflict);
    return false;
  }
  int64_t longest_buffer_ms = rescale(MAX_BUFFER_BYTES / grant->bytes_per_frame, config->sample_rate, 1000);
  int64_t most = min_i64(is_live ? MAX_PREBUFFER_MS / 2 : MAX_PREBUFFER_MS,
                         (longest_buffer_ms - BUFFERING_HEADROOM_MS) / 2);
  return sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, name, config->prebuffer_ms + config->live_delay_ms,
                            is_live ? MIN_LIVE_DELAY_MS : 0, (int32_t)most) &&
         sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "max_prebuffer_wait_ms", config->max_prebuffer_wait_ms,
                            0, MAX_PREBUFFER_MS) &&
         (config->max_live_delay_ms == 0 ||
          sluice_check_range(SLUICE_ERROR_OUT_OF_RANGE, "max_live_delay_ms", config->max_live_delay_ms,
                             config->live_delay_ms, (int32_t)most));
}

static void choose_callback_thread(sluice_grant *grant) {
  const sluice_stream_config *config = &grant->config;
  bool low_latency = config->performance_mode == SLUICE_PERFORMANCE_LOW_LATENCY;
  /* Without threads the mixer and the pollers share the main thread, so running ahead would only add delay.
   */
  bool calls_in_block = low_latency && !(config->callback_on_pthread && SLUICE_HAS_THREADS);
  grant->runs_ahead = has_data_callback(config) && !calls_in_block && !config->engine->bakes;
  grant->runs_just_ahead = grant->runs_ahead && low_latency;
  grant->least_ahead_frames =
      grant->runs_just_ahead ? 0 : grant->burst_frames + config->sample_rate * LEAST_AHEAD_MS / 1000;
}

/* Returns: the length of the fewest equal parts of a burst that are short enough for one callback each. */
static int32_t split_burst(const sluice_grant *grant) {
  int32_t longest = grant->config.sample_rate * LONGEST_LOW_LATENCY_CALLBACK_MS / 1000;
  int32_t parts = round_up(grant->burst_frames, longest) / longest;
  return round_up(grant->burst_frames, parts) / parts;
}

static void choose_sizes(sluice_grant *grant) {
  sluice_stream_config *config = &grant->config;
  int32_t burst = grant->burst_frames;
  bool low_latency = config->performance_mode == SLUICE_PERFORMANCE_LOW_LATENCY;
  bool bakes = config->engine->bakes;

  capacity_rule usual = default_capacity(config);
  int32_t usual_frames = max_i32(usual.bursts * burst, config->sample_rate * usual.milliseconds / 1000);
  int32_t least = 2 * (burst + config->frames_per_callback);
  if (bakes || (has_data_callback(config) && low_latency)) {
    /* A large ring adds no latency to these streams, and a resampler needs room for its look-ahead. */
    least = max_i32(least, usual_frames);
  }
  int32_t buffering_ms = max_i32(config->prebuffer_ms + config->live_delay_ms, config->max_live_delay_ms);
  if (buffering_ms > 0) {
    usual_frames = (int32_t)rescale(BUFFERING_CAPACITY_MS, 1000, config->sample_rate);
    least =
        max_i32(least, (int32_t)rescale(2 * buffering_ms + BUFFERING_HEADROOM_MS, 1000, config->sample_rate));
  }
  int32_t capacity =
      round_up(max_i32(or_default(config->buffer_capacity_frames, usual_frames), least), burst);
  config->buffer_capacity_frames = capacity;
  grant->size_is_fixed = bakes || buffering_ms > 0 || config->direction == SLUICE_INPUT;
  grant->buffer_frames = low_latency && !grant->size_is_fixed ? 2 * burst : capacity;

  grant->callbacks_vary = low_latency && config->frames_per_callback == SLUICE_UNSPECIFIED;
  int32_t usual_callback = grant->callbacks_vary ? 2 * burst : burst;
  if (config->performance_mode == SLUICE_PERFORMANCE_POWER_SAVING) {
    usual_callback = round_up(capacity / 4 + 1, burst);
  } else if (grant->runs_just_ahead) {
    usual_callback = split_burst(grant);
  }
  grant->callback_frames = or_default(config->frames_per_callback, usual_callback);
}

static bool choose_switch(sluice_switch *choice, bool by_preset) {
  *choice = (sluice_switch)or_default((int32_t)*choice, by_preset ? SLUICE_ON : SLUICE_OFF);
  return *choice == SLUICE_ON;
}

static void choose_endpoint(sluice_grant *grant) {
  sluice_stream_config *config = &grant->config;
  bool records = config->direction == SLUICE_INPUT;
  config->device_id =
      or_default(config->device_id, records ? SLUICE_DEFAULT_INPUT_ID : SLUICE_DEFAULT_OUTPUT_ID);
  sluice_endpoint_request input = {
      config->device_id, config->channel_count,
      choose_switch(&config->echo_cancellation, PROCESSING[config->input_preset].echo_cancellation),
      choose_switch(&config->noise_suppression, PROCESSING[config->input_preset].noise_suppression),
      choose_switch(&config->gain_control, PROCESSING[config->input_preset].gain_control)};
  grant->endpoint = records ? input : (sluice_endpoint_request){.device_id = config->device_id};
}

/* A buffer of two bursts must cover one block and the look-ahead of a low-latency resampler. */
static int32_t least_resampled_burst(sluice_quality quality) {
  return quality > SLUICE_QUALITY_MEDIUM ? 80 : 64;
}

bool sluice_grant_init(sluice_grant *grant, const sluice_stream_config *asked) {
  static _Atomic int32_t last_session_id;

  *grant = (sluice_grant){.config = *asked};
  sluice_stream_config *config = &grant->config;
  config->engine = config->engine != NULL ? config->engine : sluice_default_engine();
  sluice_device_status device = sluice_engine_expected_format(config->engine);
  fill_defaults(config, device.sample_rate);
  if (!check_values(config) || !check_engine(config) || !check_device_loss(config) ||
      !check_one_data_callback(config) || !check_recorded_speakers(config)) {
    return false;
  }
  grant->bytes_per_frame = config->channel_count * sluice_bytes_per_sample(config->format);
  if (!check_sizes(grant) || !check_buffering(grant)) {
    return false;
  }

  grant->burst_frames =
      (int32_t)(((int64_t)device.burst_frames * config->sample_rate - 1) / device.sample_rate + 1);
  if (config->sample_rate != device.sample_rate) {
    grant->burst_frames = max_i32(grant->burst_frames, least_resampled_burst(config->quality));
  }
  choose_callback_thread(grant);
  choose_sizes(grant);
  choose_endpoint(grant);
  config->sharing_mode = SLUICE_SHARING_SHARED;
  if (config->session_id == SLUICE_SESSION_ALLOCATE) {
    config->session_id = atomic_fetch_add(&last_session_id, 1) + 1;
  }
  return true;
}
