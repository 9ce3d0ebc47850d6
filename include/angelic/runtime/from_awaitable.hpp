#pragma once

// Not part of <angelic/runtime.hpp>, since Asio's coroutines take long to compile.

#include <angelic/detail/prologue.hpp>

#include <angelic/runtime/from_async.hpp>

#include <boost/asio/awaitable.hpp>
#include <boost/asio/co_spawn.hpp>
#include <concepts>
#include <type_traits>
#include <utility>

namespace angelic {

/// The result of an Asio coroutine, which is spawned on a strand of `executor` when the value is
/// first needed. It runs once: losing a race does not stop it, but losing its last handle does.
template <class T>
auto from_awaitable(boost::asio::any_io_executor executor, boost::asio::awaitable<T> body) {
  return from_async<std::conditional_t<std::is_void_v<T>, unit, T>>(
      std::move(executor), [body = std::move(body)](auto handler) mutable {
        handler.attempt->can_restart = false;
        const auto on = handler.get_executor();
        boost::asio::co_spawn(on, std::move(body), std::move(handler));
      });
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
