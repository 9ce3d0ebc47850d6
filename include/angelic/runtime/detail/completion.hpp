#pragma once

// Asio's rules for a completion handler, in one place.

#include <angelic/graph/data.hpp>
#include <angelic/runtime/detail/strand_host.hpp>
#include <angelic/runtime/detail/tenancy.hpp>

#include <boost/asio/dispatch.hpp>
#include <boost/asio/executor_work_guard.hpp>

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

/// An executor for which Asio has a completion token to fall back on.
template <class Executor>
concept has_default_token =
    std::convertible_to<const Executor&, executor> &&
    (!std::is_void_v<typename asio::default_completion_token<Executor>::type>);

template <has_default_token Executor>
using default_token = typename asio::default_completion_token<Executor>::type;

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
      return;  // the handler could not be posted and has been destroyed, as Asio does too
    }
  }

  /// Lets the handler's cancellation slot cancel the extraction, and says whether it has one.
  virtual bool connect(const std::shared_ptr<extraction>& running) = 0;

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

  void operator()() { std::move(handler)(std::move(error), std::move(result)); }

  Handler handler;
  std::exception_ptr error;
  R result;
};

/// Keeps work outstanding on an executor of either style. Asio's own guard takes a strand of
/// `any_io_executor` for an old-style one, and does not compile.
template <std::copy_constructible Executor>
auto hold_work(const Executor& on) {
  if constexpr (asio::execution::is_executor<Executor>::value) {
    return asio::prefer(on, asio::execution::outstanding_work.tracked);
  } else {
    return asio::executor_work_guard<Executor>(on);
  }
}

template <std::move_constructible Handler>
struct handler_work {
  using executor_type = asio::associated_executor_t<Handler, executor>;
  explicit handler_work(const executor_type& own) : on(own), held(hold_work(own)) {}

  executor_type on;
  decltype(hold_work(on)) held;
};

/// Takes a handler from the I/O executor to its own, which may be an old-style or an inline one.
template <std::default_initializable R, std::move_constructible Handler>
struct handler_dispatcher {
  using allocator_type = asio::associated_allocator_t<Handler>;
  [[nodiscard]] allocator_type get_allocator() const noexcept { return bound.get_allocator(); }

  void operator()() { asio::dispatch(work.on, std::move(bound)); }

  handler_work<Handler> work;
  bound_handler<R, Handler> bound;
};

template <std::default_initializable R, std::move_constructible Handler>
class handler_completion final : public completion {
 public:
  handler_completion(Handler&& handler, const executor& where)
      : tenants_(tenants_of(where)),
        io_work_(hold_work(where)),
        work_(asio::get_associated_executor(handler, where)),
        handler_(std::move(handler)) {}

  static pointer make(Handler handler, const executor& where) {
    allocator memory(asio::get_associated_allocator(handler));
    handler_completion* block = traits::allocate(memory, 1);
    try {
      return pointer(std::construct_at(block, std::move(handler), where));
    } catch (...) {
      traits::deallocate(memory, block, 1);
      throw;
    }
  }

  /// As with Asio's timers, the slot is not touched again: its signal may be in use, or gone.
  bool connect([[maybe_unused]] const std::shared_ptr<extraction>& running) override {
#if ANGELIC_HAS_CANCELLATION_SLOTS
    auto slot = asio::get_associated_cancellation_slot(handler_);
    if (!slot.is_connected()) return false;
    // Every kind of cancellation is honoured, because a cancelled extraction loses nothing.
    slot.assign([weak = std::weak_ptr(running)](asio::cancellation_type kind) {
      const auto target = weak.lock();
      if (target && kind != asio::cancellation_type::none) target->cancel("cancelled");
    });
    return true;
#else
    return false;
#endif
  }

 private:
  using allocator = typename std::allocator_traits<
      asio::associated_allocator_t<Handler>>::template rebind_alloc<handler_completion>;
  using traits = std::allocator_traits<allocator>;

  void post(pointer self, std::exception_ptr error, ref result) override {
    R value{};
    try {
      if (!error) value = to_result<R>(std::move(result));
    } catch (...) {
      error = std::current_exception();
    }
    const bool is_shutting_down = tenants_->why_closed() != nullptr;
    const executor io = std::move(io_work_);
    allocator memory(asio::get_associated_allocator(handler_));
    handler_dispatcher<R, Handler> onward{
        std::move(work_), {std::move(handler_), std::move(error), std::move(value)}};
    static_cast<void>(self.release());
    free(memory);
    // A context that is going away runs nothing more, but the handler's own executor may.
    is_shutting_down ? onward() : void(asio::post(io, std::move(onward)));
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

  std::shared_ptr<tenant_register> tenants_;
  executor io_work_;
  handler_work<Handler> work_;
  Handler handler_;
};

/// A job that reports to a handler.
template <std::derived_from<job> Job>
class reporting : public Job {
 public:
  using Job::Job;

  completion::pointer waiting;

 private:
  void attach(const std::shared_ptr<extraction>& running) final {
    this->may_be_cancelled = waiting->connect(running);
  }
};

}  // namespace angelic::detail
