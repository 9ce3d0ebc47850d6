#pragma once

#include <angelic/real/detail/integers.hpp>

namespace angelic::detail {

ANGELIC_DECL integer take_quotient(integer& a, const integer& b) {
  const std::int64_t length = bit_length(a) - bit_length(b);
  const std::int64_t spare = bit_length(b) - length - 64;
  integer q;
  if (length < 0) return q;
  if (spare > 64) {  // the low bits of b change the quotient by one at most
    integer front = a >> spare;
    q = take_quotient(front, b >> spare);
    for (a -= q * b; a < 0; a += b) --q;
  } else if (length < schoolbook_bits || bit_length(b) < schoolbook_bits) {
    divide_qr(integer(a), b, q, a);
  } else {
    const std::int64_t half = length / 2;
    integer front = a >> half;
    a -= front << half;
    q = take_quotient(front, b) << half;
    a += front << half;
    q += take_quotient(a, b);
  }
  return q;
}

ANGELIC_DECL integer quotient(integer a, const integer& b) { return take_quotient(a, b); }

ANGELIC_DECL integer near_root(const integer& n) {
  if (bit_length(n) <= 48) return static_cast<std::int64_t>(std::sqrt(n.convert_to<double>()));
  const std::int64_t shift = bit_length(n) / 4 - 2;
  const integer front = near_root(n >> (2 * shift));
  return ((front << shift) + quotient(n >> shift, front)) >> 1;
}

ANGELIC_DECL std::string decimal_text(integer n) {
  if (bit_length(n) < schoolbook_bits) return n.str();
  const auto places = static_cast<unsigned>(bit_length(n) / 7);  // nearly half of them
  const std::string front = decimal_text(take_quotient(n, pow(integer(10), places)));
  const std::string back = decimal_text(std::move(n));
  return front + std::string(places - back.size(), '0') + back;
}

}  // namespace angelic::detail
