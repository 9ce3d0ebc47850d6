#pragma once

// Asio's rules for a completion handler, in one place.

#include <angelic/graph/data.hpp>
#include <angelic/runtime/detail/strand_host.hpp>

#include <concepts>
#include <exception>
#include <memory>
#include <type_traits>
#include <utility>

namespace angelic::detail {

/// A handler is given a value even with an error, so a native type without a default comes as data.
template <class T>
using async_extracted =
    std::conditional_t<std::default_initializable<extracted<T>>, extracted<T>, approximation<T>>;

/// Somebody who waits for a result. Destroying one without calling `complete` drops the handler.
class completion {
 public:
  struct disposer {
    void operator()(completion* c) const noexcept { c->dispose(); }
  };
  using pointer = std::unique_ptr<completion, disposer>;

  /// Frees the completion, and then posts its handler.
  static void complete(pointer c, std::exception_ptr error, ref result) noexcept {
    completion* raw = c.get();
    try {
      raw->post(std::move(c), std::move(error), std::move(result));
    } catch (...) {
      return;  // the handler could not be posted, and has been destroyed, as in Asio's own
               // operations
    }
  }

  /// Lets the handler's cancellation slot cancel `extraction`.
  virtual void connect(const std::shared_ptr<scheduler>& extraction) = 0;

 protected:
  ~completion() = default;

 private:
  virtual void post(pointer self, std::exception_ptr error, ref result) = 0;
  virtual void dispose() noexcept = 0;
};

template <std::default_initializable R, std::move_constructible Handler>
struct bound_handler {
  using allocator_type = asio::associated_allocator_t<Handler>;
  [[nodiscard]] allocator_type get_allocator() const noexcept {
    return asio::get_associated_allocator(handler);
  }

  void operator()() {
#if ANGELIC_HAS_CANCELLATION_SLOTS
    asio::get_associated_cancellation_slot(handler).clear();  // only safe on the handler's executor
#endif
    std::move(handler)(std::move(error), std::move(result));
  }

  Handler handler;
  std::exception_ptr error;
  R result;
};

template <std::default_initializable R, std::move_constructible Handler>
class handler_completion final : public completion {
 public:
  handler_completion(Handler&& handler, const executor& fallback)
      : work_(tracked(handler, fallback)), handler_(std::move(handler)) {}

  static pointer make(Handler handler, const executor& fallback) {
    allocator memory(asio::get_associated_allocator(handler));
    handler_completion* block = traits::allocate(memory, 1);
    try {
      return pointer(std::construct_at(block, std::move(handler), fallback));
    } catch (...) {
      traits::deallocate(memory, block, 1);
      throw;
    }
  }

  void connect([[maybe_unused]] const std::shared_ptr<scheduler>& extraction) override {
#if ANGELIC_HAS_CANCELLATION_SLOTS
    auto slot = asio::get_associated_cancellation_slot(handler_);
    if (!slot.is_connected()) return;
    // Every kind of cancellation is honoured, because a cancelled extraction loses nothing.
    slot.assign([weak = std::weak_ptr(extraction)](asio::cancellation_type kind) {
      const auto target = weak.lock();
      if (target && kind != asio::cancellation_type::none) target->cancel();
    });
#endif
  }

 private:
  using allocator = typename std::allocator_traits<
      asio::associated_allocator_t<Handler>>::template rebind_alloc<handler_completion>;
  using traits = std::allocator_traits<allocator>;

  static auto tracked(const Handler& handler, const executor& fallback) {
    return asio::prefer(asio::get_associated_executor(handler, fallback),
                        asio::execution::outstanding_work.tracked);
  }

  void post(pointer self, std::exception_ptr error, ref result) override {
    R value{};
    try {
      if (!error) value = to_result<R>(std::move(result));
    } catch (...) {
      error = std::current_exception();
    }
    const auto work = std::move(work_);
    allocator memory(asio::get_associated_allocator(handler_));
    bound_handler<R, Handler> bound{std::move(handler_), std::move(error), std::move(value)};
    static_cast<void>(self.release());
    free(memory);
    asio::post(work, std::move(bound));
  }

  void dispose() noexcept override {
    allocator memory(asio::get_associated_allocator(handler_));
    [[maybe_unused]] const Handler outlives_its_memory = std::move(handler_);
    free(memory);
  }

  void free(allocator& memory) noexcept {
    std::destroy_at(this);
    traits::deallocate(memory, this, 1);
  }

  decltype(tracked(std::declval<const Handler&>(), std::declval<const executor&>())) work_;
  Handler handler_;
};

/// Starts a job that reports to its member `waiting`.
template <std::derived_from<job> Job>
void start_async(const executor& where, const std::shared_ptr<Job>& goals, const options& opts) {
  const auto extraction = strand_host::open(where, goals, opts);
  try {
    goals->waiting->connect(extraction);
  } catch (...) {
    extraction->fail(std::current_exception());
  }
  extraction->start();
}

}  // namespace angelic::detail
