// The recursive types of programs, as values.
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

/// Beside each kind: how it is written, which shows its operands in order.
enum class type_kind : std::uint8_t {
  variable,  ///< a
  unit,      ///< 1
  sum,       ///< s + t
  product,   ///< s * t
  function,  ///< s -> t
  choice,    ///< A(t)
  fix        ///< fix a. t
};

/// An immutable type, cheap to copy and safe to share between threads. It need not be regular, or
/// even contractive. Names and limits are enforced as they are for `term`.
class type {
 public:
  static constexpr std::size_t max_depth = 2'000;
  static constexpr std::size_t max_size = 100'000;

  /// The type 1.
  type() : type(type_kind::unit, {}, {}) {}

  static type variable(std::string name) { return {type_kind::variable, std::move(name), {}}; }
  static type unit() { return {}; }
  static type sum(type s, type t) { return {type_kind::sum, {}, {std::move(s), std::move(t)}}; }
  static type product(type s, type t) {
    return {type_kind::product, {}, {std::move(s), std::move(t)}};
  }
  static type function(type from, type to) {
    return {type_kind::function, {}, {std::move(from), std::move(to)}};
  }
  static type choice(type t) { return {type_kind::choice, {}, {std::move(t)}}; }
  static type fix(std::string a, type body) {
    return {type_kind::fix, std::move(a), {std::move(body)}};
  }

  type_kind kind() const noexcept { return node_->kind; }
  /// A variable's name, or the one that a `fix` binds; empty for every other kind.
  const std::string& name() const noexcept { return node_->name; }
  std::span<const type> operands() const noexcept { return node_->operands; }
  const type& operand(std::size_t i) const { return node_->operands.at(i); }

  /// In sorted order.
  std::span<const std::string> free_variables() const noexcept { return node_->free.names(); }
  bool has_free(std::string_view name) const { return node_->free.contains(name); }
  bool is_closed() const noexcept { return free_variables().empty(); }
  /// The number of nodes, counting a shared operand each time it occurs.
  std::size_t size() const noexcept { return node_->size; }
  std::size_t depth() const noexcept { return node_->depth; }

  /// This node with other operands. The variable of a `fix` captures.
  type with_operands(std::vector<type> operands) const {
    if (operands.size() != node_->operands.size()) {
      throw error("with_operands: the type has " + std::to_string(node_->operands.size()) +
                  " operands, not " + std::to_string(operands.size()));
    }
    return {kind(), name(), std::move(operands)};
  }

  /// Equality up to the names of bound variables. `equivalent` also unfolds fixed points.
  friend bool operator==(const type& s, const type& t) {
    detail::binder_pairs bound;
    return alike(s, t, bound);
  }

 private:
  struct node {
    type_kind kind;
    std::string name;
    std::vector<type> operands;
    detail::name_set free{};
    std::size_t size = 1;
    std::size_t depth = 1;
  };

  type(type_kind kind, std::string name, std::vector<type> operands) {
    auto made = std::make_shared<node>(node{kind, std::move(name), std::move(operands)});
    if (kind == type_kind::variable || kind == type_kind::fix) {
      detail::require_name(made->name, detail::type_keywords);
    }
    for (const type& operand : made->operands) {
      made->free = made->free.with(operand.node_->free);
      made->size += operand.size();
      made->depth = std::max(made->depth, operand.depth() + 1);
    }
    if (kind == type_kind::variable) made->free = detail::name_set(made->name);
    if (kind == type_kind::fix) made->free = made->free.without(made->name);
    detail::require_within("a type", made->depth, max_depth, made->size, max_size);
    node_ = std::move(made);
  }

  static bool alike(const type& s, const type& t, detail::binder_pairs& bound) {
    if (s.kind() != t.kind() || s.size() != t.size()) return false;
    if (s.kind() == type_kind::variable) return bound.same_variable(s.name(), t.name());
    const bool binds = s.kind() == type_kind::fix;
    if (binds) bound.push(s.name(), t.name());
    for (std::size_t i = 0; i < s.operands().size(); ++i) {
      if (!alike(s.operand(i), t.operand(i), bound)) return false;
    }
    if (binds) bound.pop(1);
    return true;
  }

  std::shared_ptr<const node> node_;
};

/// `body[replacement/name]`. Bound variables are renamed where they would capture.
inline type substitute(const type& body, const std::string& name, const type& replacement) {
  if (!body.has_free(name)) return body;
  if (body.kind() == type_kind::variable) return replacement;
  if (body.kind() == type_kind::fix && replacement.has_free(body.name())) {
    const std::string renamed = detail::fresh_name(body.name(), [&](const std::string& other) {
      return replacement.has_free(other) || body.has_free(other);
    });
    const type inner = substitute(body.operand(0), body.name(), type::variable(renamed));
    return type::fix(renamed, substitute(inner, name, replacement));
  }
  std::vector<type> operands;
  for (const type& operand : body.operands()) {
    operands.push_back(substitute(operand, name, replacement));
  }
  return body.with_operands(std::move(operands));
}

/// `t[fix a. t / a]` for `fix a. t`; any other type is returned as it is.
inline type unfold(const type& t) {
  return t.kind() == type_kind::fix ? substitute(t.operand(0), t.name(), t) : t;
}

}  // namespace angelic::program

#include <angelic/detail/epilogue.hpp>
