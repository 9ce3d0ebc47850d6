#pragma once

#include <angelic/digits/rational.hpp>
#include <angelic/real/detail/ball.hpp>
#include <angelic/real/detail/integers.hpp>

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>

namespace angelic::detail {

/// (mid ± radius)·2^exponent, on Boost's integers. The radius is kept short, which drops the bits
/// of the midpoint that mean nothing. The concept `ball` gives the contracts.
class boost_ball {
 public:
  explicit boost_ball(std::int64_t n) : mid_(n) {}
  explicit boost_ball(integer n) : mid_(std::move(n)) { strip_zeros(); }

  [[nodiscard]] boost_ball plus(const boost_ball& b, std::int64_t bits) const {
    return sum(b, false, bits);
  }
  [[nodiscard]] boost_ball minus(const boost_ball& b, std::int64_t bits) const {
    return sum(b, true, bits);
  }

  [[nodiscard]] ANGELIC_DECL boost_ball times(const boost_ball& b, std::int64_t bits) const;

  [[nodiscard]] ANGELIC_DECL boost_ball over(const boost_ball& b, std::int64_t bits) const;

  [[nodiscard]] ANGELIC_DECL boost_ball root(std::int64_t bits) const;

  [[nodiscard]] boost_ball negated() const { return {-mid_, radius_, exponent_}; }
  [[nodiscard]] boost_ball absolute() const { return {abs(mid_), radius_, exponent_}; }
  [[nodiscard]] boost_ball midpoint() const { return {mid_, 0, exponent_}; }
  [[nodiscard]] boost_ball radius() const { return {radius_, 0, exponent_}; }
  [[nodiscard]] boost_ball around_zero() const {
    return rounded(0, abs(mid_) + radius_, exponent_, radius_bits);
  }
  [[nodiscard]] boost_ball scaled(std::int64_t k) const { return {mid_, radius_, exponent_ + k}; }
  [[nodiscard]] boost_ball widened(std::int64_t k) const {
    return plus({0, 1, k}, std::max<std::int64_t>(magnitude() - k, 0) + radius_bits);
  }

  [[nodiscard]] static bool is_finite() noexcept { return true; }
  [[nodiscard]] int sign() const {
    return bit_length(mid_) > bit_length(radius_) || abs(mid_) > radius_ ? mid_.sign() : 0;
  }
  [[nodiscard]] std::int64_t magnitude() const {
    return length() == 0 ? no_exponent : exponent_ + length() + (radius_.is_zero() ? 0 : 1);
  }
  [[nodiscard]] std::int64_t error() const {
    return radius_.is_zero() ? no_exponent : exponent_ + bit_length(radius_);
  }

  [[nodiscard]] ANGELIC_DECL integer nearest() const;
  [[nodiscard]] ANGELIC_DECL std::string nearest_text() const;

 private:
  static constexpr std::int64_t radius_bits = 30;

  boost_ball(integer mid, integer radius, std::int64_t exponent)
      : mid_(std::move(mid)), radius_(std::move(radius)), exponent_(exponent) {}

  ANGELIC_DECL static boost_ball rounded(integer mid, integer radius, std::int64_t exponent,
                                         std::int64_t bits);

  [[nodiscard]] std::int64_t length() const {
    return std::max(bit_length(mid_), bit_length(radius_));
  }

  // An operand may be far longer than this operation needs, if another question has refined it.
  [[nodiscard]] bool exceeds(std::int64_t bits) const { return length() > 2 * bits + 64; }
  [[nodiscard]] boost_ball cut(std::int64_t bits) const {
    return rounded(mid_, radius_, exponent_, bits + 64);
  }

  [[nodiscard]] ANGELIC_DECL boost_ball sum(boost_ball b, bool subtracts, std::int64_t bits) const;

  /// Changes the exponent. The radius covers whatever is shifted out.
  ANGELIC_DECL void move_point(std::int64_t exponent);

  ANGELIC_DECL void strip_zeros();

  integer mid_;
  integer radius_;
  std::int64_t exponent_ = 0;
};

}  // namespace angelic::detail

#ifdef ANGELIC_DEFINE_REAL
#include <angelic/real/detail/boost_ball.ipp>
#endif
