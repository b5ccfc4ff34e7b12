/* The WAV, memory and null streamers. Other programs read the WAV files in tests/tooling and tests/browser.
 */
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "streamer/wav_header.h"
#include "support/rig.h"

static char path[] = "/tmp/sluice-test-XXXXXX";
static uint8_t file[4096];
static const uint8_t BYTES[3000] = {1, 2, 3, 4, 5, 6, 0, 0};

static bool open_mono(sluice_streamer *streamer, sluice_sample_format format) {
  return streamer->open_stream(streamer, &(sluice_streamer_format){1, 0, 0, 8000, 4, format, 0, 0});
}

static sluice_streamer *open_wav(sluice_sample_format format) {
  memset(path + strlen(path) - 6, 'X', 6);
  close(mkstemp(path));
  sluice_streamer *streamer = sluice_wav_streamer_create(path, NULL);
  assert_true(open_mono(streamer, format));
  return streamer;
}

/* Returns: its size. */
static size_t read_and_remove(void) {
  FILE *handle = fopen(path, "rb");
  size_t size = fread(file, 1, sizeof file, handle);
  (void)fclose(handle);
  unlink(path);
  return size;
}

static uint32_t number_at(const uint8_t *bytes) {
  uint32_t number = 0;
  memcpy(&number, bytes, sizeof number);
  return number;
}

TEST(a_wav_file_is_padded_and_goes_on_when_it_is_opened_again) {
  sluice_streamer *streamer = open_wav(SLUICE_SAMPLE_U8);
  assert_false(open_mono(streamer, SLUICE_SAMPLE_U8));
  assert_contains(sluice_last_error()->message, "already open");
  streamer->write_stream_data(streamer, BYTES, 1);
  streamer->close_stream(streamer);
  sluice_streamer_format offer = {2, 32, 8, 48000, 3, SLUICE_SAMPLE_F32, 0, 0};
  assert_true(streamer->open_stream(streamer, &offer));
  assert_true(offer.frame_rate == 8000 && offer.sample_format == SLUICE_SAMPLE_U8);
  streamer->write_stream_data(streamer, BYTES + 3, 2);
  sluice_streamer_release(streamer);
  assert_equal(read_and_remove(), 48);
  assert_memory_equal(
      file, "RIFF\x28\0\0\0WAVEfmt \x10\0\0\0\1\0\1\0\x40\x1F\0\0\x40\x1F\0\0\1\0\x08\0data\3\0\0\0\1\4\5\0",
      48);
}

TEST(a_full_disk_is_reported_and_leaves_a_whole_file) {
  struct rlimit usual;
  getrlimit(RLIMIT_FSIZE, &usual);
  (void)signal(SIGXFSZ, SIG_IGN);
  sluice_streamer *streamer = open_wav(SLUICE_SAMPLE_S16);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){1045, usual.rlim_max});
  streamer->write_stream_data(streamer, BYTES, 3000);
  setrlimit(RLIMIT_FSIZE, &usual);
  streamer->write_stream_data(streamer, BYTES, 3000); /* There would be a hole before this. */
  streamer->close_stream(streamer);

  sluice_streamer_report report;
  assert_refused(sluice_streamer_get_report(streamer, &report), SLUICE_ERROR_IO, "File too large");
  assert_equal(report.frame_count, 500);
  assert_false(open_mono(streamer, SLUICE_SAMPLE_S16));
  sluice_streamer_release(streamer);
  assert_equal(read_and_remove(), 1044);
  assert_true(number_at(file + 4) == 1036 && number_at(file + 40) == 1000);
}

TEST(a_file_that_cannot_be_made_fails_the_output_with_its_name_and_the_cause) {
  sluice_output output;
  sluice_output_init(&output);
  output.streamers[0] = sluice_wav_streamer_create("/no/such/100%s.wav", NULL);
  assert_refused(sluice_engine_set_output(sluice_default_engine(), &output), SLUICE_ERROR_IO,
                 "could not create /no/such/100%s.wav: No such file");
  sluice_streamer_release(output.streamers[0]);
}

TEST(a_wav_file_ends_with_an_error_just_short_of_4_gib) {
  sluice_streamer *streamer = sluice_wav_streamer_create("/dev/null", NULL);
  assert_true(open_mono(streamer, SLUICE_SAMPLE_S24));
  for (int64_t bytes = 0; bytes < INT64_C(1) << 32; bytes += 3 << 18) {
    static const char ZEROS[3 << 18];
    streamer->write_stream_data(streamer, ZEROS, sizeof ZEROS);
  }
  sluice_streamer_report report;
  assert_refused(sluice_streamer_get_report(streamer, &report), SLUICE_ERROR_OUT_OF_RANGE, "4 GiB");
  sluice_wav_header header = sluice_wav_header_make(&report.format, (uint32_t)report.frame_count);
  assert_equal(number_at(header.bytes + header.size - 4), 3 * report.frame_count);
  assert_in_range(number_at(header.bytes + 4), UINT32_MAX - 16, UINT32_MAX - 8);
  sluice_streamer_release(streamer);
}

TEST(a_memory_streamer_keeps_what_has_not_been_read_up_to_its_limit) {
  sluice_streamer *streamer = sluice_memory_streamer_create(&(sluice_streamer_config){.max_bytes = 601});
  assert_equal(sluice_memory_streamer_read(streamer, file, 9), 0);
  assert_true(open_mono(streamer, SLUICE_SAMPLE_S16));
  for (ptrdiff_t round = 0; round < 100; round++) {
    streamer->write_stream_data(streamer, BYTES, 6);
    assert_equal(sluice_memory_streamer_read(streamer, file + 4 * round, 2), 2);
  }
  assert_ok(sluice_streamer_get_report(streamer, NULL));
  streamer->write_stream_data(streamer, BYTES, 2);
  assert_refused(sluice_streamer_get_report(streamer, NULL), SLUICE_ERROR_OUT_OF_RANGE, "limit of 601 bytes");
  assert_equal(sluice_memory_streamer_read(streamer, file + 400, 1000), 100);
  for (int index = 0; index < 600; index++) {
    assert_equal(file[index], 1 + index % 6);
  }
  sluice_streamer_release(streamer);
}

TEST(a_null_streamer_counts_and_answers_as_it_is_told) {
  sluice_streamer *streamer = sluice_null_streamer_create(NULL);
  assert_true(open_mono(streamer, SLUICE_SAMPLE_S16));
  streamer->acquire_reference(streamer);
  sluice_streamer_release(streamer);
  assert_equal(streamer->write_stream_data(streamer, BYTES, 10), SLUICE_PACE_NORMAL);
  assert_ok(sluice_streamer_set_pace(streamer, SLUICE_PACE_LESS));
  assert_equal(sluice_streamer_set_pace(streamer, 5), SLUICE_ERROR_ILLEGAL_ARGUMENT);
  assert_equal(streamer->write_stream_data(streamer, BYTES, 10), SLUICE_PACE_LESS);
  sluice_streamer_report report;
  assert_ok(sluice_streamer_get_report(streamer, &report));
  assert_equal(report.frame_count, 10);
  assert_equal(sluice_memory_streamer_read(streamer, file, 1), SLUICE_ERROR_INVALID_HANDLE);
  sluice_streamer_release(streamer);
  assert_null(sluice_null_streamer_create(&(sluice_streamer_config){.sample_rate = 5}));
  assert_null(sluice_wav_streamer_create(NULL, NULL));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_wav_file_is_padded_and_goes_on_when_it_is_opened_again),
      cmocka_unit_test(a_full_disk_is_reported_and_leaves_a_whole_file),
      cmocka_unit_test(a_file_that_cannot_be_made_fails_the_output_with_its_name_and_the_cause),
      cmocka_unit_test(a_wav_file_ends_with_an_error_just_short_of_4_gib),
      cmocka_unit_test(a_memory_streamer_keeps_what_has_not_been_read_up_to_its_limit),
      cmocka_unit_test(a_null_streamer_counts_and_answers_as_it_is_told),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
