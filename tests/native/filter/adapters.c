/* Streams, streamers and memory as sources and sinks. */
#include <pthread.h>

#include "base/system.h"
#include "support/collector.h"
#include "support/late_filter.h"

#define STEREO(format) sluice_raw_format(SLUICE_SAMPLE_##format, 48000, 2)

static test_rig rig;
static collector out;
static sluice_sink *sink;
static pthread_t thread;
static sluice_chunk in_flight;
static _Atomic int outcome;

static void open_renderer(int32_t latency_frames) {
  sluice_null_device_config device = test_device();
  device.latency_frames = latency_frames;
  use_device(device);
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.buffer_capacity_frames = 2048;
  rig_open(&rig);
  sink = sluice_stream_sink_create(rig.stream);
}

static void close_renderer(void) {
  sluice_sink_destroy(sink);
  rig_destroy(&rig);
}

static void give(sluice_chunk chunk) {
  assert_ok(sluice_sink_process(sink, &chunk));
}

static void *process(void *unused) {
  outcome = sluice_sink_process(sink, &in_flight);
  return unused;
}

static void give_from_a_thread(sluice_chunk chunk, bool ends) {
  in_flight = chunk;
  in_flight.end_of_stream = ends;
  outcome = 1;
  pthread_create(&thread, NULL, process, NULL);
}

static void assert_still_blocked(void) {
  sleep_ms(20);
  assert_equal(outcome, 1);
}

static int join(void) {
  pthread_join(thread, NULL);
  return outcome;
}

TEST(memory_goes_through_a_filter_into_a_streamer_and_stays_as_it_was) {
  sluice_chunk original = counter_chunk(STEREO(F32), 0, 3000);
  sluice_source *source = sluice_memory_source_create(original.format, original.data, original.size);
  sluice_filter *chain = chain_of((sluice_audio_format){0}, sluice_gain_filter_create(0.5), NULL);
  sluice_streamer *streamer = sluice_memory_streamer_create(&(sluice_streamer_config){.channel_count = 1});
  sink = sluice_streamer_sink_create(streamer, SLUICE_QUALITY_MEDIUM);
  assert_ok(sluice_transfer_through(source, chain, sink));

  sluice_streamer_report report;
  sluice_streamer_get_report(streamer, &report);
  assert_false(report.is_open);
  give(counter_chunk(sluice_raw_format(SLUICE_SAMPLE_S16, 48000, 1), 77, 1)); /* That opens it again. */
  assert_equal(sluice_memory_streamer_read(streamer, out.samples, 9000), 3001);
  for (int32_t frame = 0; frame < 3000; frame++) {
    assert_equal(out.samples[frame], (counter_at(frame, 0) + counter_at(frame, 1)) / 4);
  }
  assert_equal(out.samples[3000], counter_at(77, 0));
  sluice_streamer_release(streamer);
  sluice_sink_destroy(sink);
  sluice_filter_destroy(chain);
  sluice_source_destroy(source);
}

TEST(a_memory_source_lends_copies_and_an_empty_one_only_ends) {
  static const int16_t SAMPLES[] = {1, 2};
  for (size_t size = 0; size <= sizeof SAMPLES; size += sizeof SAMPLES) {
    sluice_source *source = sluice_memory_source_create(STEREO(S16), SAMPLES, size);
    sluice_chunk chunk;
    assert_ok(sluice_source_get_chunk(source, &chunk));
    assert_true(chunk.size == size && chunk.has_time && chunk.end_of_stream &&
                sluice_source_is_empty(source));
    memset(chunk.data, 0, chunk.size);
    sluice_source_destroy(source);
  }
}

TEST(the_renderer_starts_at_half_a_buffer_and_blocks_while_it_is_full) {
  open_renderer(0);
  give(counter_chunk(STEREO(S16), 0, 1023));
  assert_state(rig, OPEN);
  give_from_a_thread(counter_chunk(STEREO(S16), 1023, 4977), false);
  while (frames_played() < 4000) {
    wait_until(sluice_stream_get_available_frames(rig.stream) == 2048);
    assert_still_blocked();
    play(1000);
  }
  assert_ok(join());
  play(2000);
  assert_counter(0, 6000, 0);
  close_renderer();
}

TEST(an_end_of_stream_starts_a_short_sound_and_waits_until_it_has_been_heard) {
  open_renderer(2000);
  give_from_a_thread(counter_chunk(STEREO(S24), 0, 300), true);
  wait_until(sluice_stream_get_state(rig.stream) == SLUICE_STREAM_STOPPING);
  play(2200);
  assert_still_blocked();
  play(100);
  assert_ok(join());
  assert_counter(0, 300, 0);

  give(counter_chunk(STEREO(F32), 300, 1500));
  play(1500);
  assert_counter(2300, 3800, 300);
  close_renderer();
}

TEST(a_stop_releases_a_blocked_call_and_drops_what_is_buffered) {
  for (int ends = 0; ends <= 1; ends++) {
    open_renderer(0);
    give_from_a_thread(counter_chunk(STEREO(S16), 0, ends ? 2000 : 9000), ends);
    wait_until(sluice_stream_get_available_frames(rig.stream) >= 2000);
    assert_still_blocked();
    assert_ok(sluice_stream_sink_stop(sink));
    assert_ok(join());
    play(256);
    give(counter_chunk(STEREO(S16), 20000, 1500));
    play(1500);
    assert_silence(0, 256);
    assert_counter(256, 1756, 20000);
    close_renderer();
  }
}

TEST(a_forced_change_drops_what_is_buffered_without_a_click) {
  for (int by_chunk = 0; by_chunk <= 1; by_chunk++) {
    open_renderer(0);
    give(counter_chunk(STEREO(S16), 5000, 2000));
    play(256);
    assert_ok(by_chunk ? sluice_sink_process(sink, &(sluice_chunk){.format = STEREO(S32)})
                       : sluice_sink_set_input(sink, STEREO(S16)));
    play(512);
    assert_smooth(1, 768, 0.001);
    assert_silence(256 + FADE_LIMIT, 768);
    close_renderer();
  }
}

TEST(after_a_forced_change_of_rate_channels_or_samples_the_new_format_is_heard_whole) {
  const sluice_audio_format old_formats[] = {sluice_raw_format(SLUICE_SAMPLE_F32, 44100, 2),
                                             sluice_raw_format(SLUICE_SAMPLE_F32, 48000, 1), STEREO(S16)};
  for (int index = 0; index < COUNT_OF(old_formats); index++) {
    open_renderer(0);
    give(counter_chunk(old_formats[index], 5000, 1800));
    play(256);
    give(counter_chunk(STEREO(F32), 0, 2000));
    play(2048);
    assert_counter(256 + FADE_LIMIT, 2256, FADE_LIMIT);
    close_renderer();
  }
}

TEST(its_time_is_that_of_what_was_written_less_what_is_still_to_be_heard) {
  open_renderer(480);
  sluice_chunk chunk = counter_chunk(sluice_raw_format(SLUICE_SAMPLE_S16, 24000, 1), 0, 960);
  chunk.has_time = true;
  chunk.time = 60;
  give(chunk);
  play(1440);
  double seconds = 0;
  assert_ok(sluice_stream_sink_get_time(sink, &seconds));
  assert_near(seconds, 60.02, 1e-4);
  close_renderer();
}

static double time_heard(void) {
  double seconds = 0;
  assert_ok(sluice_stream_sink_get_time(sink, &seconds));
  return seconds;
}

/* Each chunk jumps on by a minute, and it goes on for long enough to reuse the sink's record of the jumps. */
TEST(a_time_takes_effect_when_its_frame_is_heard) {
  enum { LENGTH = 64, AHEAD = 24, LATENCY = 4 };
  open_renderer(LATENCY * LENGTH);
  for (int index = 0; index < 1000; index++) {
    sluice_chunk chunk = counter_chunk(STEREO(S16), (int64_t)index * LENGTH, LENGTH);
    chunk.has_time = true;
    chunk.time = 60.0 * (index + 1);
    give(chunk);
    if (index < AHEAD) {
      assert_near(time_heard(), 60, 1e-9);
    } else if (index % 2 == 1) {
      play(2 * LENGTH);
      assert_near(time_heard(), 60 * (1 + fmax(0, index + 1 - AHEAD - LATENCY)), 1e-9);
    }
  }
  assert_counter(0, frames_played(), 0);
  close_renderer();
}

TEST(a_thread_that_cannot_wait_is_told_so_and_loses_nothing) {
  open_renderer(0);
  for (int32_t done = 0; done < 6000; play(128)) {
    sluice_chunk chunk = counter_chunk(STEREO(S16), done, 1500);
    sluice_on_audio_thread = true;
    sluice_result result = sluice_sink_process(sink, &chunk);
    sluice_on_audio_thread = false;
    assert_true(result == SLUICE_OK || result == SLUICE_ERROR_WOULD_BLOCK);
    done += result == SLUICE_OK ? 1500 : 0;
  }
  play(6000 - frames_played());
  assert_counter(0, 6000, 0);
  close_renderer();
}

TEST(a_lost_device_ends_a_blocked_call_with_the_reason) {
  open_renderer(0);
  give_from_a_thread(counter_chunk(STEREO(S16), 0, 9000), false);
  wait_until(sluice_stream_get_available_frames(rig.stream) == 2048);
  sluice_null_device_fail("gone");
  play(0);
  assert_equal(join(), SLUICE_ERROR_DISCONNECTED);
  assert_null(sluice_stream_source_create(rig.stream));
  assert_contains(sluice_last_error()->message, "must be an input stream");
  close_renderer();
}

TEST(once_its_stream_is_disconnected_or_closed_it_has_no_input_format_and_takes_none) {
  for (int closes = 0; closes <= 1; closes++) {
    open_renderer(0);
    give(counter_chunk(STEREO(S16), 0, 1500));
    if (closes) {
      assert_ok(sluice_stream_close(rig.stream));
    } else {
      sluice_null_device_fail("gone");
      play(0);
    }
    sluice_result error = closes ? SLUICE_ERROR_CLOSED : SLUICE_ERROR_DISCONNECTED;
    assert_false(sluice_format_is_known(sluice_sink_get_input(sink)));
    assert_false(sluice_sink_query_input(sink, STEREO(S16)));
    assert_equal(sluice_sink_set_input(sink, STEREO(S16)), error);
    assert_equal(sluice_sink_process(sink, &(sluice_chunk){.format = STEREO(F32)}), error);
    assert_false(sluice_format_is_known(sluice_sink_get_input(sink)));
    close_renderer();
  }
}

static sluice_result (*true_get_chunk)(void *context, sluice_chunk *chunk);

static sluice_result get_chunk_without_more_follows(void *context, sluice_chunk *chunk) {
  sluice_result result = true_get_chunk(context, chunk);
  chunk->more_follows = false;
  return result;
}

TEST(more_follows_passes_through_filters_and_chains_even_if_a_filter_in_the_chain_drops_it) {
  sluice_filter *flag_dropper = late_filter_create((late_options){0});
  true_get_chunk = flag_dropper->source.get_chunk;
  flag_dropper->source.get_chunk = get_chunk_without_more_follows;
  sluice_filter *filters[] = {sluice_linear_filter_create(),
                              chain_of(STEREO(S32), flag_dropper, sluice_stretch_filter_create(1))};
  for (int index = 0; index < 2; index++) {
    open_renderer(0);
    for (int part = 0; part < 2; part++) {
      sluice_chunk chunk = counter_chunk(part == 0 ? STEREO(S16) : STEREO(F32), INT64_C(700) * part, 700);
      chunk.end_of_stream = true;
      chunk.more_follows = part == 0;
      assert_ok(sluice_sink_process(&filters[index]->sink, &chunk));
      sluice_on_audio_thread = true; /* So that it does not wait for the end. */
      sluice_result result = sluice_transfer(&filters[index]->source, sink);
      sluice_on_audio_thread = false;
      assert_ok(result);
      assert_equal(sluice_stream_get_state(rig.stream),
                   part == 0 ? SLUICE_STREAM_OPEN : SLUICE_STREAM_STOPPING);
    }
    play(1400);
    assert_counter(0, 1400, 0);
    sluice_filter_destroy(filters[index]);
    close_renderer();
  }
}

TEST(an_input_stream_is_a_source_that_ends_at_each_stop_and_reports_its_failure) {
  use_device(test_device());
  rig_init(&rig, SLUICE_INPUT);
  rig_open(&rig);
  sluice_source *source = sluice_stream_source_create(rig.stream);
  collector_init(&out);
  feed_counter(0, 6000);
  for (int round = 1; round <= 2; round++) {
    rig_start(&rig);
    assert_true(sluice_source_is_empty(source));
    play(3000);
    assert_ok(round == 1 ? sluice_transfer(source, &out.sink) : SLUICE_OK);
    assert_equal(out.ends, round - 1);
    sluice_stream_request_stop(rig.stream);
    assert_ok(sluice_transfer(source, &out.sink));
    assert_equal(out.ends, round);
  }
  assert_equal(out.frames, 6000);
  assert_equal(out.samples[11999], counter_at(5999, 1));
  assert_equal(out.times[3].seconds, out.times[3].frame / 48000.0);

  sluice_null_device_fail("gone");
  play(0);
  assert_refused(sluice_transfer(source, &out.sink), SLUICE_ERROR_DISCONNECTED, "gone");
  assert_true(sluice_source_is_empty(source));
  sluice_source_destroy(source);
  rig_destroy(&rig);
}

TEST(where_more_follows_a_new_format_joins_on_with_no_frame_lost_and_has_its_own_time) {
  open_renderer(0);
  sluice_streamer *streamer = sluice_null_streamer_create(&(sluice_streamer_config){.sample_rate = 48000});
  sluice_sink *sinks[] = {sink, sluice_streamer_sink_create(streamer, SLUICE_QUALITY_MEDIUM)};
  for (int index = 0; index < 2; index++) {
    sluice_chunk first = counter_chunk(sluice_raw_format(SLUICE_SAMPLE_S16, 24000, 2), 0, 500);
    sluice_source *source = sluice_memory_source_create(first.format, first.data, first.size);
    assert_ok(sluice_transfer_gapless(source, sinks[index]));
    sluice_source_destroy(source);
    sluice_chunk second = counter_chunk(STEREO(S16), 500, 600);
    second.has_time = true;
    second.time = 9;
    assert_ok(sluice_sink_process(sinks[index], &second));
  }
  play(1480);
  assert_near(played(800, 0), counter_at(400, 0), 1e-5);
  assert_counter(1000, 1480, 500);
  double seconds = 0;
  sluice_stream_sink_get_time(sink, &seconds);
  assert_near(seconds, 9.01, 1e-6);
  sluice_streamer_report report;
  sluice_streamer_get_report(streamer, &report);
  assert_equal(report.frame_count, 1600);
  sluice_sink_destroy(sinks[1]);
  sluice_streamer_release(streamer);
  close_renderer();
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(memory_goes_through_a_filter_into_a_streamer_and_stays_as_it_was),
      cmocka_unit_test(a_memory_source_lends_copies_and_an_empty_one_only_ends),
      cmocka_unit_test(the_renderer_starts_at_half_a_buffer_and_blocks_while_it_is_full),
      cmocka_unit_test(an_end_of_stream_starts_a_short_sound_and_waits_until_it_has_been_heard),
      cmocka_unit_test(a_stop_releases_a_blocked_call_and_drops_what_is_buffered),
      cmocka_unit_test(a_forced_change_drops_what_is_buffered_without_a_click),
      cmocka_unit_test(after_a_forced_change_of_rate_channels_or_samples_the_new_format_is_heard_whole),
      cmocka_unit_test(its_time_is_that_of_what_was_written_less_what_is_still_to_be_heard),
      cmocka_unit_test(a_time_takes_effect_when_its_frame_is_heard),
      cmocka_unit_test(a_thread_that_cannot_wait_is_told_so_and_loses_nothing),
      cmocka_unit_test(a_lost_device_ends_a_blocked_call_with_the_reason),
      cmocka_unit_test(once_its_stream_is_disconnected_or_closed_it_has_no_input_format_and_takes_none),
      cmocka_unit_test(more_follows_passes_through_filters_and_chains_even_if_a_filter_in_the_chain_drops_it),
      cmocka_unit_test(an_input_stream_is_a_source_that_ends_at_each_stop_and_reports_its_failure),
      cmocka_unit_test(where_more_follows_a_new_format_joins_on_with_no_frame_lost_and_has_its_own_time),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
