// Types as cyclic graphs. A fixed point is a cycle, so unification decides equi-recursive equality.
#pragma once

#include <angelic/program/errors.hpp>
#include <angelic/program/print.hpp>
#include <angelic/program/type.hpp>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace angelic::program::detail {

inline const type& under_fixes(const type& t) {
  const type* inner = &t;
  while (inner->kind() == type_kind::fix) inner = &inner->operand(0);
  return *inner;
}

inline constexpr std::size_t longest_quote = 240;

/// `text`, cut at a space if it is too long for a message.
inline std::string quoted(std::string text) {
  if (text.size() > longest_quote) {
    text.resize(text.find_last_of(" (", longest_quote) + 1);
    text += "...";
  }
  return "`" + text + "`";
}

class type_graph {
 public:
  using id = std::uint32_t;
  using variables = std::map<std::string, id>;
  static constexpr std::size_t max_nodes = 10'000'000;

  /// `spent` nodes of earlier graphs count against the limit.
  explicit type_graph(std::size_t spent = 0) : spent_(spent) {}

  std::size_t size() const { return nodes_.size(); }

  id make(type_kind kind, id first = 0, id second = 0) {
    if (spent_ + nodes_.size() >= max_nodes) {
      throw limit_error("typing needs more nodes than the limit of " + std::to_string(max_nodes));
    }
    const auto made = static_cast<id>(nodes_.size());
    nodes_.push_back({kind, false, made, {first, second}});
    return made;
  }

  id unknown() { return make(type_kind::variable); }

  /// A variable that equals nothing but itself.
  id rigid(const std::string& name) {
    const id made = unknown();
    nodes_[made].rigid = true;
    rigid_names_.emplace(made, name);
    return made;
  }

  /// `t` must be contractive, with its free variables in `scope`.
  id add(const type& t, variables& scope) {
    if (t.kind() == type_kind::variable) return scope.at(t.name());
    if (t.kind() == type_kind::fix) {
      if (!t.operand(0).has_free(t.name())) return add(t.operand(0), scope);
      const id knot = unknown();
      id& entry = scope[t.name()];
      const id shadowed = std::exchange(entry, knot);
      const id body = add(t.operand(0), scope);
      entry = shadowed;
      nodes_[knot].parent = body;
      return body;
    }
    std::array<id, 2> parts{};
    for (std::size_t i = 0; i < t.operands().size(); ++i) parts[i] = add(t.operand(i), scope);
    return make(t.kind(), parts[0], parts[1]);
  }

  /// The node that stands for all those unified with `n`.
  id find(id n) {
    while (nodes_[n].parent != n) {
      const id grandparent = nodes_[nodes_[n].parent].parent;
      if (grandparent != nodes_[n].parent) redirect(n, grandparent);
      n = grandparent;
    }
    return n;
  }

  type_kind kind(id n) { return nodes_[find(n)].kind; }
  id operand(id n, std::size_t i) { return find(nodes_[find(n)].operands[i]); }
  bool is_unknown(id n) { return kind(n) == type_kind::variable && !nodes_[find(n)].rigid; }
  const std::map<id, std::string>& rigid_names() const { return rigid_names_; }

  std::size_t arity(id n) {
    if (kind(n) == type_kind::variable || kind(n) == type_kind::unit) return 0;
    return kind(n) == type_kind::choice ? 1 : 2;
  }

  /// Makes two types equal, or returns false and changes nothing.
  bool unify(id first, id second) {
    trail_.clear();
    std::vector<std::pair<id, id>> pending{{first, second}};
    while (!pending.empty()) {
      id a = find(pending.back().first);
      id b = find(pending.back().second);
      pending.pop_back();
      if (a == b) continue;
      if (is_unknown(b)) std::swap(a, b);
      if (!is_unknown(a) && (kind(a) != kind(b) || kind(a) == type_kind::variable)) {
        for (; !trail_.empty(); trail_.pop_back()) {
          nodes_[trail_.back().first].parent = trail_.back().second;
        }
        return false;
      }
      for (std::size_t i = 0; i < arity(a); ++i) pending.emplace_back(operand(a, i), operand(b, i));
      redirect(a, b);
    }
    return true;
  }

  /// For each representative node, a number that exactly the nodes on a cycle with it share.
  /// This is the path-based algorithm for strong components, with its recursion on the heap.
  std::vector<id> components() {
    constexpr id none = ~id{0};
    std::vector<id> order(size(), none);
    std::vector<id> component(size(), none);
    std::vector<id> open;
    std::vector<id> roots;
    std::vector<std::pair<id, std::size_t>> path;
    id entered = 0;
    const auto enter = [&](id n) {
      order[n] = entered++;
      open.push_back(n);
      roots.push_back(n);
      path.emplace_back(n, 0);
    };
    for (id start = 0; start < size(); ++start) {
      if (find(start) == start && order[start] == none) enter(start);
      while (!path.empty()) {
        const id n = path.back().first;
        if (path.back().second < arity(n)) {
          const id next = operand(n, path.back().second++);
          if (order[next] == none) {
            enter(next);
          } else if (component[next] == none) {
            while (order[roots.back()] > order[next]) roots.pop_back();
          }
          continue;
        }
        path.pop_back();
        if (roots.back() != n) continue;
        roots.pop_back();
        for (; component[n] == none; open.pop_back()) component[open.back()] = n;
      }
    }
    return component;
  }

  /// Merges the equal parts of a type, so that it is written without needless unfolding. This only
  /// serves the reader, and is quadratic, so a large type is left as it is.
  void minimise(id root) {
    constexpr std::size_t largest = 300;
    std::map<id, std::size_t> block{{find(root), 0}};
    for (std::vector<id> pending{find(root)}; !pending.empty();) {
      const id n = pending.back();
      pending.pop_back();
      for (std::size_t i = 0; i < arity(n); ++i) {
        if (block.emplace(operand(n, i), 0).second) pending.push_back(operand(n, i));
      }
      if (block.size() > largest) return;
    }
    for (std::size_t count = 0;;) {
      std::map<std::pair<type_kind, std::array<std::size_t, 2>>, id> first_alike;
      std::map<id, std::size_t> refined;
      for (const auto& entry : block) {
        const id n = entry.first;
        std::array<std::size_t, 2> parts{kind(n) == type_kind::variable ? n : 0, 0};
        for (std::size_t i = 0; i < arity(n); ++i) parts[i] = block[operand(n, i)];
        refined[n] = first_alike.emplace(std::pair(kind(n), parts), n).first->second;
      }
      block = std::move(refined);
      if (std::exchange(count, first_alike.size()) == first_alike.size()) break;
    }
    for (const auto& [n, first] : block) nodes_[n].parent = static_cast<id>(first);
  }

 private:
  struct node {
    type_kind kind;
    bool rigid;
    id parent;
    std::array<id, 2> operands;
  };

  void redirect(id n, id parent) {
    trail_.emplace_back(n, std::exchange(nodes_[n].parent, parent));
  }

  std::vector<node> nodes_;
  std::vector<std::pair<id, id>> trail_;
  std::map<id, std::string> rigid_names_;
  std::size_t spent_;
};

/// Turns nodes back into types. An unknown has the same name in all that one reader reads.
class type_reader {
 public:
  using id = type_graph::id;

  explicit type_reader(type_graph& graph) : graph_(graph) {}

  type read(id n) {
    graph_.minimise(n);
    enclosing_.clear();
    visited_ = 0;
    return read(graph_.find(n), 1, false);
  }

  std::string show(id n) {
    try {
      return quoted(to_string(read(n)));
    } catch (const limit_error&) {
      return "(a type too large to show)";
    }
  }

  const std::map<id, std::string>& unknowns() const { return unknowns_; }

 private:
  /// With `expand`, `n` is written out even if an enclosing `fix` stands for it: `A(a)` would not
  /// be regular, whatever `a` is bound to.
  type read(id n, std::size_t depth, bool expand) {
    require_within("a type", depth, type::max_depth, ++visited_, type::max_size);
    const type_kind kind = graph_.kind(n);
    if (kind == type_kind::variable) return type::variable(variable_name(n));
    const auto [entry, outermost] = enclosing_.try_emplace(n);
    std::string& binder = entry->second;
    if (!outermost && !expand) {
      if (binder.empty()) binder = next_name();
      return type::variable(binder);
    }
    std::array<std::optional<type>, 2> parts;
    for (std::size_t i = 0; i < graph_.arity(n); ++i) {
      const id part = graph_.operand(n, i);
      parts[i] = read(part, depth + 1, kind == type_kind::choice && graph_.kind(part) != kind);
    }
    type result = join(kind, parts);
    if (!outermost) return result;
    if (!binder.empty()) result = type::fix(binder, result);
    enclosing_.erase(n);
    return result;
  }

  static type join(type_kind kind, const std::array<std::optional<type>, 2>& parts) {
    switch (kind) {
      case type_kind::sum: return type::sum(*parts[0], *parts[1]);
      case type_kind::product: return type::product(*parts[0], *parts[1]);
      case type_kind::function: return type::function(*parts[0], *parts[1]);
      case type_kind::choice: return type::choice(*parts[0]);
      default: return type::unit();
    }
  }

  const std::string& variable_name(id n) {
    if (!graph_.is_unknown(n)) return graph_.rigid_names().at(n);
    std::string& name = unknowns_[n];
    if (name.empty()) name = next_name();
    return name;
  }

  std::string next_name() {
    if (named_ == 0) {
      for (const auto& entry : graph_.rigid_names()) taken_.insert(entry.second);
    }
    constexpr std::size_t letters = 26;
    for (;;) {
      std::string name(1, static_cast<char>('a' + named_ % letters));
      if (named_ >= letters) name += std::to_string(named_ / letters);
      ++named_;
      if (!taken_.contains(name)) return name;
    }
  }

  type_graph& graph_;
  std::map<id, std::string> enclosing_;
  std::map<id, std::string> unknowns_;
  std::set<std::string> taken_;
  std::size_t named_ = 0;
  std::size_t visited_ = 0;
};

}  // namespace angelic::program::detail
