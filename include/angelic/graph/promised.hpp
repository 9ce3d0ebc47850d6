#pragma once

// Values that are supplied later.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/constructors.hpp>
#include <angelic/graph/detail/step/foreign.hpp>
#include <angelic/graph/errors.hpp>
#include <angelic/graph/functions.hpp>

#include <concepts>
#include <exception>
#include <memory>
#include <stdexcept>
#include <stop_token>
#include <type_traits>
#include <utility>

namespace angelic {
namespace detail {

class promised_work final : public foreign_work {
  void start(std::stop_token /*unused*/) override {}
};

[[noreturn]] ANGELIC_COLD inline void refuse_second_value() {
  throw std::logic_error("angelic: the value has been supplied already");
}

}  // namespace detail

/// A value that any thread may supply, once. Waiting for it takes no thread and no steps. If it is
/// destroyed first, the value is ⊥.
template <class T>
  requires std::is_object_v<T>
class promised {
 public:
  promised()
      : work_(std::make_shared<detail::promised_work>()),
        value_(detail::wrap<T>(detail::make_foreign(work_))) {}
  promised(promised&&) noexcept = default;
  promised& operator=(promised&& other) noexcept {
    promised old(std::move(other));
    std::swap(work_, old.work_);
    std::swap(value_, old.value_);
    return *this;
  }
  ~promised() {
    if (work_) work_->complete(detail::ref::adopt(detail::bottom_node()));
  }

  [[nodiscard]] lazy<T> get() const noexcept { return value_; }

  /// Throws `std::logic_error` the second time.
  void set(lazy<T> x) {
    // A copy, since whoever sees the value may destroy this object before the call has returned.
    const auto work = work_;
    if (!work || !work->complete(detail::ref::adopt(detail::unwrap(std::move(x)).take()))) {
      detail::refuse_second_value();
    }
  }

  template <std::convertible_to<T> V>
    requires(!detail::handle<V>) && (!detail::structured<T>)
  void set(V&& v) {
    set(value(T(std::forward<V>(v))));
  }

 private:
  std::shared_ptr<detail::promised_work> work_;
  lazy<T> value_;
};

/// A value that a later step of the same evaluation supplies, once. Unlike a `promised` value it is
/// not waited for: if nothing else can run, needing it early is `undefined`, as self-dependence is.
template <class T>
  requires std::is_object_v<T>
class forward_reference {
 public:
  forward_reference() : value_(detail::wrap<T>(detail::make_knot())) {}

  [[nodiscard]] lazy<T> get() const noexcept { return value_; }

  /// Copies share the value, and only one may set it. Throws `std::logic_error` the second time.
  void set(const lazy<T>& x) const {
    detail::node* knot = detail::access::node_of(value_);
    if (detail::state_of(knot) != detail::tag::knot) detail::refuse_second_value();
    detail::untie(knot, detail::access::node_of(x));
  }

  template <std::convertible_to<T> V>
    requires(!detail::handle<V>) && (!detail::structured<T>)
  void set(V&& v) const {
    set(value(T(std::forward<V>(v))));
  }

 private:
  lazy<T> value_;
};

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
