#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/runtime/detail/completion.hpp>
#include <angelic/runtime/detail/stream_job.hpp>

#include <concepts>
#include <exception>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <utility>

namespace angelic {
namespace detail {

struct stream_position {
  stream_position(ref stream, options limits) : rest(std::move(stream)), opts(std::move(limits)) {}

  std::mutex mutex;
  ref rest;
  bool is_reading = false;
  const options opts;
};

/// Reads one element, and moves the position on only if it is delivered.
class element_job final : public reporting<stream_job> {
 public:
  element_job(ref stream, std::shared_ptr<stream_position> position)
      : reporting(std::move(stream), position->opts.max_depth), position_(std::move(position)) {}

 private:
  bool emit(ref element) override {
    element_ = std::move(element);
    return false;
  }

  void finish(std::exception_ptr error) noexcept override {
    ref rest = error ? ref() : take_rest();
    {
      const std::lock_guard lock(position_->mutex);
      if (rest) std::swap(position_->rest, rest);
      position_->is_reading = false;
    }
    ref element = error ? ref() : std::move(element_);
    completion::complete(std::move(waiting), std::move(error), std::move(element));
  }

  std::shared_ptr<stream_position> position_;
  ref element_;
};

template <std::default_initializable R>
struct initiate_next {
  using executor_type = executor;
  [[nodiscard]] executor get_executor() const noexcept { return where; }

  template <std::move_constructible Handler>
  void operator()(Handler handler) const {
    auto waiting = handler_completion<R, Handler>::make(std::move(handler), where);
    std::unique_lock lock(position->mutex);
    if (position->is_reading) {
      lock.unlock();
      const std::logic_error overlap("angelic: async_next was called while a read was pending");
      return completion::complete(std::move(waiting), std::make_exception_ptr(overlap), {});
    }
    const auto goals = std::make_shared<element_job>(position->rest, position);
    goals->waiting = std::move(waiting);
    position->is_reading = true;
    lock.unlock();
    try {
      open_on_strands(where, goals, position->opts)->start();
    } catch (...) {
      static_cast<job&>(*goals).finish(std::current_exception());
    }
  }

  executor where;
  std::shared_ptr<stream_position> position;
};

}  // namespace detail

/// Reads a stream one element at a time, through Asio operations. Nothing is computed ahead, and a
/// read that fails or is cancelled consumes nothing. The limits in its options apply to each read.
/// `Executor` matters only for its default token.
template <detail::stream_like T, std::constructible_from<boost::asio::any_io_executor> Executor =
                                     boost::asio::any_io_executor>
class async_reader {
 public:
  using value_type = detail::async_extracted<detail::element_t<T>>;
  using executor_type = Executor;

  /// For `as_default_on`.
  template <std::constructible_from<boost::asio::any_io_executor> Other>
  struct rebind_executor {
    using other = async_reader<T, Other>;
  };

  async_reader(boost::asio::any_io_executor executor, lazy<T> stream, const options& opts = {})
      : executor_(detail::bound_executor::make(std::move(executor))),
        position_(
            std::make_shared<detail::stream_position>(detail::unwrap(std::move(stream)), opts)) {}
  template <std::constructible_from<boost::asio::any_io_executor> Other>
  explicit async_reader(async_reader<T, Other>&& other) noexcept
      : executor_(std::move(other.executor_)), position_(std::move(other.position_)) {}
  async_reader(async_reader&&) noexcept = default;
  async_reader& operator=(async_reader&&) noexcept = default;
  ~async_reader() = default;

  /// Empty once its context has been destroyed.
  [[nodiscard]] executor_type get_executor() const noexcept {
    const auto held = executor_ ? executor_->try_hold() : nullptr;
    return executor_type(held ? held->where() : boost::asio::any_io_executor());
  }

  /// Completes with `void(std::exception_ptr, value_type)`. One read may be pending at a time.
  template <boost::asio::completion_token_for<void(std::exception_ptr, value_type)> Token>
  auto async_next(Token&& token) {
    detail::initiate_next<value_type> initiation{executor_->hold()->where(), position_};
    return boost::asio::async_initiate<Token, void(std::exception_ptr, value_type)>(
        std::move(initiation), token);
  }

  /// The same with the executor's default token.
  auto async_next()
    requires detail::has_default_token<Executor>
  {
    return async_next(detail::default_token<Executor>());
  }

 private:
  template <detail::stream_like, std::constructible_from<boost::asio::any_io_executor>>
  friend class async_reader;

  std::shared_ptr<detail::bound_executor> executor_;
  std::shared_ptr<detail::stream_position> position_;
};

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
