#pragma once

// Extraction on the calling thread, without Asio. Races are fair, but nothing runs in parallel, so
// a slow step holds up everything else.

#include <angelic/graph/data.hpp>
#include <angelic/graph/detail/drive/data_job.hpp>
#include <angelic/graph/detail/drive/this_thread.hpp>
#include <angelic/graph/lazy.hpp>
#include <angelic/graph/options.hpp>

#include <condition_variable>
#include <exception>
#include <memory>
#include <mutex>
#include <utility>

namespace angelic {
namespace detail {

class awaited_job final : public data_job {
 public:
  using data_job::data_job;

  ref get() {
    std::unique_lock lock(mutex_);
    ready_.wait(lock, [this] { return result_ || error_; });
    if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
    return std::move(result_);
  }

 private:
  void deliver(std::exception_ptr error, ref result) noexcept override {
    const std::lock_guard lock(mutex_);
    error_ = std::move(error);
    result_ = std::move(result);
    ready_.notify_one();
  }

  std::mutex mutex_;
  std::condition_variable ready_;
  std::exception_ptr error_;
  ref result_;
};

inline ref evaluate(ref x, const options& opts, wanted want) {
  const auto goals = std::make_shared<awaited_job>(std::move(x), opts.max_depth, want);
  run_on_this_thread(goals, opts);
  return goals->get();
}

}  // namespace detail

/// An element of data(x): evaluates all of `x`, and races the sides of each Amb in it.
/// Throws a `no_answer`, or the exception of the step that made a needed part ⊥.
template <class T>
extracted<T> evaluate(lazy<T> x, const options& opts = {}) {
  using namespace detail;
  return to_result<extracted<T>>(detail::evaluate(unwrap(std::move(x)), opts, wanted::everything));
}

/// As much of an element of data(x) as arrives within the limits in `opts`, with ⊥ for the rest.
/// Both halves of a Pair make progress. Throws `cancelled` if a stop is requested.
template <class T>
approximation<T> evaluate_partial(lazy<T> x, const options& opts) {
  using namespace detail;
  return to_result<approximation<T>>(
      detail::evaluate(unwrap(std::move(x)), opts, wanted::what_arrives));
}

}  // namespace angelic
