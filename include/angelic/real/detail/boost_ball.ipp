#pragma once

#include <angelic/real/detail/boost_ball.hpp>

namespace angelic::detail {

ANGELIC_DECL boost_ball boost_ball::times(const boost_ball& b, std::int64_t bits) const {
  if (exceeds(bits) || b.exceeds(bits)) return cut(bits).times(b.cut(bits), bits);
  return rounded(mid_ * b.mid_, abs(mid_) * b.radius_ + (abs(b.mid_) + b.radius_) * radius_,
                 exponent_ + b.exponent_, bits);
}

ANGELIC_DECL boost_ball boost_ball::over(const boost_ball& b, std::int64_t bits) const {
  if (length() == 0) return *this;
  if (exceeds(bits) || b.exceeds(bits)) return cut(bits).over(b.cut(bits), bits);
  const std::int64_t shift = std::max<std::int64_t>(0, bits + bit_length(b.mid_) - length() + 2);
  const integer divisor = abs(b.mid_);
  integer rest = abs(mid_) << shift;
  integer q = take_quotient(rest, divisor);
  integer radius = rest.is_zero() ? 0 : 1;
  if (!radius_.is_zero() || !b.radius_.is_zero()) {
    radius += quotient((radius_ << shift) + (q + 1) * b.radius_, divisor - b.radius_) + 1;
  }
  if (mid_.sign() != b.mid_.sign()) q = -q;
  return rounded(std::move(q), std::move(radius), exponent_ - b.exponent_ - shift, bits);
}

ANGELIC_DECL boost_ball boost_ball::root(std::int64_t bits) const {
  if (length() == 0) return *this;
  if (sign() <= 0) return {0, 1, (magnitude() + 1) >> 1};
  if (exceeds(2 * bits)) return cut(2 * bits).root(bits);
  std::int64_t shift = std::max<std::int64_t>(0, 2 * bits + 4 - length());
  shift += (exponent_ - shift) & 1;
  const integer square = mid_ << shift;
  integer s = near_root(square);
  integer radius;
  if (!radius_.is_zero() || s * s != square) radius = quotient(radius_ << shift, s - 1) + 3;
  return rounded(std::move(s), std::move(radius), (exponent_ - shift) / 2, bits);
}

ANGELIC_DECL integer boost_ball::nearest() const {
  if (mid_.is_zero() || -exponent_ > length()) return 0;
  integer n = abs(mid_);
  if (exponent_ >= 0) {
    n <<= exponent_;
  } else {
    n = ((n >> (-exponent_ - 1)) + 1) >> 1;
  }
  return mid_ < 0 ? integer(-n) : n;
}

ANGELIC_DECL std::string boost_ball::nearest_text() const {
  const integer n = nearest();
  return (n < 0 ? "-" : "") + decimal_text(abs(n));
}

ANGELIC_DECL boost_ball boost_ball::rounded(integer mid, integer radius, std::int64_t exponent,
                                            std::int64_t bits) {
  boost_ball x(std::move(mid), std::move(radius), exponent);
  const std::int64_t excess =
      std::max(bit_length(x.mid_) - bits, bit_length(x.radius_) - radius_bits);
  if (excess > 0) x.move_point(exponent + excess);
  if (x.radius_.is_zero()) x.strip_zeros();
  return x;
}

ANGELIC_DECL boost_ball boost_ball::sum(boost_ball b, bool subtracts, std::int64_t bits) const {
  if (subtracts) b.mid_ = -b.mid_;
  if (b.length() == 0) return *this;
  if (length() == 0) return b;
  const std::int64_t exponent =
      std::max(std::min(exponent_, b.exponent_), std::max(magnitude(), b.magnitude()) - bits - 4);
  boost_ball a = *this;
  a.move_point(exponent);
  b.move_point(exponent);
  a.mid_ += b.mid_;
  a.radius_ += b.radius_;
  return rounded(std::move(a.mid_), std::move(a.radius_), exponent, bits);
}

ANGELIC_DECL void boost_ball::move_point(std::int64_t exponent) {
  const std::int64_t shift = exponent - std::exchange(exponent_, exponent);
  if (shift <= 0) {
    mid_ <<= -shift;
    radius_ <<= -shift;
    return;
  }
  const bool is_negative = mid_ < 0;
  if (is_negative) mid_ = -mid_;
  const bool loses_bits = !mid_.is_zero() && static_cast<std::int64_t>(lsb(mid_)) < shift;
  mid_ >>= std::min(shift, bit_length(mid_));
  if (is_negative) mid_ = -mid_;
  if (!radius_.is_zero()) radius_ = (radius_ >> std::min(shift, bit_length(radius_))) + 1;
  if (loses_bits) ++radius_;
}

ANGELIC_DECL void boost_ball::strip_zeros() {
  if (mid_.is_zero()) {
    exponent_ = 0;
  } else {
    move_point(exponent_ + static_cast<std::int64_t>(lsb(integer(abs(mid_)))));
  }
}

}  // namespace angelic::detail
