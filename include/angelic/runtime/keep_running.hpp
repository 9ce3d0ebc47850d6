#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>
#include <angelic/graph/detail/drive/job.hpp>
#include <angelic/graph/detail/step/foreign.hpp>
#include <angelic/runtime/detail/strand_host.hpp>

#include <exception>
#include <memory>
#include <stop_token>
#include <utility>

namespace angelic {
namespace detail {

ANGELIC_DECL ref run_in_background(const executor& where, ref x);

}  // namespace detail

/// `x`, which starts now on `executor`, and is evaluated as far as its head. Losing a race does not
/// stop it; the loss of the last handle to the result does.
template <class T>
lazy<T> keep_running(const boost::asio::any_io_executor& executor, lazy<T> x) {
  return detail::wrap<T>(detail::run_in_background(executor, detail::unwrap(std::move(x))));
}

}  // namespace angelic

#ifdef ANGELIC_DEFINE_RUNTIME
#include <angelic/runtime/detail/keep_running.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
