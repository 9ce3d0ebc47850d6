#pragma once

#include <angelic/program/detail/type_graph.hpp>
#include <angelic/program/regularity.hpp>

namespace angelic::program {

ANGELIC_DECL bool is_determined(const type& t) {
  const type_kind head = detail::under_fixes(t).kind();
  return head != type_kind::variable && head != type_kind::choice;
}

namespace detail {

/// The outermost part of `t` for which `test` holds, or null.
template <std::predicate<const type&> Test>
const type* find_part(const type& t, const Test& test) {
  if (test(t)) return &t;
  for (const type& operand : t.operands()) {
    if (const type* found = find_part(operand, test)) return found;
  }
  return nullptr;
}

inline const type* uncontractive_part(const type& t) {
  return find_part(t, [](const type& part) {
    return part.kind() == type_kind::fix && under_fixes(part).kind() == type_kind::variable &&
           part.operand(0).has_free(part.name());
  });
}

inline void require_contractive(const type& t, position where = {}) {
  if (const type* part = uncontractive_part(t)) {
    throw type_error(type_error::condition::contractive,
                     quoted(to_string(*part)) + " is not contractive: it unfolds to itself", where);
  }
}

inline bool stands_left_of_arrow(const std::string& name, const type& t) {
  if (!t.has_free(name)) return false;
  if (t.kind() == type_kind::function && t.operand(0).has_free(name)) return true;
  return std::any_of(t.operands().begin(), t.operands().end(),
                     [&](const type& operand) { return stands_left_of_arrow(name, operand); });
}

/// Checks that a type is regular once its free variables are replaced by suitable types, and
/// collects those that must be replaced by determined ones.
class regularity_check {
 public:
  static std::set<std::string> run(const type& t, position where = {}) {
    require_contractive(t, where);
    regularity_check check;
    check.where_ = where;
    check.visit(t);
    return std::move(check.determined_);
  }

 private:
  void visit(const type& t) {
    if (t.kind() == type_kind::fix) require_positive(t);
    if (t.kind() == type_kind::choice) require_determined(t);
    if (t.kind() == type_kind::fix) bound_.push_back(t.name());
    for (const type& operand : t.operands()) visit(operand);
    if (t.kind() == type_kind::fix) bound_.pop_back();
  }

  void require_positive(const type& fix) const {
    if (!stands_left_of_arrow(fix.name(), fix.operand(0))) return;
    throw type_error(type_error::condition::strictly_positive,
                     quoted(to_string(fix)) + " is not regular: " + fix.name() +
                         " stands left of an arrow, so it is not strictly positive",
                     where_);
  }

  void require_determined(const type& choice) {
    if (is_determined(choice.operand(0))) return;
    const type& head = under_fixes(choice.operand(0));
    if (head.kind() == type_kind::variable &&
        std::find(bound_.begin(), bound_.end(), head.name()) == bound_.end()) {
      determined_.insert(head.name());
      return;
    }
    throw type_error(type_error::condition::determined,
                     quoted(to_string(choice)) + " is not regular: " +
                         quoted(to_string(choice.operand(0))) + " is not determined, being " +
                         (head.kind() == type_kind::choice ? "a choice" : "the variable of a fix"),
                     where_);
  }

  std::vector<std::string> bound_;
  std::set<std::string> determined_;
  position where_;
};

}  // namespace detail

ANGELIC_DECL bool is_contractive(const type& t) { return detail::uncontractive_part(t) == nullptr; }

ANGELIC_DECL bool is_regular(const type& t) {
  try {
    return detail::regularity_check::run(t).empty();
  } catch (const type_error&) {
    return false;
  }
}

ANGELIC_DECL bool equivalent(const type& s, const type& t) {
  detail::type_graph graph;
  detail::type_graph::variables scope;
  for (const type& side : {s, t}) {
    detail::require_contractive(side);
    for (const std::string& name : side.free_variables()) scope.emplace(name, graph.rigid(name));
  }
  return graph.unify(graph.add(s, scope), graph.add(t, scope));
}

}  // namespace angelic::program
