// The typing rules, as constraints on a type graph.
#pragma once

#include <angelic/program/detail/type_graph.hpp>
#include <angelic/program/errors.hpp>
#include <angelic/program/print.hpp>
#include <angelic/program/regularity.hpp>
#include <angelic/program/scheme.hpp>
#include <angelic/program/term.hpp>
#include <angelic/program/type.hpp>
#include <cstddef>
#include <initializer_list>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace angelic::program::detail {

/// Types one term. Unification finds its most general derivation with any recursive types at all.
/// An instance of an irregular type is irregular, so the term is typable exactly if every type in
/// that derivation is regular, with 1 for what is still unknown.
class checker {
 public:
  using id = type_graph::id;

  explicit checker(const std::map<std::string, scheme>& definitions, std::size_t spent = 0)
      : graph_(spent), definitions_(definitions) {}

  std::size_t nodes() const { return graph_.size(); }

  void assume(const std::string& name, const type& t) { locals_[name].push_back(given(t, {})); }

  scheme check(const term& m, const type& t, position where = {}) {
    derive(m, given(t, where));
    return {t, determined_};
  }

  scheme infer(const term& m) {
    const id root = graph_.unknown();
    derive(m, root);
    type_reader reader(graph_);
    scheme result{reader.read(root)};
    for (const use& choice : choices_) {
      const auto found = reader.unknowns().find(graph_.operand(choice.node, 0));
      if (found != reader.unknowns().end()) result.determined.insert(found->second);
    }
    for (const std::string& name : determined_) {
      if (result.body.has_free(name)) result.determined.insert(name);
    }
    return result;
  }

 private:
  using condition = type_error::condition;

  /// A term that brought a type into the derivation.
  struct use {
    id node;
    const term* source;
    position where;
  };

  id given(const type& t, position where) {
    determined_.merge(regularity_check::run(t, where));
    for (const std::string& name : t.free_variables()) {
      if (!rigid_.contains(name)) rigid_.emplace(name, graph_.rigid(name));
    }
    return graph_.add(t, rigid_);
  }

  void derive(const term& m, id expected) {
    visit(m, expected, {});
    for (const use& choice : choices_) require_determined(choice);
    const std::vector<id> cycle = graph_.components();
    for (const use& arrow : arrows_) {
      if (cycle[graph_.find(arrow.node)] != cycle[graph_.operand(arrow.node, 0)]) continue;
      refuse(condition::strictly_positive, arrow,
             "it recurs left of an arrow, so it is not strictly positive");
    }
  }

  /// Γ ⊢ m : expected. `where` is the place of the nearest enclosing term that has one.
  void visit(const term& m, id expected, position where) {
    if (m.where().line != 0) where = m.where();
    const use here{expected, &m, where};
    const auto premise = [&](std::size_t i, id t, std::initializer_list<id> bound = {}) {
      const auto names = m.binders(i);
      for (std::size_t k = 0; k < names.size(); ++k) locals_[names[k]].push_back(bound.begin()[k]);
      visit(m.operand(i), t, where);
      for (const std::string& name : names) locals_[name].pop_back();
    };
    if (m.kind() == term_kind::bottom) return;
    if (m.kind() == term_kind::variable) return conclude(here, look_up(here));
    if (m.kind() == term_kind::nil) return conclude(here, graph_.make(type_kind::unit));
    const id a = graph_.unknown();
    const id b = graph_.unknown();
    switch (m.kind()) {
      case term_kind::left:
      case term_kind::right:
        conclude(here, make(here, type_kind::sum, a, b));
        return premise(0, m.kind() == term_kind::left ? a : b);
      case term_kind::pair:
        conclude(here, make(here, type_kind::product, a, b));
        premise(0, a);
        return premise(1, b);
      case term_kind::amb:
        conclude(here, make(here, type_kind::choice, a));
        premise(0, a);
        return premise(1, a);
      case term_kind::lambda:
        conclude(here, make(here, type_kind::function, a, b));
        return premise(0, b, {a});
      case term_kind::rec: return premise(0, make(here, type_kind::function, expected, expected));
      case term_kind::case_sum:
        premise(0, make(here, type_kind::sum, a, b));
        premise(1, expected, {a});
        return premise(2, expected, {b});
      case term_kind::case_pair:
        premise(0, make(here, type_kind::product, a, b));
        return premise(1, expected, {a, b});
      case term_kind::case_amb:
        premise(0, make(here, type_kind::choice, a));
        return premise(1, expected, {a, a});
      default:  // Both kinds of application.
        premise(0, make(here, type_kind::function, a, expected));
        return premise(1, a);
    }
  }

  id make(const use& here, type_kind kind, id first, id second = 0) {
    const id made = graph_.make(kind, first, second);
    remember(here, made);
    return made;
  }

  void remember(use here, id made) {
    here.node = made;
    if (graph_.kind(made) == type_kind::choice) choices_.push_back(here);
    if (graph_.kind(made) == type_kind::function) arrows_.push_back(here);
  }

  id look_up(const use& here) {
    const std::string& name = here.source->name();
    if (const auto& local = locals_[name]; !local.empty()) return local.back();
    const auto found = definitions_.find(name);
    if (found == definitions_.end()) {
      throw type_error(condition::bound, "'" + name + "' has no type in the context", here.where);
    }
    const auto first = static_cast<id>(graph_.size());
    type_graph::variables fresh;
    for (const std::string& a : found->second.body.free_variables()) fresh[a] = graph_.unknown();
    for (const std::string& a : found->second.determined) graph_.make(type_kind::choice, fresh[a]);
    const id instance = graph_.add(found->second.body, fresh);
    for (id made = first; made < graph_.size(); ++made) remember(here, made);
    return instance;
  }

  void conclude(const use& here, id actual) {
    if (graph_.unify(actual, here.node)) return;
    type_reader reader(graph_);
    const std::string has = reader.show(actual);
    throw type_error(
        condition::equal,
        show(here) + " has type " + has + ", but " + reader.show(here.node) + " is expected here",
        here.where);
  }

  void require_determined(const use& choice) {
    const id content = graph_.operand(choice.node, 0);
    if (graph_.kind(content) == type_kind::choice) {
      refuse(condition::determined, choice, "the operand of A is a choice, so is not determined");
    }
    const auto name = graph_.rigid_names().find(content);
    if (name != graph_.rigid_names().end() && !determined_.contains(name->second)) {
      refuse(condition::determined, choice,
             name->second + " may stand for a choice, so is not determined");
    }
  }

  [[noreturn]] void refuse(condition failed, const use& culprit, const std::string& reason) {
    throw type_error(failed,
                     show(culprit) + " needs the type " + type_reader(graph_).show(culprit.node) +
                         ", which is not regular: " + reason,
                     culprit.where);
  }

  static std::string show(const use& here) {
    return quoted(term_printer::print(*here.source, term_printer::unlimited, longest_quote));
  }

  type_graph graph_;
  const std::map<std::string, scheme>& definitions_;
  std::map<std::string, std::vector<id>> locals_;
  type_graph::variables rigid_;
  std::set<std::string> determined_;
  std::vector<use> choices_;
  std::vector<use> arrows_;
};

}  // namespace angelic::program::detail
