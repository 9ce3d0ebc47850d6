// The programs of Berger and Tsuiki's "Extracting total Amb programs from proofs", as values.
#pragma once

#include <angelic/detail/prologue.hpp>

#include <algorithm>
#include <angelic/program/detail/names.hpp>
#include <angelic/program/errors.hpp>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace angelic::program {

/// Beside each kind: its operands in order, with the variables bound in them.
enum class term_kind : std::uint8_t {
  variable,
  lambda,        ///< a. body
  apply,         ///< function, argument
  apply_strict,  ///< function, argument
  rec,           ///< function
  bottom,
  nil,
  left,       ///< content
  right,      ///< content
  pair,       ///< first, second
  amb,        ///< first, second
  case_sum,   ///< subject, a. on_left, b. on_right
  case_pair,  ///< subject, a b. body
  case_amb    ///< subject, a b. body
};

/// An immutable program, cheap to copy and safe to share between threads.
///
/// Every term can be printed and parsed back: a name that cannot be written is a `syntax_error`,
/// and a term past the limits is a `limit_error`. So recursion on a term is bounded by `max_depth`.
/// The binder `_` binds nothing. Of two equal binders in one pattern, the second counts.
class term {
 public:
  static constexpr std::size_t max_depth = 2'000;
  static constexpr std::size_t max_size = 5'000'000;

  /// ⊥.
  term() : term(term_kind::bottom, {}, {}) {}

  static term variable(std::string name) { return {term_kind::variable, {std::move(name)}, {}}; }
  static term lambda(std::string a, term body) {
    return {term_kind::lambda, {std::move(a)}, {std::move(body)}};
  }
  static term apply(term function, term argument) {
    return {term_kind::apply, {}, {std::move(function), std::move(argument)}};
  }
  static term apply_strict(term function, term argument) {
    return {term_kind::apply_strict, {}, {std::move(function), std::move(argument)}};
  }
  static term rec(term function) { return {term_kind::rec, {}, {std::move(function)}}; }
  static term bottom() { return {}; }
  static term nil() { return {term_kind::nil, {}, {}}; }
  static term left(term content = nil()) { return {term_kind::left, {}, {std::move(content)}}; }
  static term right(term content = nil()) { return {term_kind::right, {}, {std::move(content)}}; }
  static term pair(term first, term second) {
    return {term_kind::pair, {}, {std::move(first), std::move(second)}};
  }
  static term amb(term first, term second) {
    return {term_kind::amb, {}, {std::move(first), std::move(second)}};
  }
  static term case_sum(term subject, std::string a, term on_left, std::string b, term on_right) {
    return {term_kind::case_sum,
            {std::move(a), std::move(b)},
            {std::move(subject), std::move(on_left), std::move(on_right)}};
  }
  static term case_pair(term subject, std::string a, std::string b, term body) {
    return {
        term_kind::case_pair, {std::move(a), std::move(b)}, {std::move(subject), std::move(body)}};
  }
  static term case_amb(term subject, std::string a, std::string b, term body) {
    return {
        term_kind::case_amb, {std::move(a), std::move(b)}, {std::move(subject), std::move(body)}};
  }
  /// `Left(Nil)` inside `n` times `Right`.
  static term numeral(std::size_t n) {
    term result = left();
    for (; n != 0; --n) result = right(result);
    return result;
  }

  term_kind kind() const noexcept { return node_->kind; }
  /// A variable's name; empty for every other kind.
  const std::string& name() const noexcept {
    static const std::string none;
    return kind() == term_kind::variable ? node_->names[0] : none;
  }
  std::span<const term> operands() const noexcept { return node_->operands; }
  const term& operand(std::size_t i) const { return node_->operands.at(i); }
  /// The variables that this node binds in operand `i`.
  std::span<const std::string> binders(std::size_t i) const noexcept { return node_->binders(i); }

  /// In sorted order.
  std::span<const std::string> free_variables() const noexcept { return node_->free.names(); }
  bool has_free(std::string_view name) const { return node_->free.contains(name); }
  bool is_closed() const noexcept { return free_variables().empty(); }
  /// The number of nodes, counting a shared operand each time it occurs.
  std::size_t size() const noexcept { return node_->size; }
  std::size_t depth() const noexcept { return node_->depth; }
  /// Where the parser found this term.
  position where() const noexcept { return node_->where; }

  /// This node with other operands, under the same binders: they capture.
  term with_operands(std::vector<term> operands) const {
    if (operands.size() != node_->operands.size()) {
      throw error("with_operands: the term has " + std::to_string(node_->operands.size()) +
                  " operands, not " + std::to_string(operands.size()));
    }
    return {kind(), node_->names, std::move(operands), where()};
  }
  /// This term, marked as standing at `place`.
  term at(position place) const { return {kind(), node_->names, node_->operands, place}; }

  /// Equality up to the names of bound variables.
  friend bool operator==(const term& a, const term& b) {
    detail::binder_pairs bound;
    return alike(a, b, bound);
  }

  friend term substitute(const term& body, const std::string& name, const term& replacement);

 private:
  struct node {
    term_kind kind;
    std::vector<std::string> names;
    std::vector<term> operands;
    position where;
    detail::name_set free{};
    std::size_t size = 1;
    std::size_t depth = 1;

    std::span<const std::string> binders(std::size_t i) const noexcept {
      if (i >= operands.size() || (i == 0 && kind != term_kind::lambda)) return {};
      const std::span<const std::string> all = names;
      return kind == term_kind::case_sum ? all.subspan(i - 1, 1) : all;
    }
  };

  term(term_kind kind, std::vector<std::string> names, std::vector<term> operands,
       position where = {}) {
    auto made = std::make_shared<node>(node{kind, std::move(names), std::move(operands), where});
    for (const std::string& name : made->names) {
      if (name != "_" || kind == term_kind::variable) {
        detail::require_name(name, detail::term_keywords);
      }
    }
    if (kind == term_kind::variable) made->free = detail::name_set(made->names[0]);
    for (std::size_t i = 0; i < made->operands.size(); ++i) {
      const node& operand = *made->operands[i].node_;
      detail::name_set free = operand.free;
      for (const std::string& binder : made->binders(i)) free = free.without(binder);
      made->free = made->free.with(free);
      made->size += operand.size;
      made->depth = std::max(made->depth, operand.depth + 1);
    }
    detail::require_within("a term", made->depth, max_depth, made->size, max_size);
    node_ = std::move(made);
  }

  static bool alike(const term& a, const term& b, detail::binder_pairs& bound) {
    if (a.kind() != b.kind() || a.size() != b.size()) return false;
    if (a.node_ == b.node_ && a.is_closed()) return true;
    if (a.kind() == term_kind::variable) return bound.same_variable(a.name(), b.name());
    for (std::size_t i = 0; i < a.operands().size(); ++i) {
      const std::size_t count = a.binders(i).size();
      for (std::size_t k = 0; k < count; ++k) bound.push(a.binders(i)[k], b.binders(i)[k]);
      if (!alike(a.operand(i), b.operand(i), bound)) return false;
      bound.pop(count);
    }
    return true;
  }

  /// Renames the binders of operand `i` that would capture a free variable of `incoming`.
  void avoid_capture(std::size_t i, const term& incoming, std::vector<std::string>& names,
                     term& operand) const;

  std::shared_ptr<const node> node_;
};

/// `body[replacement/name]`. Bound variables are renamed where they would capture.
inline term substitute(const term& body, const std::string& name, const term& replacement) {
  if (!body.has_free(name)) return body;
  if (body.kind() == term_kind::variable) return replacement;
  std::vector<std::string> names = body.node_->names;
  std::vector<term> operands = body.node_->operands;
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const auto bound = body.binders(i);
    if (!operands[i].has_free(name) || std::count(bound.begin(), bound.end(), name) != 0) continue;
    body.avoid_capture(i, replacement, names, operands[i]);
    operands[i] = substitute(operands[i], name, replacement);
  }
  return {body.kind(), std::move(names), std::move(operands), body.where()};
}

inline void term::avoid_capture(std::size_t i, const term& incoming,
                                std::vector<std::string>& names, term& operand) const {
  const std::size_t first = kind() == term_kind::case_sum ? i - 1 : 0;
  // Backwards, because the last of two equal binders is the one that binds.
  for (std::size_t k = binders(i).size(); k-- != 0;) {
    std::string& binder = names[first + k];
    if (!incoming.has_free(binder)) continue;
    std::string renamed = detail::fresh_name(binder, [&](const std::string& name) {
      return incoming.has_free(name) || operand.has_free(name) ||
             std::count(names.begin(), names.end(), name) != 0;
    });
    operand = substitute(operand, binder, variable(renamed));
    binder = std::move(renamed);
  }
}

/// Whether `m` begins with a constructor, `Amb` included.
inline bool is_constructor(const term& m) noexcept {
  return m.kind() >= term_kind::nil && m.kind() <= term_kind::amb;
}

/// Whether `m` is a weak head normal form: a constructor term or a λ.
inline bool is_whnf(const term& m) noexcept {
  return is_constructor(m) || m.kind() == term_kind::lambda;
}

}  // namespace angelic::program

#include <angelic/detail/epilogue.hpp>
