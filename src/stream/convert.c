/* The public functions that convert between sample formats. */
#include "sluice/format.h"

#include "base/arith.h"
#include "base/error.h"
#include "dsp/sample.h"

#define STAGE_SAMPLES 256

int32_t sluice_bytes_per_sample(sluice_sample_format format) {
  return (int32_t)sluice_sample_size(format);
}

sluice_result sluice_convert_samples(sluice_sample_format from_format, const void *from,
                                     sluice_sample_format to_format, void *to, int32_t sample_count) {
  if (!sluice_check_sample_format(from_format) || !sluice_check_sample_format(to_format) ||
      !sluice_check_not_null("from", from != NULL) || !sluice_check_not_null("to", to != NULL) ||
      !sluice_check_count("sample count", sample_count)) {
    return sluice_last_error()->code;
  }
  float stage[STAGE_SAMPLES];
  for (size_t done = 0; done < (size_t)sample_count; done += STAGE_SAMPLES) {
    size_t count = (size_t)min_i32(sample_count - (int32_t)done, STAGE_SAMPLES);
    sluice_samples_decode(from_format, (const char *)from + done * sluice_sample_size(from_format), stage,
                          count);
    sluice_samples_encode(to_format, stage, (char *)to + done * sluice_sample_size(to_format), count);
  }
  return SLUICE_OK;
}
