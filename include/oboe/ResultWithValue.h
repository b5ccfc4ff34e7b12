// A value, or the error that came in its place.
#ifndef OBOE_RESULT_WITH_VALUE_H
#define OBOE_RESULT_WITH_VALUE_H

#include <iostream>
#include <sstream>

#include "oboe/Definitions.h"
#include "oboe/Names.h"

namespace oboe {

template <typename T> class ResultWithValue {
public:
  ResultWithValue(Result error) : mError(error) {}
  explicit ResultWithValue(T value) : mValue(value) {}

  // A negative number is an error's code.
  static ResultWithValue createBasedOnSign(T numericResult) {
    return numericResult >= 0 ? ResultWithValue(numericResult)
                              : ResultWithValue(static_cast<Result>(numericResult));
  }

  Result error() const { return mError; }
  T value() const { return mValue; }

  explicit operator bool() const { return mError == Result::OK; }
  bool operator!() const { return mError != Result::OK; }
  operator Result() const { return mError; }

private:
  T mValue{};
  Result mError = Result::OK;
};

template <typename T> std::ostream &operator<<(std::ostream &out, const ResultWithValue<T> &result) {
  return result ? out << result.value() : out << convertToText(result.error());
}

} // namespace oboe

#endif
