#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/data.hpp>
#include <angelic/runtime/default_executor.hpp>
#include <angelic/runtime/detail/read_ahead.hpp>

#include <cstddef>
#include <exception>
#include <iterator>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

namespace angelic {
namespace detail {

/// The elements of a `Reader`, which may be a pointer, up to the end of its stream.
template <class Reader>
class finite_range {
 public:
  using value_type = typename std::remove_pointer_t<Reader>::value_type;

  /// Comparing it with the end is what waits for an element, so advancing computes nothing.
  class iterator {
   public:
    using value_type = finite_range::value_type;
    using difference_type = std::ptrdiff_t;

    const value_type& operator*() const { return *at_; }
    const value_type* operator->() const { return std::addressof(*at_); }
    iterator& operator++() { return ++at_, *this; }
    void operator++(int) { ++at_; }
    bool operator==(std::default_sentinel_t /*unused*/) const {
      try {
        static_cast<void>(*at_);
        return false;
      } catch (const end_of_stream&) {
        return true;
      }
    }

   private:
    friend finite_range;
    typename std::remove_pointer_t<Reader>::iterator at_;
  };

  explicit finite_range(Reader source) : source_(std::move(source)) {}

  iterator begin() noexcept {
    iterator first;
    if constexpr (std::is_pointer_v<Reader>) {
      first.at_ = source_->begin();
    } else {
      first.at_ = source_.begin();
    }
    return first;
  }
  [[nodiscard]] std::default_sentinel_t end() const noexcept { return {}; }

 private:
  Reader source_;
};

}  // namespace detail

/// The elements of a stream, as an input range that blocks while they are computed.
///
/// `T` is the stream's type; each Amb in it is raced. The reader holds no cell that it has passed,
/// so move the stream in to read in constant memory. The limits in its options cover the whole
/// read. It computes a little ahead, and destroying it stops that. One thread at a time may use it.
template <detail::stream_like T>
class reader {
 public:
  using value_type = extracted<detail::element_t<T>>;

  /// Advancing computes nothing, so taking n elements never waits for element n + 1.
  class iterator {
   public:
    using value_type = reader::value_type;
    using difference_type = std::ptrdiff_t;
    using reference = const value_type&;
    using pointer = const value_type*;
    using iterator_category = std::input_iterator_tag;

    const value_type& operator*() const {
      if (!source_->current_) source_->current_.emplace(source_->next());
      return *source_->current_;
    }
    const value_type* operator->() const { return std::addressof(**this); }
    iterator& operator++() {
      if (source_->current_) {
        source_->current_.reset();
      } else {
        ++source_->skipped_;
      }
      return *this;
    }
    void operator++(int) { ++*this; }

   private:
    friend reader;
    reader* source_ = nullptr;
  };

  reader(boost::asio::any_io_executor executor, lazy<T> stream, const options& opts = {})
      : ring_(std::make_shared<detail::read_ahead>(std::move(executor),
                                                   detail::unwrap(std::move(stream)), opts)) {}

  explicit reader(lazy<T> stream, const options& opts = {})
      : reader(default_executor(), std::move(stream), opts) {}

  reader(reader&&) noexcept(std::is_nothrow_move_constructible_v<value_type>) = default;
  reader& operator=(reader&& other) noexcept(std::is_nothrow_move_assignable_v<value_type>) {
    std::swap(ring_, other.ring_);
    std::swap(current_, other.current_);
    std::swap(skipped_, other.skipped_);
    std::swap(error_, other.error_);
    return *this;
  }
  ~reader() {
    if (ring_) ring_->cancel();
  }

  /// The next element. Throws what the future of `ed` would, now and on every later call.
  value_type next() {
    if (error_) std::rethrow_exception(error_);
    try {
      if (current_) return *std::exchange(current_, std::nullopt);
      for (; skipped_ > 0; --skipped_) ring_->next();
      return detail::to_result<value_type>(ring_->next());
    } catch (...) {
      error_ = std::current_exception();
      ring_->cancel();
      throw;
    }
  }

  /// The same, but empty at the end of a finite stream.
  std::optional<value_type> try_next() {
    try {
      return std::optional<value_type>(std::in_place, next());
    } catch (const end_of_stream&) {
      return std::nullopt;
    }
  }

  /// The remaining elements, as an input range that ends where the stream does.
  auto until_end() & { return detail::finite_range<reader*>(this); }
  auto until_end() && { return detail::finite_range<reader>(std::move(*this)); }

  /// True only if `next` would return without waiting: a hint for when to flush output.
  [[nodiscard]] bool is_ready() const noexcept {
    return !error_ && (current_ || ring_->in_hand() > skipped_);
  }

  iterator begin() noexcept {
    iterator first;
    first.source_ = this;
    return first;
  }
  [[nodiscard]] std::unreachable_sentinel_t end() const noexcept { return {}; }

 private:
  std::shared_ptr<detail::read_ahead> ring_;
  std::optional<value_type> current_;
  std::size_t skipped_ = 0;
  std::exception_ptr error_;
};

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
