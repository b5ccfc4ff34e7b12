/* Every cell of the state table, and waiting for a state. */
#include <stdio.h>

#include "base/system.h"
#include "support/rig.h"

static test_rig rig;

typedef sluice_result (*request)(sluice_stream *stream);
static const request REQUESTS[] = {sluice_stream_request_start, sluice_stream_request_pause,
                                   sluice_stream_request_flush, sluice_stream_request_stop,
                                   sluice_stream_release,       sluice_stream_close};
enum { START, PAUSE, FLUSH, STOP, RELEASE, CLOSE };

static const char *const NAMES[] = {"",        "",        "Open",     "Starting",    "Started",
                                    "Pausing", "Paused",  "Flushing", "Flushed",     "Stopping",
                                    "Stopped", "Closing", "Closed",   "Disconnected"};

/* Makes the request as the audio thread would, so that no transition completes before the test has seen it.
 */
static sluice_result ask(int which) {
  sluice_on_audio_thread = which < RELEASE;
  sluice_result result = REQUESTS[which](rig.stream);
  sluice_on_audio_thread = false;
  return result;
}

static void reach(sluice_direction direction, sluice_stream_state state) {
  static const struct {
    int request;
    bool settles;
  } LAST_STEP[] = {[SLUICE_STREAM_STARTING] = {START, false}, [SLUICE_STREAM_STARTED] = {START, true},
                   [SLUICE_STREAM_PAUSING] = {PAUSE, false},  [SLUICE_STREAM_PAUSED] = {PAUSE, true},
                   [SLUICE_STREAM_FLUSHING] = {FLUSH, false}, [SLUICE_STREAM_FLUSHED] = {FLUSH, true},
                   [SLUICE_STREAM_STOPPING] = {STOP, false},  [SLUICE_STREAM_STOPPED] = {STOP, true},
                   [SLUICE_STREAM_CLOSING] = {RELEASE, true}, [SLUICE_STREAM_CLOSED] = {CLOSE, true}};
  rig_init(&rig, direction);
  rig.config.show_starting = true;
  rig_open(&rig);
  if (direction == SLUICE_OUTPUT) {
    rig_write(&rig, 400);
  }
  if (state == SLUICE_STREAM_DISCONNECTED) {
    sluice_null_device_fail("gone");
    play(0);
    sluice_null_device_resume();
  } else if (state != SLUICE_STREAM_OPEN) {
    if (LAST_STEP[state].request == PAUSE || LAST_STEP[state].request == STOP) {
      rig_start(&rig);
      play(128);
    }
    assert_ok(ask(LAST_STEP[state].request));
    if (LAST_STEP[state].settles) {
      play(512);
    }
  }
  assert_equal(sluice_stream_get_state(rig.stream), state);
}

/* Makes a request, and writes what came of it as the table below does. */
static void describe(int which, char *cell, size_t size) {
  sluice_stream_state before = sluice_stream_get_state(rig.stream);
  sluice_result result = ask(which);
  sluice_stream_state first = sluice_stream_get_state(rig.stream);
  play(512);
  sluice_stream_state last = sluice_stream_get_state(rig.stream);
  const char *text = result == SLUICE_ERROR_INVALID_STATE   ? "IS"
                     : result == SLUICE_ERROR_CLOSED        ? "EC"
                     : result == SLUICE_ERROR_DISCONNECTED  ? "ED"
                     : result == SLUICE_ERROR_UNIMPLEMENTED ? "EU"
                     : result == SLUICE_OK                  ? "same"
                                                            : "?";
  if (first == before) {
    (void)snprintf(cell, size, "%s", text);
  } else {
    assert_equal(result, SLUICE_OK);
    (void)snprintf(cell, size, "%s%s%s", NAMES[first], first == last ? "" : ">",
                   first == last ? "" : NAMES[last]);
  }
}

static void check_row(sluice_direction direction, sluice_stream_state state, const char *expected) {
  char row[200] = "";
  for (int which = START; which <= CLOSE; which++) {
    use_device(test_device());
    reach(direction, state);
    size_t used = strlen(row);
    row[used] = ' ';
    describe(which, row + used + 1, sizeof row - used - 1);
    rig_destroy(&rig);
  }
  assert_that(strcmp(row + 1, expected) == 0, "from %s: %s", NAMES[state], row);
}

#define ROW(direction, state, cells) check_row(SLUICE_##direction, SLUICE_STREAM_##state, cells)

TEST(every_cell_for_output) {
  ROW(OUTPUT, OPEN, "Starting>Started Paused Flushing>Flushed Stopped Closing Closed");
  ROW(OUTPUT, STARTING, "IS Pausing>Paused IS Stopping>Stopped Closing Closed");
  ROW(OUTPUT, STARTED, "IS Pausing>Paused IS Stopping>Stopped Closing Closed");
  ROW(OUTPUT, PAUSING, "Starting>Started same IS IS Closing Closed");
  ROW(OUTPUT, PAUSED, "Starting>Started same Flushing>Flushed Stopped Closing Closed");
  ROW(OUTPUT, FLUSHING, "Starting>Started IS IS IS Closing Closed");
  ROW(OUTPUT, FLUSHED, "Starting>Started Paused Flushing>Flushed Stopped Closing Closed");
  ROW(OUTPUT, STOPPING, "Starting>Started IS IS same Closing Closed");
  ROW(OUTPUT, STOPPED, "Starting>Started Paused Flushing>Flushed same Closing Closed");
  ROW(OUTPUT, CLOSING, "IS IS IS IS same Closed");
  ROW(OUTPUT, CLOSED, "EC EC EC EC EC EC");
  ROW(OUTPUT, DISCONNECTED, "ED ED ED same Closing Closed");
}

TEST(every_cell_for_input) {
  ROW(INPUT, OPEN, "Starting>Started EU EU Stopped Closing Closed");
  ROW(INPUT, STARTING, "IS EU EU Stopping>Stopped Closing Closed");
  ROW(INPUT, STARTED, "IS EU EU Stopping>Stopped Closing Closed");
  ROW(INPUT, STOPPING, "Starting>Started EU EU same Closing Closed");
  ROW(INPUT, STOPPED, "Starting>Started EU EU same Closing Closed");
  ROW(INPUT, CLOSING, "IS EU EU IS same Closed");
  ROW(INPUT, CLOSED, "EC EC EC EC EC EC");
  ROW(INPUT, DISCONNECTED, "ED EU EU same Closing Closed");
}

TEST(a_refusal_names_the_state_and_those_that_would_do) {
  use_device(test_device());
  reach(SLUICE_OUTPUT, SLUICE_STREAM_STARTED);
  assert_refused(sluice_stream_request_flush(rig.stream), SLUICE_ERROR_INVALID_STATE,
                 "cannot flush a stream that is started; it must be open or paused or flushed or stopped");
  rig_destroy(&rig);
}

TEST(starting_is_hidden_unless_it_is_asked_for) {
  use_device(test_device());
  sluice_null_device_suspend();
  rig_init(&rig, SLUICE_OUTPUT);
  rig_open(&rig);
  assert_ok(sluice_stream_start(rig.stream, 60000 * MS));
  sluice_stream_state next = SLUICE_STREAM_OPEN;
  assert_ok(sluice_stream_wait_for_state_change(rig.stream, SLUICE_STREAM_STARTING, &next, 0));
  assert_equal(next, SLUICE_STREAM_STARTED);
  rig_destroy(&rig);

  rig.config.show_starting = true;
  rig_open(&rig);
  assert_refused(sluice_stream_start(rig.stream, 5 * MS), SLUICE_ERROR_TIMEOUT, "still starting");
  sluice_null_device_resume();
  play(0);
  assert_state(rig, STARTED);
  rig_destroy(&rig);
}

TEST(a_wait_ends_at_once_for_another_state_and_otherwise_times_out) {
  use_device(test_device());
  reach(SLUICE_OUTPUT, SLUICE_STREAM_PAUSED);
  sluice_stream_state next = SLUICE_STREAM_OPEN;
  assert_ok(sluice_stream_wait_for_state_change(rig.stream, SLUICE_STREAM_PAUSING, NULL, 60000 * MS));
  static const int64_t TIMEOUTS[] = {0, -5, 30 * MS};
  for (int index = 0; index < COUNT_OF(TIMEOUTS); index++) {
    int64_t began_ns = sluice_now_ns();
    assert_equal(
        sluice_stream_wait_for_state_change(rig.stream, SLUICE_STREAM_PAUSED, &next, TIMEOUTS[index]),
        SLUICE_ERROR_TIMEOUT);
    assert_equal(next, SLUICE_STREAM_PAUSED);
    assert_true(sluice_now_ns() - began_ns >= TIMEOUTS[index]);
  }
  assert_ok(sluice_stream_close(rig.stream));
  assert_equal(sluice_stream_wait_for_state_change(rig.stream, SLUICE_STREAM_OPEN, &next, 0),
               SLUICE_ERROR_CLOSED);
  assert_equal(next, SLUICE_STREAM_CLOSED);
  rig_destroy(&rig);
}

TEST(a_blocking_form_waits_only_if_it_is_given_time) {
  use_device(test_device());
  reach(SLUICE_OUTPUT, SLUICE_STREAM_OPEN);
  rig_start(&rig);
  play(128);
  assert_ok(sluice_stream_pause(rig.stream, -1));
  assert_state(rig, PAUSING);
  assert_equal(sluice_stream_pause(rig.stream, 5 * MS), SLUICE_ERROR_TIMEOUT);
  assert_equal(sluice_stream_flush(rig.stream, 60000 * MS), SLUICE_ERROR_INVALID_STATE);
  play(512);
  assert_ok(sluice_stream_flush(rig.stream, 60000 * MS));
  assert_state(rig, FLUSHED);
  rig_destroy(&rig);

  reach(SLUICE_OUTPUT, SLUICE_STREAM_DISCONNECTED);
  assert_ok(sluice_stream_request_stop(rig.stream));
  assert_refused(sluice_stream_stop(rig.stream, MS), SLUICE_ERROR_DISCONNECTED, "gone");
  rig_destroy(&rig);
}

TEST(while_the_device_is_suspended_nothing_waits_for_it_and_the_end_is_still_played) {
  use_device(test_device());
  reach(SLUICE_OUTPUT, SLUICE_STREAM_OPEN);
  sluice_null_device_suspend();
  rig_start(&rig);
  assert_ok(sluice_stream_pause(rig.stream, 60000 * MS));
  rig_start(&rig);
  assert_ok(sluice_stream_stop(rig.stream, 60000 * MS));
  assert_equal(sluice_stream_get_frames_read(rig.stream), 400);
  assert_equal(rig_write(&rig, 100), 100); /* These wait for the next start. */

  sluice_null_device_resume();
  play(1024);
  assert_counter(0, 400, 0);
  assert_silence(400, 1024);
  rig_start(&rig);
  play(100);
  assert_counter(1024, 1124, 400);
  rig_destroy(&rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_cell_for_output),
      cmocka_unit_test(every_cell_for_input),
      cmocka_unit_test(a_refusal_names_the_state_and_those_that_would_do),
      cmocka_unit_test(starting_is_hidden_unless_it_is_asked_for),
      cmocka_unit_test(a_wait_ends_at_once_for_another_state_and_otherwise_times_out),
      cmocka_unit_test(a_blocking_form_waits_only_if_it_is_given_time),
      cmocka_unit_test(while_the_device_is_suspended_nothing_waits_for_it_and_the_end_is_still_played),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
