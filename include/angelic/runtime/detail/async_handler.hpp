#pragma once

// From the arguments of a completion handler to a value.

#include <angelic/graph/constructors.hpp>
#include <angelic/runtime/detail/async_work.hpp>

#include <boost/system/system_error.hpp>

#include <concepts>
#include <exception>
#include <memory>
#include <system_error>
#include <tuple>
#include <type_traits>
#include <utility>

namespace angelic::detail {

template <class E>
concept boost_error = std::convertible_to<const E&, boost::system::error_code> &&
                      !std::same_as<E, std::error_code> && !std::is_error_code_enum_v<E>;

template <class E>
concept error_like =
    std::convertible_to<const E&, boost::system::error_code> ||
    std::convertible_to<const E&, std::error_code> || std::same_as<E, std::exception_ptr>;

/// Null if the error is not set.
template <error_like E>
std::exception_ptr exception_of(const E& error) {
  if constexpr (std::same_as<E, std::exception_ptr>) {
    return error;
  } else if constexpr (boost_error<E> || !std::convertible_to<const E&, std::error_code>) {
    const boost::system::error_code code = error;
    return code ? std::make_exception_ptr(boost::system::system_error(code)) : nullptr;
  } else {
    const std::error_code code = error;
    return code ? std::make_exception_ptr(std::system_error(code)) : nullptr;
  }
}

inline bool is_abort(const std::exception_ptr& error) noexcept {
  try {
    if (error) std::rethrow_exception(error);
    return false;
  } catch (const boost::system::system_error& e) {
    return e.code() == asio::error::operation_aborted ||
           e.code() == boost::system::errc::operation_canceled;
  } catch (const std::system_error& e) {
    return e.code() == std::error_code(make_error_code(asio::error::operation_aborted)) ||
           e.code() == std::errc::operation_canceled;
  } catch (const cancelled&) {
    return true;
  } catch (...) {
    return false;
  }
}

/// Whether a handler's arguments, or the tuple of them, say that the operation was aborted.
inline bool reports_abort() { return false; }

template <class First, class... Values>
bool reports_abort(const First& first, const Values&... /*unused*/) {
  if constexpr (error_like<First>) {
    return is_abort(exception_of(first));
  } else if constexpr (sizeof...(Values) == 0 && requires {
                         std::tuple_size<First>::value;
                         std::get<0>(first);
                       }) {
    return reports_abort(std::get<0>(first));
  } else {
    return false;
  }
}

/// With `KeepsError`, a leading error is part of the value like any other argument.
template <std::destructible T, bool KeepsError>
struct async_leaf_handler {
  using executor_type = strand;
  [[nodiscard]] strand get_executor() const noexcept { return attempt->on; }

#if ANGELIC_HAS_CANCELLATION_SLOTS
  using cancellation_slot_type = asio::cancellation_slot;
  [[nodiscard]] asio::cancellation_slot get_cancellation_slot() const noexcept {
    return attempt->signal.slot();
  }
#endif

  template <std::move_constructible... Values>
  void operator()(Values... values) const noexcept {
    const auto self = attempt;  // the operation may destroy this handler while it is being called
    try {
      if (reports_abort(values...) && self->end_if_we_aborted()) return;
      self->end(outcome(std::move(values)...));
    } catch (...) {
      self->end(failure_or_nothing(std::current_exception()));
    }
  }

  template <std::move_constructible... Values>
  static ref result([[maybe_unused]] Values&&... values) {
    if constexpr (std::same_as<T, unit>) {
      return unwrap(nil());
    } else {
      return make_leaf(T(std::forward<Values>(values)...));
    }
  }

  static ref outcome() { return result(); }

  template <std::move_constructible First, std::move_constructible... Values>
  static ref outcome(First first, Values... values) {
    // `from_async<std::error_code>` has asked for the code itself.
    constexpr bool is_wanted =
        KeepsError || (std::same_as<First, T> && !std::same_as<T, boost::system::error_code> &&
                       !std::same_as<T, std::exception_ptr>);
    if constexpr (error_like<First> && !is_wanted) {
      if (const std::exception_ptr error = exception_of(first)) return make_failure(error);
      return result(std::move(values)...);
    } else {
      return result(std::move(first), std::move(values)...);
    }
  }

  std::shared_ptr<async_attempt> attempt;
};

template <std::destructible T, bool KeepsError, std::move_constructible Initiate>
lazy<T> make_operation(executor where, Initiate initiate) {
  auto begin = [initiate =
                    std::move(initiate)](const std::shared_ptr<async_attempt>& attempt) mutable {
    initiate(async_leaf_handler<T, KeepsError>{attempt});
  };
  return wrap<T>(make_async(std::make_shared<async_work<decltype(begin)>>(), std::move(where),
                            std::move(begin)));
}

}  // namespace angelic::detail
