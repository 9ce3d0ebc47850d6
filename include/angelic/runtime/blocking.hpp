#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>
#include <angelic/graph/detail/step/foreign.hpp>

#include <concepts>
#include <exception>
#include <memory>
#include <new>
#include <stop_token>
#include <thread>
#include <utility>

namespace angelic {
namespace detail {

/// The value of foreign work that ended with `error`; empty if there is no memory to say so.
inline ref failure_or_nothing(const std::exception_ptr& error) noexcept {
  try {
    return make_failure(error);
  } catch (const std::bad_alloc&) {
    return {};
  }
}

template <clause<const std::stop_token&> F>
class blocking_work final : public foreign_work {
 public:
  explicit blocking_work(F f) : f_(std::move(f)) {}

 private:
  void start(std::stop_token stop) override {
    std::thread([this, alive = shared_from_this(), stop] { complete(attempt(stop)); }).detach();
  }

  ref attempt(const std::stop_token& stop) noexcept {
    ref result;
    try {
      result = run_clause(f_, stop);
    } catch (...) {
      result = failure_or_nothing(std::current_exception());
    }
    const bool may_be_unfinished =
        std::invocable<F&, const std::stop_token&> && stop.stop_requested();
    return may_be_unfinished ? ref() : result;
  }

  F f_;
};

}  // namespace detail

/// Whatever `f(stop)` or `f()` gives, computed on a thread of its own when it is first needed.
///
/// If everybody stops waiting, a stop is requested. What `f(stop)` gives after that is discarded,
/// and it is called again if the value is needed later; two calls never overlap. An `f` that takes
/// no token runs once, to its end, and its result is kept.
template <detail::clause<const std::stop_token&> F>
lazy<detail::clause_result_t<F, const std::stop_token&>> blocking(F f) {
  return detail::wrap<detail::clause_result_t<F, const std::stop_token&>>(
      detail::make_foreign(std::make_shared<detail::blocking_work<F>>(std::move(f))));
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
