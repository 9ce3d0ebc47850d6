#pragma once

// A coroutine that returns `lazy<T>` is a thunk. It starts when its value is needed, and each
// stretch between two `co_await`s is one step, on whichever thread is evaluating it.
//
// `co_await x` forces `x`, and gives what `then` would pass. If `x` is ⊥, so is the coroutine: it
// is destroyed without being resumed. Take parameters by value, and do not capture in a coroutine
// lambda, because the body runs after the call has returned.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>
#include <angelic/graph/constructors.hpp>

#include <concepts>
#include <coroutine>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <stdexcept>
#include <type_traits>
#include <utility>

namespace angelic {

/// `co_await yield()` ends the current step, so that a long loop can share its thread and be
/// stopped.
inline lazy<unit> yield() noexcept { return nil(); }

namespace detail {

inline constinit thread_local std::uintptr_t newest_frame = 0;

/// g++ 12.2 puts a temporary in front of some frames, and resuming one of those crashes.
inline void check_frame([[maybe_unused]] std::coroutine_handle<> body) {
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ < 13
  const std::uintptr_t shift = reinterpret_cast<std::uintptr_t>(body.address()) - newest_frame;
  if (shift > 0 && shift <= 2 * sizeof(void*)) {
    throw std::logic_error(
        "angelic: this g++ miscompiles co_await in the condition of an if, while or switch; "
        "store the awaited value in a variable first");
  }
#endif
}

struct coroutine_state {
  ref awaited;
  node* arrived = nullptr;  // its head, which the evaluator holds until the step ends
  ref result;
  std::exception_ptr thrown;
};

struct coroutine_frame {
  std::coroutine_handle<> body;
  coroutine_state* state;
};

struct coroutine_node : with_payload<suspension, coroutine_frame> {
  /// Returns null if the body has suspended again. The evaluator's loop resumes it, never another
  /// coroutine, so recursion takes no stack at any level of optimisation.
  static node* run(node* self, node* argument) {
    const auto [body, state] = of(self);
    state->arrived = argument;
    if (!body.done()) body.resume();
    if (!body.done()) {
      self->first = state->awaited.take();
      return nullptr;
    }
    ref result = state->thrown ? make_failure(state->thrown) : std::move(state->result);
    body.destroy();
    return result.take();
  }
  static void destroy_frame(node* self) noexcept { of(self).body.destroy(); }
  static constexpr code table{&run, &destroy_frame};
};

/// `Keep` says that the awaited handle outlives the expression, so a reference into it is safe.
template <class T, bool Keep>
struct lazy_awaiter {
  [[nodiscard]] bool await_ready() const noexcept { return false; }
  void await_suspend(std::coroutine_handle<> /*body*/) const noexcept {}

  decltype(auto) await_resume() const {
    node* arrived = state->arrived;
    if constexpr (structured<T>) {
      return access::wrap<head<T>>(ref::share(arrived));
    } else if constexpr (copyable<T>) {
      return T(leaf_value<T>(arrived));
    } else {
      static_assert(Keep, "angelic: name a lazy move-only value before you co_await it");
      return leaf_value<T>(arrived);
    }
  }

  const coroutine_state* state;
};

template <class T>
class lazy_promise : private coroutine_state {
 public:
  static void* operator new(std::size_t size) {
    void* frame = ::operator new(size);
    newest_frame = reinterpret_cast<std::uintptr_t>(frame);
    return frame;
  }
  static void operator delete(void* frame) noexcept { ::operator delete(frame); }

  lazy<T> get_return_object() {
    const auto body = std::coroutine_handle<lazy_promise>::from_promise(*this);
    check_frame(body);
    return wrap<T>(coroutine_node::make(tag::thunk, &coroutine_node::table, nullptr,
                                        coroutine_frame{body, this}));
  }
  std::suspend_always initial_suspend() noexcept { return {}; }
  std::suspend_always final_suspend() noexcept { return {}; }
  void unhandled_exception() noexcept { thrown = std::current_exception(); }

  /// A tail call: the frame is gone before `x` is evaluated.
  void return_value(lazy<T> x) noexcept { result = unwrap(std::move(x)); }

  template <class V = T>
    requires(!structured<T>) && (!handle<V>) && std::convertible_to<V, T>
  void return_value(V&& v) {
    result = make_leaf<V, T>(std::forward<V>(v));
  }

  template <handle X>
  auto await_transform(X&& x) noexcept {
    awaited = ref::share(access::node_of(x));
    return lazy_awaiter<type_behind_t<X>, std::is_lvalue_reference_v<X>>{this};
  }
};

}  // namespace detail
}  // namespace angelic

template <class T, class... Args>
struct std::coroutine_traits<angelic::lazy<T>, Args...> {
  using promise_type = angelic::detail::lazy_promise<T>;
};

#include <angelic/detail/epilogue.hpp>
