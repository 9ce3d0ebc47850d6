#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/detail/drive/data_job.hpp>
#include <angelic/runtime/detail/completion.hpp>

#include <concepts>
#include <exception>
#include <memory>
#include <type_traits>
#include <utility>

namespace angelic {
namespace detail {

class handler_job final : public reporting<data_job> {
 public:
  using reporting::reporting;

 private:
  void deliver(std::exception_ptr error, ref result) noexcept override {
    completion::complete(std::move(waiting), std::move(error), std::move(result));
  }
};

template <std::default_initializable R>
struct initiate_ed {
  using executor_type = executor;
  [[nodiscard]] executor get_executor() const noexcept { return where; }

  template <std::move_constructible Handler>
  void operator()(Handler handler, lazy<D> x, const options& opts) const {
    const auto goals =
        std::make_shared<handler_job>(unwrap(std::move(x)), opts, wanted::everything);
    goals->waiting = handler_completion<R, Handler>::make(std::move(handler), where);
    open_on_strands(where, goals, opts)->start();
  }

  executor where;
};

}  // namespace detail

/// `ed` as an Asio operation, with the completion signature `void(std::exception_ptr, R)`.
/// `R` is `extracted<T>`, or `data` if that is a native type without a default constructor.
template <class T, class Token>
  requires(!std::same_as<std::decay_t<Token>, options>)
auto async_ed(const boost::asio::any_io_executor& executor, lazy<T> x, options opts,
              Token&& token) {
  using R = detail::async_extracted<T>;
  return boost::asio::async_initiate<Token, void(std::exception_ptr, R)>(
      detail::initiate_ed<R>{executor}, token, detail::wrap<D>(detail::unwrap(std::move(x))),
      std::move(opts));
}

template <class T, class Token>
  requires(!std::same_as<std::decay_t<Token>, options>)
auto async_ed(const boost::asio::any_io_executor& executor, lazy<T> x, Token&& token) {
  return async_ed(executor, std::move(x), options{}, std::forward<Token>(token));
}

/// The same with the executor's default token, which from Boost 1.86 on every executor has.
template <detail::has_default_token Executor, class T>
auto async_ed(const Executor& executor, lazy<T> x, options opts = {}) {
  return async_ed(executor, std::move(x), std::move(opts), detail::default_token<Executor>());
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
