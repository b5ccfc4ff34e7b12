#include "support/client.h"

#include <stdio.h>

#include "base/arith.h"
#include "base/system.h"
#include "support/test.h"
#include "support/tone.h"

#define SPOILED (-0.96875F)

float counter_at(int64_t frame, int channel) {
  return (float)(1 + (frame + 3001 * (int64_t)channel) % 30000) / (channel % 2 == 0 ? 32768.0F : -32768.0F);
}

float counter_signal(const test_client *client, int64_t frame, int channel) {
  (void)client;
  return counter_at(frame, channel);
}

float tone_signal(const test_client *client, int64_t frame, int channel) {
  (void)channel;
  return (float)(0.5 * tone_at(client->frequency / client->config.sampling_frequency_hz, (double)frame));
}

float level_signal(const test_client *client, int64_t frame, int channel) {
  (void)client, (void)frame, (void)channel;
  return 0.5F;
}

static bool is_planar(const test_client *client) {
  return client->config.storage_type == kSbMediaAudioFrameStorageTypePlanar;
}

static void store(test_client *client, int64_t frame, int channel, float value) {
  int64_t index = frame % client->config.frames_per_channel;
  void *buffer = client->buffers[is_planar(client) ? channel : 0];
  index = is_planar(client) ? index : index * client->config.channels + channel;
  if (client->config.sample_type == kSbMediaAudioSampleTypeFloat32) {
    ((float *)buffer)[index] = value;
  } else {
    ((int16_t *)buffer)[index] = (int16_t)lrintf(value * 32768);
  }
}

static void store_level(test_client *client, int64_t first, int64_t end, float value) {
  for (int64_t frame = first; frame < end; frame++) {
    for (int channel = 0; channel < client->config.channels; channel++) {
      store(client, frame, channel, value);
    }
  }
}

static void require(test_client *client, bool condition, const char *breach) {
  if (!condition) {
    client->breach = breach;
  }
}

static test_client *enter(void *context) {
  test_client *client = context;
  require(client, !atomic_exchange(&client->in_callback, true), "callbacks overlapped");
  return client;
}

static void imitate_player(test_client *client, source_status *status) {
  status->playing = status->playing && (status->ended || status->fill >= 1024);
  if (!status->playing) {
    status->fill = 0;
    status->offset = 0;
  } else if (status->ended) {
    status->fill = client->config.frames_per_channel;
    store_level(client, client->written, client->consumed + status->fill, 0);
  }
}

void client_status(int *fill, int *offset, bool *playing, bool *ended, void *context) {
  test_client *client = enter(context);
  int capacity = client->config.frames_per_channel;
  int64_t end = min_i64(client->length, client->consumed + (client->keep > 0 ? client->keep : capacity));
  for (; client->written < end; client->written++) {
    for (int channel = 0; channel < client->config.channels; channel++) {
      store(client, client->written, channel, client->signal(client, client->written, channel));
    }
  }
  source_status status = {(int)(client->written - client->consumed), (int)(client->consumed % capacity),
                          client->playing, client->ends && client->written == client->length};
  if (client->pads) {
    imitate_player(client, &status);
  }
  if (client->edit_status != NULL) {
    client->edit_status(client, &status);
  }
  *fill = status.fill;
  *offset = status.offset;
  *playing = status.playing;
  *ended = status.ended;
  client->status_calls++;
  client->in_callback = false;
}

void client_consume(int frames, void *context) {
  test_client *client = enter(context);
  int64_t real = min_i64(frames, client->written - client->consumed);
  require(client, frames > 0, "a report of no frames");
  require(client, real == frames || (client->pads && client->ends), "more was reported than offered");
  store_level(client, client->consumed, client->consumed + real, SPOILED);
  client->largest_step = max_i32(client->largest_step, frames);
  client->padding_consumed += frames - real;
  client->consumed += real;
  client->consume_calls++;
  client->in_callback = false;
}

static void consume_timed(int frames, int64_t consumed_at_us, void *context) {
  test_client *client = context;
  require(client, consumed_at_us <= sluice_now_ns() / 1000, "a time in the future");
  require(client, consumed_at_us >= client->consumed_at_us, "time went back");
  client->consumed_at_us = consumed_at_us;
  client_consume(frames, context);
}

static void note_error(bool capability_changed, const char *message, void *context) {
  test_client *client = enter(context);
  client->capability_changed = capability_changed;
  (void)snprintf(client->error_message, sizeof client->error_message, "%s", message);
  client->error_calls++;
  client->in_callback = false;
}

void client_init(test_client *client) {
  *client = (test_client){.signal = counter_signal, .length = ENDLESS, .playing = true};
  sluice_starboard_config_init(&client->config);
  client->config.frame_buffers = client->buffers;
  client->config.frames_per_channel = 5000;
  client->config.update_source_status = client_status;
  client->config.consume_frames = consume_timed;
  client->config.report_error = note_error;
  client->config.context = client;
}

void client_allocate(test_client *client) {
  const sluice_starboard_config *config = &client->config;
  size_t size = config->sample_type == kSbMediaAudioSampleTypeFloat32 ? sizeof(float) : sizeof(int16_t);
  size *= is_planar(client) ? 1 : (size_t)config->channels;
  for (int index = 0; index < (is_planar(client) ? config->channels : 1); index++) {
    client->buffers[index] = malloc(size * (size_t)config->frames_per_channel);
  }
  store_level(client, 0, config->frames_per_channel, SPOILED);
}

void client_open(test_client *client) {
  if (client->buffers[0] == NULL) {
    client_allocate(client);
  }
  client->sink = sluice_starboard_create(&client->config);
  assert_that(SbAudioSinkIsValid(client->sink), "%s", sluice_last_error()->message);
}

void client_close(test_client *client) {
  SbAudioSinkDestroy(client->sink);
  client->sink = kSbAudioSinkInvalid;
  for (int index = 0; index < COUNT_OF(client->buffers); index++) {
    free(client->buffers[index]);
    client->buffers[index] = NULL;
  }
  assert_that(client->breach == NULL, "%s", client->breach);
}
