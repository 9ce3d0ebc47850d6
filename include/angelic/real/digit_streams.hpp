#pragma once

// Reals in [-1, 1] to and from digit streams.

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/gtos.hpp>
#include <angelic/digits/intervals.hpp>
#include <angelic/digits/stog.hpp>
#include <angelic/digits/streams.hpp>
#include <angelic/digits/types.hpp>
#include <angelic/real/bridges.hpp>
#include <angelic/real/output.hpp>
#include <angelic/real/real.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

namespace angelic {
namespace detail {

/// How many digits the last `to_real` on this thread was reading, or 0. Only a hint.
inline constinit thread_local std::int64_t digits_wanted = 0;

/// Digits are computed in blocks, each of which doubles the number known. That would compound in a
/// nest of streams and reals, so a block stops just after what a real is known to want.
inline std::int64_t block_after(std::int64_t known) noexcept {
  const std::int64_t wanted = std::exchange(digits_wanted, 0);
  return std::max<std::int64_t>(wanted > 0 ? std::min(std::abs(wanted + 4 - known), known) : known,
                                32);
}

[[noreturn]] inline void throw_outside_unit_interval() {
  throw std::domain_error("a digit stream needs a number in [-1, 1]");
}

/// `digit(bit)` for the lowest `count` bits from the top down, and then `rest`.
template <class Digit, std::invocable<unsigned> F>
lazy<stream<Digit>> spell(std::shared_ptr<const F> digit, unsigned count,
                          lazy<stream<Digit>> rest) {
  if (count == 0) return rest;
  return delay([=] {
    const unsigned later = count - std::min<unsigned>(count, cells_per_step);
    lazy<stream<Digit>> cells = spell<Digit>(digit, later, rest);
    for (unsigned bit = later; bit < count; ++bit) cells = pair((*digit)(bit), std::move(cells));
    return cells;
  });
}

/// The signed digits after the first `known`, which spell the integer `front`.
template <ball Ball>
lazy<signed_digits> signed_digits_after(basic_real<Ball> x, std::int64_t known, integer front,
                                        precision_limit limit) {
  const std::int64_t count = block_after(known);
  return then(scaled_integer(x, known + count, limit), [=](const integer& scaled) {
    const integer one = integer(1) << count;
    const integer gap = scaled - front * one;
    const int sign = gap.sign();
    integer size = abs(gap);
    if (size > one) throw_outside_unit_interval();
    if (size == one) --size;
    auto digit = [=](unsigned bit) { return to_signed_digit(bit_test(size, bit) ? sign : 0); };
    return spell<signed_digit>(
        std::make_shared<const decltype(digit)>(digit), static_cast<unsigned>(count), delay([=] {
          return signed_digits_after(x, known + count, front * one + sign * size, limit);
        }));
  });
}

/// The first n Gray digits of x are the reflected binary code of the cell, out of 2ⁿ, that holds x.
/// An approximation leaves two adjacent cells. Their codes differ in one digit, which alone has to
/// wait for a comparison with the boundary.
template <ball Ball>
lazy<gray_code> gray_code_after(basic_real<Ball> x, std::int64_t known, precision_limit limit) {
  const std::int64_t count = block_after(known);
  return then(scaled_integer(x, known + count - 1, limit), [=](const integer& scaled) {
    const integer half = integer(1) << (known + count - 1);
    if (abs(scaled) > half) throw_outside_unit_interval();
    const bool is_end = abs(scaled) == half;
    const integer cell = half + scaled - (scaled == half ? 1 : 0);
    const integer code = cell ^ (cell >> 1);
    const std::int64_t open = is_end ? -1 : static_cast<std::int64_t>(lsb(cell));
    auto digit = [=](unsigned bit) -> lazy<gray_digit> {
      const int above = bit_test(code, bit) ? 1 : -1;
      if (bit != open) return to_gray_digit(above);
      return then(is_less(x, basic_real<Ball>(scaled) / half, limit),
                  [above](bool is_below) { return to_gray_digit(is_below ? -above : above); });
    };
    return spell<gray_digit>(std::make_shared<const decltype(digit)>(digit),
                             static_cast<unsigned>(count),
                             delay([=] { return gray_code_after(x, known + count, limit); }));
  });
}

/// Fills `digits` from position `next` on.
inline lazy<interval> read_interval(lazy<signed_digits> s, std::shared_ptr<std::vector<int>> digits,
                                    std::size_t next) {
  if (next == digits->size()) return value(signed_interval(*digits));
  return case_digit(std::move(s), [digits, next](int d, const lazy<signed_digits>& rest) {
    (*digits)[next] = d;
    digits_wanted = next + 1 < digits->size() ? std::ssize(*digits) : 0;
    return read_interval(rest, digits, next + 1);
  });
}

}  // namespace detail

/// Signed digits of `x`. Once the precision shows that `x` is outside [-1, 1], the rest of the
/// stream is ⊥, with a `std::domain_error`.
template <detail::ball Ball>
lazy<signed_digits> to_signed_digits(const basic_real<Ball>& x, precision_limit limit = {}) {
  return detail::signed_digits_after(x, 0, 0, limit);
}

/// The Gray code of `x`, likewise. If `x` is dyadic, one digit is the sign of zero and so ⊥; the
/// digits after it do not wait for it.
template <detail::ball Ball>
lazy<gray_code> to_gray_code(const basic_real<Ball>& x, precision_limit limit = {}) {
  return detail::gray_code_after(x, 0, limit);
}

/// The number that the digits stand for. It keeps the digits that it has read.
template <detail::real_type Real = real>
Real to_real(lazy<signed_digits> digits) {
  return from_enclosures<Real>([digits = std::move(digits)](std::int64_t bits) {
    return detail::read_interval(digits, std::make_shared<std::vector<int>>(bits), 0);
  });
}

template <detail::real_type Real = real>
Real to_real(lazy<concurrent_stream<signed_digit>> digits) {
  return to_real<Real>(commit(std::move(digits)));
}

/// One digit of the code may be ⊥.
template <detail::real_type Real = real>
Real to_real(lazy<gray_code> code) {
  return to_real<Real>(gtos(std::move(code)));
}

#ifdef ANGELIC_SEPARATE_COMPILATION
ANGELIC_REAL_INSTANCE lazy<signed_digits> to_signed_digits(const real&, precision_limit);
ANGELIC_REAL_INSTANCE lazy<gray_code> to_gray_code(const real&, precision_limit);
ANGELIC_REAL_INSTANCE real to_real<real>(lazy<signed_digits>);
#endif

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
