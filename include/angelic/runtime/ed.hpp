#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/data.hpp>
#include <angelic/graph/detail/drive/data_job.hpp>
#include <angelic/graph/options.hpp>
#include <angelic/runtime/default_executor.hpp>
#include <angelic/runtime/detail/strand_host.hpp>

#include <concepts>
#include <exception>
#include <future>
#include <memory>
#include <utility>

namespace angelic {
namespace detail {

template <std::move_constructible R>
class future_job final : public data_job {
 public:
  using data_job::data_job;

  std::promise<R> promise;

 private:
  void deliver(std::exception_ptr error, ref result) noexcept override {
    std::promise<R> outcome = std::move(promise);
    try {
      if (!error) return outcome.set_value(to_result<R>(std::move(result)));
    } catch (...) {
      error = std::current_exception();
    }
    outcome.set_exception(std::move(error));
  }
};

template <std::move_constructible R>
std::future<R> extract(const executor& where, ref x, const options& opts, wanted want) {
  auto goals = std::make_shared<future_job<R>>(std::move(x), opts, want);
  std::future<R> result = goals->promise.get_future();
  open_to_wait_for(where, std::move(goals), opts)->start();
  return result;
}

}  // namespace detail

/// Extracts an element of data(x) on strands of `executor`, racing the sides of each Amb.
///
/// The future holds a `no_answer`, or the exception of the step that made a needed part ⊥.
/// Dropping the future stops nothing: use `options::stop`. Called from inside a step, `ed` runs
/// there and then, as `evaluate` does, and returns a ready future.
template <class T>
std::future<extracted<T>> ed(const boost::asio::any_io_executor& executor, lazy<T> x,
                             const options& opts = {}) {
  return detail::extract<extracted<T>>(executor, detail::unwrap(std::move(x)), opts,
                                       detail::wanted::everything);
}

template <class T>
std::future<extracted<T>> ed(lazy<T> x, const options& opts = {}) {
  return ed(default_executor(), std::move(x), opts);
}

/// As much of an element of data(x) as arrives within the limits in `opts`, with ⊥ for the rest.
/// Both halves of a Pair make progress. The future holds `cancelled` if a stop is requested.
template <class T>
std::future<approximation<T>> ed_partial(const boost::asio::any_io_executor& executor, lazy<T> x,
                                         const options& opts) {
  return detail::extract<approximation<T>>(executor, detail::unwrap(std::move(x)), opts,
                                           detail::wanted::what_arrives);
}

template <class T>
std::future<approximation<T>> ed_partial(lazy<T> x, const options& opts) {
  return ed_partial(default_executor(), std::move(x), opts);
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
