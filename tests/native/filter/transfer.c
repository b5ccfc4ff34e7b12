/* Transfers into sinks and filters that cannot take a chunk yet. */
#include "base/system.h"
#include "support/collector.h"

#define STEREO(format) sluice_raw_format(SLUICE_SAMPLE_##format, 48000, 2)
#define AS_IT_COMES ((sluice_audio_format){0})

static test_rig rig;
static collector out;
static collector expected;

static sluice_source *counter_source(sluice_audio_format format, int32_t frame_count) {
  sluice_chunk whole = counter_chunk(format, 0, frame_count);
  return sluice_memory_source_create(format, whole.data, whole.size);
}

static sluice_sink *open_renderer(void) {
  use_device(test_device());
  rig_init(&rig, SLUICE_OUTPUT);
  rig.config.buffer_capacity_frames = 2048;
  rig_open(&rig);
  return sluice_stream_sink_create(rig.stream);
}

/* Natively the audio thread is the only one that cannot wait. The filter may be null. */
static sluice_result transfer_without_waiting(sluice_source *source, sluice_filter *filter,
                                              sluice_sink *sink) {
  sluice_on_audio_thread = true;
  sluice_result result =
      filter != NULL ? sluice_transfer_through(source, filter, sink) : sluice_transfer(source, sink);
  sluice_on_audio_thread = false;
  assert_that(result == SLUICE_OK || result == SLUICE_ERROR_WOULD_BLOCK, "%s", sluice_last_error()->message);
  return result;
}

TEST(a_transfer_that_is_called_again_plays_every_frame_however_large_its_chunks) {
  static const struct {
    int32_t rate;
    double speed; /* 0 for no filter. */
  } CASES[] = {{44100, 1.5}, {48000, 1}, {48000, 0}, {8000, 0.5}, {8000, 0}};
  for (int index = 0; index < COUNT_OF(CASES); index++) {
    sluice_audio_format format = sluice_raw_format(SLUICE_SAMPLE_S16, CASES[index].rate, 2);
    double speed = CASES[index].speed;
    sluice_source *source = counter_source(format, format.sample_rate / 2);
    sluice_filter *chain =
        chain_of(STEREO(F32), speed != 0 ? sluice_stretch_filter_create(speed) : NULL, NULL);
    collector_init(&expected);
    assert_ok(sluice_transfer_through(source, chain, &expected.sink));
    sluice_source_destroy(source);
    sluice_filter_destroy(chain);

    source = counter_source(format, format.sample_rate / 2);
    chain = speed != 0 ? chain_of(AS_IT_COMES, sluice_stretch_filter_create(speed), NULL) : NULL;
    sluice_sink *sink = open_renderer();
    while (transfer_without_waiting(source, chain, sink) != SLUICE_OK) {
      play(640);
    }
    play(4096);
    assert_equal(sluice_stream_get_frames_written(rig.stream), expected.frames);
    for (int32_t sample = 0; sample < 2 * expected.frames; sample++) {
      assert_equal(played(sample / 2, sample % 2), expected.samples[sample]);
    }
    assert_state(rig, STOPPED);
    sluice_sink_destroy(sink);
    sluice_filter_destroy(chain);
    sluice_source_destroy(source);
    rig_destroy(&rig);
  }
}

TEST(what_a_sink_has_refused_is_dropped_by_a_stop_or_a_forced_change_and_otherwise_comes_first) {
  enum { BY_STOP, BY_SET_INPUT, NOT_DROPPED };
  for (int way = BY_STOP; way <= NOT_DROPPED; way++) {
    sluice_sink *sink = open_renderer();
    sluice_source *source = counter_source(STEREO(S16), 3000);
    assert_equal(transfer_without_waiting(source, NULL, sink), SLUICE_ERROR_WOULD_BLOCK);
    assert_true(sluice_source_is_empty(source));
    sluice_source_destroy(source);
    if (way == NOT_DROPPED) {
      play(2048);
    } else {
      assert_ok(way == BY_STOP ? sluice_stream_sink_stop(sink) : sluice_sink_set_input(sink, STEREO(S16)));
    }
    sluice_chunk next = counter_chunk(STEREO(S16), 3000, 1024);
    sluice_on_audio_thread = true;
    sluice_result result = sluice_sink_process(sink, &next);
    sluice_on_audio_thread = false;
    assert_ok(result);
    play(2048);
    assert_counter(0, way == NOT_DROPPED ? 4024 : 1024, way == NOT_DROPPED ? 0 : 3000);
    sluice_sink_destroy(sink);
    rig_destroy(&rig);
  }
}

/* These stand in for the `process` of a sink and of a filter, and refuse two calls of three. */
static sluice_result (*true_process[2])(void *context, const sluice_chunk *chunk);
static int calls[2];

static sluice_result process_in_sink(void *context, const sluice_chunk *chunk) {
  if (!sluice_format_equals(chunk->format, out.format) && calls[0] % 3 == 1) {
    assert_ok(sluice_sink_set_input(&out.sink, chunk->format)); /* As valib advises. */
  }
  return ++calls[0] % 3 != 0 ? SLUICE_ERROR_WOULD_BLOCK : true_process[0](context, chunk);
}

static sluice_result process_in_filter(void *context, const sluice_chunk *chunk) {
  return ++calls[1] % 3 != 0 ? SLUICE_ERROR_WOULD_BLOCK : true_process[1](context, chunk);
}

TEST(the_programs_own_sinks_and_filters_may_refuse_a_chunk_too_alone_or_in_a_chain) {
  for (int place = 0; place < 3; place++) {
    sluice_filter *filter = sluice_linear_filter_create();
    collector_init(&out);
    true_process[0] = out.sink.process;
    true_process[1] = filter->sink.process;
    out.sink.process = process_in_sink;
    filter->sink.process = process_in_filter;
    calls[0] = calls[1] = 0;
    if (place == 1) {
      filter = chain_of(AS_IT_COMES, filter, NULL);
    } else if (place == 2) {
      filter = chain_of(AS_IT_COMES, sluice_gain_filter_create(1), filter);
    }
    sluice_source *source = counter_source(STEREO(S24), 9000);
    while (transfer_without_waiting(source, filter, &out.sink) != SLUICE_OK) {
    }
    assert_true(out.frames == 9000 && out.ends == 1 && out.time_count == 1);
    for (int32_t sample = 0; sample < 2 * 9000; sample++) {
      assert_equal(out.samples[sample], counter_at(sample / 2, sample % 2));
    }
    sluice_source_destroy(source);
    sluice_filter_destroy(filter);
  }
}

static sluice_result transfer_to_copy(sluice_source *source, sluice_sink copy) {
  return transfer_without_waiting(source, NULL, &copy);
}

TEST(copies_of_a_streams_sink_share_the_chunk_that_it_has_refused) {
  for (int is_stopped = 0; is_stopped <= 1; is_stopped++) {
    sluice_sink *sink = open_renderer();
    sluice_source *source = counter_source(STEREO(S16), 3000);
    assert_equal(transfer_to_copy(source, *sink), SLUICE_ERROR_WOULD_BLOCK);
    if (is_stopped) {
      assert_ok(sluice_stream_sink_stop(sink));
    }
    play(2048);
    assert_ok(transfer_to_copy(source, *sink));
    play(2048);
    if (is_stopped) {
      assert_silence(0, 4096);
    } else {
      assert_counter(0, 3000, 0);
    }
    sluice_source_destroy(source);
    sluice_sink_destroy(sink);
    rig_destroy(&rig);
  }
}

static sluice_sink *wrapped;

static sluice_result forward(void *context, const sluice_chunk *chunk) {
  (void)context;
  return sluice_sink_process(wrapped, chunk);
}

TEST(a_copy_that_forwards_to_its_original_plays_a_refused_chunk_once) {
  wrapped = open_renderer();
  sluice_sink wrapper = *wrapped;
  wrapper.process = forward;
  sluice_source *source = counter_source(STEREO(S16), 3000);
  while (transfer_without_waiting(source, NULL, &wrapper) != SLUICE_OK) {
    play(640);
  }
  play(4096);
  assert_equal(sluice_stream_get_frames_written(rig.stream), 3000);
  assert_counter(0, 3000, 0);
  sluice_source_destroy(source);
  sluice_sink_destroy(wrapped);
  rig_destroy(&rig);
}

static bool is_refusing;

static sluice_result process_unless_refusing(void *context, const sluice_chunk *chunk) {
  return is_refusing ? SLUICE_ERROR_WOULD_BLOCK : out.sink.process(context, chunk);
}

/* The sink is never destroyed, so the address sanitizer also sees whether its backlog is freed. */
TEST(a_copy_of_a_sink_on_the_stack_neither_plays_nor_frees_the_chunk_that_the_sink_has_refused) {
  collector_init(&out);
  sluice_sink sink = out.sink;
  sink.process = process_unless_refusing;
  sluice_source *source = counter_source(STEREO(S16), 100);
  is_refusing = true;
  assert_equal(sluice_transfer(source, &sink), SLUICE_ERROR_WOULD_BLOCK);
  is_refusing = false;
  assert_ok(transfer_to_copy(source, sink));
  assert_equal(out.frames, 0);
  sluice_source_destroy(source);

  sluice_chunk next = counter_chunk(STEREO(S16), 100, 100);
  assert_ok(sluice_sink_process(&sink, &next));
  assert_equal(out.frames, 200);
  for (int32_t sample = 0; sample < 2 * 200; sample++) {
    assert_equal(out.samples[sample], counter_at(sample / 2, sample % 2));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_transfer_that_is_called_again_plays_every_frame_however_large_its_chunks),
      cmocka_unit_test(
          what_a_sink_has_refused_is_dropped_by_a_stop_or_a_forced_change_and_otherwise_comes_first),
      cmocka_unit_test(the_programs_own_sinks_and_filters_may_refuse_a_chunk_too_alone_or_in_a_chain),
      cmocka_unit_test(copies_of_a_streams_sink_share_the_chunk_that_it_has_refused),
      cmocka_unit_test(a_copy_that_forwards_to_its_original_plays_a_refused_chunk_once),
      cmocka_unit_test(
          a_copy_of_a_sink_on_the_stack_neither_plays_nor_frees_the_chunk_that_the_sink_has_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
