#pragma once

// G ⊆ S₂: a number with an infinite Gray code has, concurrently, a signed-digit code. The proof
// follows that in Berger and Tsuiki's "Extracting total Amb programs from proofs".

#include <angelic/detail/prologue.hpp>

#include <angelic/logic/derived.hpp>
#include <angelic/logic/fixed_points.hpp>
#include <angelic/logic/rewrite.hpp>
#include <angelic/logic/theories/reals.hpp>

namespace angelic::logic::reals {

/// D ⊆ D′. At zero both signs are right, so any answer that arrives is right.
ANGELIC_DECL theorem d_in_d_prime();

/// E ⊆ ConSD. x and t(x) are never both zero, so one of their two signs arrives.
ANGELIC_DECL theorem e_in_consd();

/// G ⊆ ConSD
ANGELIC_DECL theorem g_in_consd();

/// ∀x. G(x) → G(t(x))
ANGELIC_DECL theorem g_tent();

/// ∀x. G(x) → G(|x|)
ANGELIC_DECL theorem g_abs();

/// ∀x. G(x) → G(-x)
ANGELIC_DECL theorem g_negate();

/// ∀x. G(x) → x ≤ 0 → G(2x - (-1)), for there t(x) is 2x + 1.
ANGELIC_DECL theorem g_left_half();

/// ∀x. G(x) → x ≥ 0 → G(2x - 1), for there t(x) is -(2x - 1).
ANGELIC_DECL theorem g_right_half();

/// ∀x. G(x) → x ≥ 0 → G(1 - x), for there t(1 - x) is 2x - 1.
ANGELIC_DECL theorem g_reflect();

/// ∀x. G(x) → |x| ≤ 1/2 → G(2x), for there |2x| is 1 - t(x).
ANGELIC_DECL theorem g_double();

/// ∀x. G(x) → (x ≤ 0 ∨ x ≥ 0) ∨ |x| ≤ 1/2 → ∃d ∈ SD. G(2x - d)
ANGELIC_DECL theorem one_digit();

/// G ⊆ S₂, by coinduction. Its program converts Gray code to signed digits.
ANGELIC_DECL theorem g_in_s2();

}  // namespace angelic::logic::reals

#ifdef ANGELIC_DEFINE_LOGIC
#include <angelic/logic/detail/theories/gray.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
