#pragma once

// Timers as values.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/first_of.hpp>
#include <angelic/runtime/detail/asio.hpp>
#include <angelic/runtime/detail/async_work.hpp>

#include <chrono>
#include <memory>
#include <optional>
#include <utility>

namespace angelic {
namespace detail {

ANGELIC_DECL lazy<unit> timer_at(executor where, std::chrono::steady_clock::time_point time);

}  // namespace detail

/// Arrives so long after this call. From then on it is ready, whether or not anybody has waited for
/// it. It is work of the executor's context only while somebody does.
template <class Rep, class Period>
lazy<unit> after(boost::asio::any_io_executor executor, std::chrono::duration<Rep, Period> wait) {
  using clock = std::chrono::steady_clock;
  // Compared in floating point, which cannot overflow. A century stands for any longer time.
  constexpr std::chrono::hours century(24 * 36'525);
  const std::chrono::duration<double> roughly = wait;
  const clock::duration ahead = roughly >= century    ? century
                                : roughly.count() > 0 ? std::chrono::ceil<clock::duration>(wait)
                                                      : clock::duration::zero();
  return detail::timer_at(std::move(executor), clock::now() + ahead);
}

/// What `x` gives, as for `first_of`; or empty if it has not arrived so long after this call. If
/// `x` fails, that is what happens too.
template <class Rep, class Period, class T>
lazy<std::optional<detail::arrived_t<T>>> within(boost::asio::any_io_executor executor,
                                                 std::chrono::duration<Rep, Period> wait,
                                                 lazy<T> x) {
  using result = std::optional<detail::arrived_t<T>>;
  auto too_late = then(after(std::move(executor), wait), [] { return result(); });
  return unamb(detail::tagged<result>(std::in_place, std::move(x)),
               after_steps(detail::head_start, std::move(too_late)));
}

}  // namespace angelic

#ifdef ANGELIC_DEFINE_RUNTIME
#include <angelic/runtime/detail/time.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
