#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/detail/config.hpp>

#include <exception>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace angelic {

/// An extraction ended without data. The base of the reasons below.
class ANGELIC_VISIBLE no_answer : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The value is known to be ⊥: no amount of waiting would help.
class ANGELIC_VISIBLE undefined : public no_answer {
 public:
  explicit undefined(const std::string& message, std::vector<std::exception_ptr> reasons = {})
      : no_answer(message),
        reasons_(std::make_shared<const std::vector<std::exception_ptr>>(std::move(reasons))) {}

  /// Why each branch failed, if a whole race was lost; otherwise empty.
  [[nodiscard]] const std::vector<std::exception_ptr>& reasons() const noexcept {
    return *reasons_;
  }

 private:
  // Shared, so that copying the exception cannot throw.
  std::shared_ptr<const std::vector<std::exception_ptr>> reasons_;
};

/// A finite stream has no more elements. To the graph it is ⊥ like any other; readers can tell.
class ANGELIC_VISIBLE end_of_stream : public undefined {
 public:
  end_of_stream() : undefined("undefined: the stream has ended") {}
};

/// A stop was requested, or the execution context went away.
class ANGELIC_VISIBLE cancelled : public no_answer {
 public:
  explicit cancelled(const std::string& message = "cancelled") : no_answer(message) {}
};

/// `options::max_steps` ran out.
class ANGELIC_VISIBLE out_of_budget : public no_answer {
 public:
  out_of_budget() : no_answer("out of budget: no answer within the allowed steps") {}
};

/// `options::deadline` passed.
class ANGELIC_VISIBLE out_of_time : public no_answer {
 public:
  out_of_time() : no_answer("out of time: no answer before the deadline") {}
};

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
