// The three reduction relations of "Extracting total Amb programs from proofs", rule by rule.
//
// This is the reference that the graph is tested against. It shares no code with it, and is plain
// rather than fast: call by name, by substitution. Terms must be closed.
#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/program/errors.hpp>
#include <angelic/program/script.hpp>
#include <angelic/program/term.hpp>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace angelic::program {

enum class rule : std::uint8_t {
  s_i,
  s_ii,
  s_iii,
  s_iv,
  s_v,
  s_vi,
  s_vii,
  s_viii,
  s_ix,
  c_i,
  c_ii,
  c_ii_prime,
  c_iii,
  c_iii_prime,
  p_i,
  p_ii,
  p_iii
};

/// The paper's name for a rule, such as `c-ii'`.
inline std::string to_string(rule r) {
  static constexpr std::array names{"s-i",   "s-ii",   "s-iii", "s-iv", "s-v",  "s-vi",
                                    "s-vii", "s-viii", "s-ix",  "c-i",  "c-ii", "c-ii'",
                                    "c-iii", "c-iii'", "p-i",   "p-ii", "p-iii"};
  return names.at(static_cast<std::size_t>(r));
}

/// One step. `rules` is its derivation: each rule, followed by those of its premises.
struct reduction {
  term result;
  std::vector<rule> rules;
};

/// One of the two operands of an `Amb`.
enum class side : std::uint8_t { left, right };

/// Says which side of an `Amb` moves. It is given the path to that `Amb` from the root of the term:
/// a '0' or '1' for the operand taken at each constructor.
template <class S>
concept scheduler = std::is_invocable_r_v<side, S&, std::string_view>;

namespace detail {

/// Whether `subject` is a constructor term for which the `case` term `m` has a clause.
inline bool has_clause(const term& m, const term& subject) {
  switch (subject.kind()) {
    case term_kind::left:
    case term_kind::right: return m.kind() == term_kind::case_sum;
    case term_kind::pair: return m.kind() == term_kind::case_pair;
    case term_kind::amb: return m.kind() == term_kind::case_amb;
    default: return false;
  }
}

inline bool is_bottom_like(const term& m) {
  switch (m.kind()) {
    case term_kind::bottom: return true;
    case term_kind::apply:
    case term_kind::apply_strict: return is_constructor(m.operand(0));
    case term_kind::case_sum:
    case term_kind::case_pair:
    case term_kind::case_amb: return is_whnf(m.operand(0)) && !has_clause(m, m.operand(0));
    default: return false;
  }
}

/// Operand `i` of `m`, with closed `values` for the variables bound in it.
inline term instantiate(const term& m, std::size_t i, std::span<const term> values) {
  term body = m.operand(i);
  for (std::size_t k = values.size(); k-- != 0;)
    body = substitute(body, m.binders(i)[k], values[k]);
  return body;
}

/// The relations, each recording the rules it uses.
class derivation {
 public:
  std::vector<rule> rules;

  /// `m` is not a weak head normal form. `C(...) $! N` fits both s-v and s-ix; it takes s-ix.
  term head(const term& m) {
    if (is_bottom_like(m)) return by(rule::s_ix, term::bottom());
    const term& first = m.operand(0);
    switch (m.kind()) {
      case term_kind::apply:
        if (!is_whnf(first)) return inside(rule::s_ii, m, 0);
        return by(rule::s_i, instantiate(first, 0, m.operands().subspan(1)));
      case term_kind::apply_strict:
        if (!is_whnf(m.operand(1))) return inside(rule::s_v, m, 1);
        if (!is_whnf(first)) return inside(rule::s_iv, m, 0);
        return by(rule::s_iii, instantiate(first, 0, m.operands().subspan(1)));
      case term_kind::rec: return by(rule::s_vi, term::apply(first, m));
      default:  // The three kinds of case.
        if (!is_whnf(first)) return inside(rule::s_viii, m, 0);
        return by(rule::s_vii,
                  instantiate(m, first.kind() == term_kind::right ? 2 : 1, first.operands()));
    }
  }

  /// `m` is an `Amb`, or not a weak head normal form.
  term choice(const term& m, side moving) {
    if (m.kind() != term_kind::amb) {
      rules.push_back(rule::c_i);
      return head(m);
    }
    if (moving == side::left) {
      return is_whnf(m.operand(0)) ? by(rule::c_iii, m.operand(0)) : inside(rule::c_ii, m, 0);
    }
    return is_whnf(m.operand(1)) ? by(rule::c_iii_prime, m.operand(1))
                                 : inside(rule::c_ii_prime, m, 1);
  }

  template <scheduler Scheduler>
  term parallel(const term& m, Scheduler& pick, std::string& path) {
    if (m.kind() == term_kind::lambda) return by(rule::p_iii, m);
    if (m.kind() == term_kind::amb || !is_constructor(m)) {
      rules.push_back(rule::p_i);
      return choice(m, m.kind() == term_kind::amb ? pick(std::string_view(path)) : side::left);
    }
    rules.push_back(rule::p_ii);
    std::vector<term> operands;
    for (const term& operand : m.operands()) {
      path.push_back(operands.empty() ? '0' : '1');
      operands.push_back(parallel(operand, pick, path));
      path.pop_back();
    }
    return m.with_operands(std::move(operands));
  }

 private:
  /// A rule without a premise.
  term by(rule axiom, term result) {
    rules.push_back(axiom);
    return result;
  }

  /// A rule whose premise is a head step of operand `i`.
  term inside(rule congruence, const term& m, std::size_t i) {
    rules.push_back(congruence);
    std::vector<term> operands(m.operands().begin(), m.operands().end());
    operands[i] = head(operands[i]);
    return m.with_operands(std::move(operands));
  }
};

}  // namespace detail

/// The step by the s-rules, or nothing if `m` is a weak head normal form.
ANGELIC_DECL std::optional<reduction> reduce_head(const term& m);

/// A step by the c-rules, or nothing if `m` is a weak head normal form other than `Amb`. An `Amb`
/// has exactly two steps, one for each side.
ANGELIC_DECL std::optional<reduction> reduce_choice(const term& m, side moving);

/// A step by the p-rules. There always is one.
template <scheduler Scheduler>
reduction reduce_parallel(const term& m, Scheduler&& pick) {
  detail::require_closed(m);
  detail::derivation proof;
  std::string path;
  return {proof.parallel(m, pick, path), std::move(proof.rules)};
}

/// The paper's M_D: the part of `m` that has become data, with `bot` for the rest.
ANGELIC_DECL term approximation(const term& m);

/// A fair sequence of p-steps. The seed fixes it, on every platform.
///
/// Steps come in rounds of 2 to 64. In each round, each `Amb` moves one side for a while and then
/// the other, so fairness is certain and not merely probable.
class computation {
 public:
  explicit computation(term start, std::uint64_t seed = 0)
      : current_(std::move(start)), seed_(mix(seed)), round_(std::uint64_t{2} << (seed_ % 6)) {
    detail::require_closed(current_);
  }

  const term& current() const noexcept { return current_; }
  std::uint64_t steps() const noexcept { return steps_; }

  /// Throws `limit_error`, and stays where it is, if the term would outgrow its limits.
  reduction step() {
    reduction next = reduce_parallel(current_, [this](std::string_view path) {
      std::uint64_t bits = mix(seed_ + steps_ / round_);
      for (const char turn : path) bits = mix(bits + static_cast<std::uint64_t>(turn));
      const bool early = steps_ % round_ <= (bits >> 1U) % (round_ - 1);
      return early == ((bits & 1U) == 0) ? side::left : side::right;
    });
    current_ = next.result;
    ++steps_;
    return next;
  }

 private:
  /// SplitMix64.
  static std::uint64_t mix(std::uint64_t x) {
    x += 0x9E3779B97F4A7C15U;
    x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27U)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31U);
  }

  term current_;
  std::uint64_t seed_;
  std::uint64_t round_;
  std::uint64_t steps_ = 0;
};

}  // namespace angelic::program

#ifdef ANGELIC_DEFINE_PROGRAM
#include <angelic/program/detail/reduce.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
