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
  operand() noexcept = default;
  explicit operand(fraction x) noexcept
      : word_(x.top), bottom_(static_cast<std::uint64_t>(x.bottom) & std::uint64_t{max_word}) {}
  explicit operand(double x) noexcept
      : word_(std::bit_cast<std::int64_t>(x)), bottom_(0), is_double_(1) {}
  explicit operand(expression<Ball>* n) noexcept
      : word_(std::bit_cast<std::intptr_t>(n)), bottom_(0) {}

  /// Null for a number.
  [[nodiscard]] ANGELIC_INLINE expression<Ball>* node() const noexcept {
    return is_node() ? pointer() : nullptr;
  }

  [[nodiscard]] ANGELIC_INLINE std::optional<fraction> as_fraction() const noexcept {
    return bottom_ != 0 ? std::optional(ratio()) : std::nullopt;
  }

  [[nodiscard]] std::optional<dyadic> as_dyadic() const noexcept {
    return is_double_ != 0 ? split(number()) : std::nullopt;
  }

  /// Only for a number.
  [[nodiscard]] operand negated() const noexcept {
    return bottom_ != 0 ? operand(fraction{-word_, ratio().bottom}) : operand(-number());
  }

  /// Likewise.
  [[nodiscard]] Ball to_ball(std::int64_t bits) const {
    if (const auto x = as_dyadic()) return Ball(x->mantissa).scaled(x->exponent);
    const auto [top, bottom] = ratio();
    if (bottom == 1) return Ball(top);
    if ((bottom & (bottom - 1)) == 0) return Ball(top).scaled(1 - word_length(bottom));
    return Ball(top).over(Ball(bottom), bits);
  }

  [[nodiscard]] ANGELIC_INLINE estimate rough() const noexcept {
    if (is_node()) return pointer()->rough();
    return bottom_ != 0 ? estimate::of(ratio()) : estimate::of(number());
  }

  [[nodiscard]] ANGELIC_INLINE measure size() const noexcept {
    if (is_node()) return pointer()->size();
    return bottom_ != 0 ? measure::of(ratio()) : measure::of(*split(number()));
  }

  [[nodiscard]] std::int64_t hint() const noexcept { return is_node() ? pointer()->hint() : 0; }

  /// The same node, or the same number in the same form.
  friend bool operator==(const operand&, const operand&) = default;

 private:
  [[nodiscard]] bool is_node() const noexcept { return bottom_ == 0 && is_double_ == 0; }
  [[nodiscard]] fraction ratio() const noexcept {
    return {word_, static_cast<std::int64_t>(bottom_)};
  }
  [[nodiscard]] double number() const noexcept { return std::bit_cast<double>(word_); }
  [[nodiscard]] expression<Ball>* pointer() const noexcept {
    return std::bit_cast<expression<Ball>*>(static_cast<std::intptr_t>(word_));
  }

  // Two words, so that it is passed in registers. Bit-fields also keep g++ 12 from copying the two
  // as one vector, which stalls after they were stored apart.
  std::int64_t word_ = 0;
  std::uint64_t bottom_ : 63 = 1;  // 0 unless it is a fraction
  std::uint64_t is_double_ : 1 = 0;
};

}  // namespace angelic::detail
