/* A synthesizer on the audio thread. Notes reach it through a wait-free queue, so it never locks. */
#include <math.h>
#include <stdio.h>

#include <sluice/sluice.h>

enum { STRING_COUNT = 8 };

#define TWO_PI 6.283185307179586

typedef struct note {
  double hz;
  double wait_seconds; /* Until the next note may sound. */
} note;

typedef struct string {
  double phase;
  double step;
  double level;
} string;

typedef struct synth {
  sluice_fifo *notes;
  string strings[STRING_COUNT];
  int next_string;
  int32_t frames_to_wait;
} synth;

static void pluck_next_note(synth *player, int32_t rate) {
  note next;
  if (sluice_fifo_read(player->notes, &next, 1) == 1) {
    player->strings[player->next_string] = (string){.step = TWO_PI * next.hz / rate, .level = 0.2};
    player->next_string = (player->next_string + 1) % STRING_COUNT;
    player->frames_to_wait = (int32_t)(next.wait_seconds * rate);
  }
}

static sluice_callback_result render(sluice_stream *stream, void *frames, int32_t frame_count,
                                     void *context) {
  synth *player = context;
  float *samples = frames;
  int32_t rate = sluice_stream_get_config(stream)->sample_rate;
  double decay = exp(-3.0 / rate);
  for (int32_t frame = 0; frame < frame_count; frame++) {
    if (player->frames_to_wait == 0 || --player->frames_to_wait == 0) {
      pluck_next_note(player, rate);
    }
    for (string *each = player->strings; each < player->strings + STRING_COUNT; each++) {
      samples[frame] += (float)(each->level * sin(each->phase));
      each->phase = fmod(each->phase + each->step, TWO_PI);
      each->level = each->level > 1e-9 ? each->level * decay : 0;
    }
  }
  return SLUICE_CONTINUE;
}

int main(void) {
  static const note TUNE[] = {{220, 0.25}, {277, 0.25}, {330, 0.25}, {440, 0.25}};
  static synth player;

  sluice_fifo_config queue;
  sluice_fifo_config_init(&queue);
  queue.item_bytes = sizeof(note);
  queue.capacity = 64;

  sluice_stream *stream = NULL;
  sluice_stream_config config;
  sluice_stream_config_init(&config);
  config.channel_count = 1;
  config.performance_mode = SLUICE_PERFORMANCE_LOW_LATENCY;
  config.on_data = render;
  config.context = &player;

  if (sluice_fifo_create(&queue, &player.notes) != SLUICE_OK ||
      sluice_stream_open(&config, &stream) != SLUICE_OK || sluice_stream_request_start(stream) != SLUICE_OK) {
    (void)fprintf(stderr, "%s\n", sluice_last_error()->message);
    return 1;
  }
  sluice_fifo_write(player.notes, TUNE, sizeof TUNE / sizeof *TUNE);
  return 0; /* In a browser, the program outlives main(). */
}
