#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/constructors.hpp>
#include <angelic/runtime/detail/async_handler.hpp>

#include <concepts>
#include <tuple>
#include <utility>

namespace angelic {

/// The result of an Asio operation, which `initiate(handler)` starts on a strand of `executor` when
/// the value is first needed. A leading error code or `exception_ptr` that is set makes it ⊥; the
/// handler's other arguments construct the `T`.
///
/// If everybody stops waiting, the operation is cancelled if that loses nothing, and is started
/// again if the value is needed later. A result that arrives all the same is kept. When the last
/// handle has gone, it is cancelled for good.
template <std::destructible T = unit, std::move_constructible Initiate>
  requires(!detail::structured<T> || std::same_as<T, unit>)
lazy<T> from_async(boost::asio::any_io_executor executor, Initiate initiate) {
  return detail::make_operation<T, false>(std::move(executor), std::move(initiate));
}

/// The same, but the error code is part of the value: `try_async<std::size_t>` for a read.
template <std::destructible... Values, std::move_constructible Initiate>
lazy<std::tuple<boost::system::error_code, Values...>> try_async(
    boost::asio::any_io_executor executor, Initiate initiate) {
  return detail::make_operation<std::tuple<boost::system::error_code, Values...>, true>(
      std::move(executor), std::move(initiate));
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
