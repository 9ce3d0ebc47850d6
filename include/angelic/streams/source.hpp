#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>
#include <angelic/graph/constructors.hpp>
#include <angelic/graph/promised.hpp>

#include <concepts>
#include <condition_variable>
#include <cstddef>
#include <deque>
#include <exception>
#include <limits>
#include <memory>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <type_traits>
#include <utility>

namespace angelic::streams {

/// A stream that is fed from outside the graph. Any thread may call any member at any time.
/// Destroying the source closes it.
template <class T>
  requires std::is_object_v<T>
class source {
 public:
  /// At most `capacity` elements wait for the stream to be read. Throws `std::invalid_argument` if
  /// that is zero.
  explicit source(std::size_t capacity = std::numeric_limits<std::size_t>::max())
      : queue_(std::make_shared<queue>()) {
    if (capacity == 0) throw std::invalid_argument("angelic: a source needs room for one element");
    queue_->capacity = capacity;
    queue_->unread = next_cell(queue_);
  }
  source(source&&) noexcept = default;
  source& operator=(source&& other) noexcept {
    source old(std::move(other));
    std::swap(queue_, old.queue_);
    return *this;
  }
  ~source() {
    if (!queue_) return;
    close();
    std::optional<lazy<stream<T>>> unread;  // it holds the queue, which holds it
    const std::lock_guard lock(queue_->mutex);
    queue_->unread.swap(unread);
  }

  /// The elements that no stream from this source has taken yet, and all later ones.
  [[nodiscard]] lazy<stream<T>> elements() const {
    const std::lock_guard lock(queue_->mutex);
    return *queue_->unread;
  }

  /// Adds an element, which may be lazy, and waits for room first.
  /// Throws `std::logic_error` if the source is closed.
  void push(const lazy<T>& x) {
    add([&] { return x; }, true);
  }
  void push(T x)
    requires(!angelic::detail::structured<T>)
  {
    push(value(std::move(x)));
  }

  /// The same, but returns false, and leaves `x` as it was, if there is no room.
  [[nodiscard]] bool try_push(const lazy<T>& x) {
    return add([&] { return x; }, false);
  }
  [[nodiscard]] bool try_push(const T& x)
    requires(!angelic::detail::structured<T>)
  {
    return try_push(value(x));
  }
  [[nodiscard]] bool try_push(T&& x)
    requires(!angelic::detail::structured<T>)
  {
    return add([&] { return value(std::move(x)); }, false);
  }

  /// Ends the stream after the elements so far; with an `error`, makes the rest of it ⊥ for that
  /// reason. Only the first call counts.
  void close(std::exception_ptr error = nullptr) noexcept {
    std::unique_lock lock(queue_->mutex);
    if (std::exchange(queue_->is_closed, true)) return;
    queue_->error = std::move(error);
    queue_->has_room.notify_all();
    announce(lock);
  }

 private:
  struct queue {
    std::mutex mutex;
    std::condition_variable has_room;
    std::deque<lazy<T>> waiting;
    std::size_t capacity = 0;
    bool is_closed = false;
    std::exception_ptr error;
    std::optional<promised<unit>> news;     // while the stream waits
    std::optional<lazy<stream<T>>> unread;  // while the source lives
  };

  static lazy<stream<T>> next_cell(std::shared_ptr<queue> q) {
    return delay([q = std::move(q)] { return pull(q); });
  }

  static lazy<stream<T>> pull(const std::shared_ptr<queue>& q) {
    std::optional rest = next_cell(q);
    std::unique_lock lock(q->mutex);
    if (!q->waiting.empty()) {
      lazy<stream<T>> cell = pair(q->waiting.front(), *rest);
      q->waiting.pop_front();
      if (q->unread) q->unread.swap(rest);
      q->has_room.notify_one();
      return cell;
    }
    if (q->error) std::rethrow_exception(q->error);
    if (q->is_closed) return empty_stream<T>();
    if (!q->news) q->news.emplace();
    return seq(q->news->get(), *rest);
  }

  template <std::invocable Make>
  bool add(Make element, bool waits) {
    queue& q = *queue_;
    lazy<T> x;  // outlives the lock
    std::unique_lock lock(q.mutex);
    while (!q.is_closed && q.waiting.size() == q.capacity) {
      if (!waits) return false;
      q.has_room.wait(lock);
    }
    if (q.is_closed) throw std::logic_error("angelic: an element was pushed into a closed source");
    q.waiting.push_back(x = element());
    announce(lock);
    return true;
  }

  void announce(std::unique_lock<std::mutex>& lock) noexcept {
    auto news = std::exchange(queue_->news, std::nullopt);
    lock.unlock();
    if (news) news->set(nil());
  }

  std::shared_ptr<queue> queue_;
};

}  // namespace angelic::streams

#include <angelic/detail/epilogue.hpp>
