#pragma once

// Runs of known digits, held as the bits of machine words.

#include <angelic/detail/prologue.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <ostream>
#include <span>
#include <stdexcept>
#include <string>

namespace angelic {

/// Up to `capacity` digits, each -1 or 1. A set bit is 1, and a word begins with its highest bit.
class digit_run {
 public:
  /// As many as let the node that holds a run come from the pool.
  static constexpr std::size_t capacity = 1536;

  digit_run() = default;

  /// The first `size` digits of `words`. Throws `std::length_error` if that is more than they hold,
  /// or more than `capacity`.
  digit_run(std::span<const std::uint64_t> words, std::size_t size) : size_(size) {
    check_size(size, std::min(64 * words.size(), capacity));
    std::copy_n(words.begin(), (size + 63) / 64, words_.begin());
    if (size % 64 != 0) words_[size / 64] &= ~(~std::uint64_t{0} >> size % 64);
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }

  /// `i` must be less than `size()`.
  int operator[](std::size_t i) const noexcept {
    return (words_[i / 64] & top_bit >> i % 64) != 0 ? 1 : -1;
  }

  /// The words in use. The bits after the last digit are 0.
  [[nodiscard]] std::span<const std::uint64_t> words() const noexcept {
    return {words_.data(), (size_ + 63) / 64};
  }

  /// Throws `std::invalid_argument` unless `digit` is -1 or 1, and `std::length_error` if full.
  void push_back(int digit) {
    if (digit != -1 && digit != 1) {
      throw std::invalid_argument("a digit of a run is -1 or 1, not " + std::to_string(digit));
    }
    check_size(size_ + 1, capacity);
    if (digit == 1) words_[size_ / 64] |= top_bit >> size_ % 64;
    ++size_;
  }

  friend bool operator==(const digit_run&, const digit_run&) = default;

  /// Writes + for 1 and - for -1.
  friend std::ostream& operator<<(std::ostream& out, const digit_run& run) {
    for (std::size_t i = 0; i < run.size(); ++i) out << (run[i] > 0 ? '+' : '-');
    return out;
  }

 private:
  static constexpr std::uint64_t top_bit = std::uint64_t{1} << 63;

  static void check_size(std::size_t size, std::size_t room) {
    if (size <= room) return;
    throw std::length_error("a run of " + std::to_string(size) + " digits, with room for only " +
                            std::to_string(room));
  }

  std::array<std::uint64_t, capacity / 64> words_{};
  std::size_t size_ = 0;
};

/// Signed digits: so many zeros, and then digits that are not zero.
struct signed_run {
  std::size_t zeros = 0;
  digit_run signs{};

  [[nodiscard]] std::size_t size() const noexcept { return zeros + signs.size(); }

  /// `i` must be less than `size()`.
  int operator[](std::size_t i) const noexcept { return i < zeros ? 0 : signs[i - zeros]; }

  friend bool operator==(const signed_run&, const signed_run&) = default;

  friend std::ostream& operator<<(std::ostream& out, const signed_run& run) {
    for (std::size_t i = 0; i < run.zeros; ++i) out << '0';
    return out << run.signs;
  }
};

namespace detail {

using run_words = std::array<std::uint64_t, digit_run::capacity / 64>;

/// The signed digits of known Gray digits: their running XOR, starting from `flipped`.
inline digit_run running_xor(const digit_run& gray, bool flipped) {
  run_words signs{};
  std::uint64_t carry = flipped ? ~std::uint64_t{0} : 0;
  for (std::size_t i = 0; std::uint64_t w : gray.words()) {
    w ^= w >> 1;
    w ^= w >> 2;
    w ^= w >> 4;
    w ^= w >> 8;
    w ^= w >> 16;
    w ^= w >> 32;
    signs[i] = w ^ carry;
    carry = 0 - (signs[i++] & 1);
  }
  return {signs, gray.size()};
}

/// The place of the first 1 after the first digit, or the size. `run` is not empty.
inline std::size_t next_one(const digit_run& run) noexcept {
  std::uint64_t mask = ~std::uint64_t{0} >> 1;
  for (std::size_t start = 0; const std::uint64_t w : run.words()) {
    if ((w & mask) != 0) return start + static_cast<std::size_t>(std::countl_zero(w & mask));
    mask = ~std::uint64_t{0};
    start += 64;
  }
  return run.size();
}

/// All but the first `count` digits.
inline digit_run without_first(std::size_t count, const digit_run& run) {
  run_words rest{};
  const auto words = run.words().subspan(count / 64);
  const std::size_t shift = count % 64;
  for (std::size_t i = 0; i < words.size(); ++i) {
    rest[i] = words[i] << shift;
    if (shift != 0 && i + 1 < words.size()) rest[i] |= words[i + 1] >> (64 - shift);
  }
  return {rest, run.size() - count};
}

}  // namespace detail
}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
