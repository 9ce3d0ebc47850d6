#pragma once

#include <angelic/real/detail/ball.hpp>
#include <angelic/real/detail/estimate.hpp>
#include <angelic/real/detail/fraction.hpp>
#include <angelic/real/detail/measure.hpp>

#include <bit>
#include <cstdint>
#include <optional>

namespace angelic::detail {

template <ball Ball>
class expression;

/// A fraction, a finite double, or a pointer to a node, which it does not count. Zero by default.
template <ball Ball>
class operand {
 public:
  operand() noexcept : word_(0) {}
  explicit operand(fraction x) noexcept : word_(x.top), bottom_(x.bottom) {}
  explicit operand(double x) noexcept : word_(std::bit_cast<std::int64_t>(x)), bottom_(a_double) {}
  explicit operand(expression<Ball>* n) noexcept : node_(n), bottom_(a_node) {}

  /// Null for a number.
  [[nodiscard]] expression<Ball>* node() const noexcept {
    return bottom_ == a_node ? node_ : nullptr;
  }

  [[nodiscard]] std::optional<fraction> as_fraction() const noexcept {
    return bottom_ > 0 ? std::optional(fraction{word_, bottom_}) : std::nullopt;
  }

  [[nodiscard]] std::optional<dyadic> as_dyadic() const noexcept {
    return bottom_ == a_double ? split(std::bit_cast<double>(word_)) : std::nullopt;
  }

  /// Only for a number.
  [[nodiscard]] operand negated() const noexcept {
    return bottom_ > 0 ? operand(fraction{-word_, bottom_})
                       : operand(-std::bit_cast<double>(word_));
  }

  /// Likewise.
  [[nodiscard]] Ball to_ball(std::int64_t bits) const {
    if (const auto x = as_dyadic()) return Ball(x->mantissa).scaled(x->exponent);
    if (bottom_ == 1) return Ball(word_);
    if ((bottom_ & (bottom_ - 1)) == 0) return Ball(word_).scaled(1 - word_length(bottom_));
    return Ball(word_).over(Ball(bottom_), bits);
  }

  [[nodiscard]] ANGELIC_INLINE estimate rough() const noexcept {
    if (bottom_ == a_node) return node_->rough();
    return bottom_ > 0 ? estimate::of(fraction{word_, bottom_})
                       : estimate::of(std::bit_cast<double>(word_));
  }

  [[nodiscard]] ANGELIC_INLINE measure size() const noexcept {
    if (bottom_ == a_node) return node_->size();
    return bottom_ > 0 ? measure::of(fraction{word_, bottom_}) : measure::of(*as_dyadic());
  }

  [[nodiscard]] std::int64_t hint() const noexcept { return bottom_ == a_node ? node_->hint() : 0; }

  /// The same node, or the same number in the same form.
  friend bool operator==(const operand& a, const operand& b) noexcept {
    return a.bottom_ == b.bottom_ &&
           (a.bottom_ == a_node ? a.node_ == b.node_ : a.word_ == b.word_);
  }

 private:
  static constexpr std::int64_t a_node = 0;
  static constexpr std::int64_t a_double = -1;

  union {
    std::int64_t word_;
    expression<Ball>* node_;
  };
  std::int64_t bottom_ = 1;
};

}  // namespace angelic::detail
