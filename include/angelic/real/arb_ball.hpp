#pragma once

// The Arb back end. Link with the CMake target angelic::arb.

#include <angelic/detail/prologue.hpp>

#include <angelic/digits/rational.hpp>
#include <angelic/real/detail/ball.hpp>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <cstring>
#include <iterator>
#include <string>
#include <vector>

// FLINT 3 contains Arb. Its headers define macros such as `ulong`, so they come last.
#if __has_include(<flint/arb.h>)
#include <flint/arb.h>
#else
#include <arb.h>
#endif
#include <flint/fmpz.h>

namespace angelic {
namespace detail {

/// An owned `fmpz_t`.
struct flint_integer {
  flint_integer() noexcept { fmpz_init(value); }
  flint_integer(const flint_integer&) = delete;
  flint_integer& operator=(const flint_integer&) = delete;
  ~flint_integer() { fmpz_clear(value); }

  fmpz_t value;
};

/// FLINT keeps caches for each thread, such as the digits of π, and leaks them unless told.
inline void free_flint_caches_at_thread_exit() noexcept {
  struct cleaner {
    ~cleaner() { flint_cleanup(); }
  };
  [[maybe_unused]] static thread_local const cleaner at_exit;
}

}  // namespace detail

/// An owned `arb_t`, for passing enclosures between Arb and `arb_real`. Use `get()` with Arb's
/// functions. The other members are what `basic_real` needs of a back end.
class arb_ball {
 public:
  /// Exactly zero.
  arb_ball() noexcept {
    detail::free_flint_caches_at_thread_exit();
    arb_init(value_);
  }
  explicit arb_ball(std::int64_t n) noexcept : arb_ball() { arb_set_si(value_, n); }
  explicit arb_ball(const integer& n) : arb_ball() {
    std::vector<ulong> words;
    export_bits(n, std::back_inserter(words), FLINT_BITS, false);
    detail::flint_integer size;
    fmpz_set_ui_array(size.value, words.data(), std::ssize(words));
    arb_set_fmpz(value_, size.value);
    if (n < 0) arb_neg(value_, value_);
  }

  arb_ball(const arb_ball& other) : arb_ball() { arb_set(value_, other.value_); }
  arb_ball(arb_ball&& other) noexcept : arb_ball() { arb_swap(value_, other.value_); }
  arb_ball& operator=(arb_ball other) noexcept {
    arb_swap(value_, other.value_);
    return *this;
  }
  ~arb_ball() { arb_clear(value_); }

  [[nodiscard]] arb_ptr get() noexcept { return value_; }
  [[nodiscard]] arb_srcptr get() const noexcept { return value_; }

  /// What an Arb function writes to its first argument: `arb_ball::of(arb_const_pi, bits)`.
  template <class F, class... Args>
    requires std::invocable<F&, arb_ptr, Args...>
  [[nodiscard]] static arb_ball of(F f, Args... args) {
    arb_ball result;
    f(result.get(), args...);
    return result;
  }

  [[nodiscard]] arb_ball plus(const arb_ball& b, std::int64_t bits) const {
    return of(arb_add, get(), b.get(), bits);
  }
  [[nodiscard]] arb_ball minus(const arb_ball& b, std::int64_t bits) const {
    return of(arb_sub, get(), b.get(), bits);
  }
  [[nodiscard]] arb_ball times(const arb_ball& b, std::int64_t bits) const {
    return of(arb_mul, get(), b.get(), bits);
  }
  [[nodiscard]] arb_ball over(const arb_ball& b, std::int64_t bits) const {
    return of(arb_div, get(), b.get(), bits);
  }
  [[nodiscard]] arb_ball root(std::int64_t bits) const { return of(arb_sqrtpos, get(), bits); }
  [[nodiscard]] arb_ball negated() const { return of(arb_neg, get()); }
  [[nodiscard]] arb_ball absolute() const { return of(arb_abs, get()); }
  [[nodiscard]] arb_ball midpoint() const { return of(arb_get_mid_arb, get()); }
  [[nodiscard]] arb_ball radius() const { return of(arb_get_rad_arb, get()); }
  [[nodiscard]] arb_ball around_zero() const { return of(arb_add_error, get()); }
  [[nodiscard]] arb_ball scaled(std::int64_t k) const { return of(arb_mul_2exp_si, get(), k); }
  [[nodiscard]] arb_ball widened(std::int64_t k) const {
    arb_ball result = *this;
    arb_add_error_2exp_si(result.value_, k);
    return result;
  }

  [[nodiscard]] arb_ball minus_dot(const arb_ball* a, const arb_ball* b, std::int64_t stride,
                                   std::int64_t count, std::int64_t bits) const {
    static_assert(sizeof(arb_ball) == sizeof(arb_struct));
    return of(arb_dot, get(), 1, a->get(), 1, b->get(), stride, count, bits);
  }

  [[nodiscard]] bool is_finite() const noexcept { return arb_is_finite(value_) != 0; }
  [[nodiscard]] int sign() const noexcept {
    return arb_contains_zero(value_) != 0 ? 0 : arf_sgn(arb_midref(value_));
  }
  [[nodiscard]] std::int64_t magnitude() const noexcept {
    if (arb_is_finite(value_) == 0) return huge;
    if (arf_is_zero(arb_midref(value_)) != 0) return error();
    const std::int64_t mid = clamped(ARF_EXPREF(arb_midref(value_)));
    return arb_is_exact(value_) != 0 ? mid : std::max(mid, error()) + 1;
  }
  [[nodiscard]] std::int64_t error() const noexcept {
    if (arb_is_finite(value_) == 0) return huge;
    if (arb_is_exact(value_) != 0) return detail::no_exponent;
    const std::int64_t radius = clamped(MAG_EXPREF(arb_radref(value_)));
    // Out of range it still shows whether the ball is narrow, and so plainly too large.
    return radius < huge ? radius
                         : huge - std::clamp<std::int64_t>(arb_rel_accuracy_bits(value_), 0, 64);
  }

  [[nodiscard]] integer nearest() const {
    detail::flint_integer n;
    arf_get_fmpz(n.value, arb_midref(value_), ARF_RND_NEAR);
    const int sign = fmpz_sgn(n.value);
    fmpz_abs(n.value, n.value);
    std::vector<ulong> words(static_cast<std::size_t>(fmpz_size(n.value)) + 1);
    fmpz_get_ui_array(words.data(), std::ssize(words), n.value);
    integer size;
    import_bits(size, words.data(), words.data() + words.size(), FLINT_BITS, false);
    return size * sign;
  }
  [[nodiscard]] std::string nearest_text() const {
    detail::flint_integer n;
    arf_get_fmpz(n.value, arb_midref(value_), ARF_RND_NEAR);
    std::string text(fmpz_sizeinbase(n.value, 10) + 2, '\0');
    fmpz_get_str(text.data(), 10, n.value);
    text.resize(std::strlen(text.c_str()));
    return text;
  }

 private:
  /// Stands for all the exponents that are far out of range.
  static constexpr std::int64_t huge = std::int64_t{1} << 50;

  static std::int64_t clamped(const fmpz* exponent) noexcept {
    if (COEFF_IS_MPZ(*exponent)) return fmpz_sgn(exponent) * huge;
    return std::clamp<std::int64_t>(*exponent, -huge, huge);
  }

  arb_t value_;
};

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
