// A sequence of named definitions: the content of an .amb file.
#pragma once

#include <angelic/detail/prologue.hpp>

#include <algorithm>
#include <angelic/program/errors.hpp>
#include <angelic/program/print.hpp>
#include <angelic/program/term.hpp>
#include <angelic/program/type.hpp>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace angelic::program {

/// `name : annotation = body;`
struct definition {
  std::string name;
  term body;
  std::optional<type> annotation{};
  position where{};

  friend bool operator==(const definition& a, const definition& b) {
    return a.name == b.name && a.body == b.body && a.annotation == b.annotation;
  }
};

namespace detail {

/// The leftmost free occurrence of `name`, which must have one in `m`.
inline const term& first_use(const term& m, const std::string& name) {
  for (std::size_t i = 0; i < m.operands().size(); ++i) {
    const auto bound = m.binders(i);
    if (m.operand(i).has_free(name) && std::count(bound.begin(), bound.end(), name) == 0) {
      return first_use(m.operand(i), name);
    }
  }
  return m;
}

inline void require_closed(const term& m) {
  if (m.is_closed()) return;
  const std::string& name = m.free_variables().front();
  throw syntax_error("'" + name + "' is not defined", first_use(m, name).where());
}

}  // namespace detail

/// Definitions with distinct names, whose free variables all name earlier definitions.
class script {
 public:
  /// Appends a definition, or throws `syntax_error` and changes nothing.
  void add(definition next) {
    detail::require_name(next.name, detail::term_keywords);
    if (contains(next.name)) {
      throw syntax_error("'" + next.name + "' is already defined", next.where);
    }
    for (const std::string& name : next.body.free_variables()) {
      if (contains(name)) continue;
      std::string message = detail::enclosed('\'', name);
      message += name == next.name ? " refers to itself: write rec \\" + name + ". ..."
                                   : " is not defined above this point";
      throw syntax_error(message, detail::first_use(next.body, name).where());
    }
    definitions_.push_back(std::move(next));
    index_.emplace(definitions_.back().name, definitions_.size() - 1);
  }

  std::span<const definition> definitions() const noexcept { return definitions_; }
  bool contains(std::string_view name) const { return index_.contains(name); }

  /// Throws `syntax_error` if nothing has that name.
  const definition& at(std::string_view name) const {
    const auto found = index_.find(name);
    if (found == index_.end()) {
      throw syntax_error("there is no definition of '" + std::string(name) + "'");
    }
    return definitions_[found->second];
  }

  /// The definitions that `name` needs, directly or not, and then its own.
  script needed_by(std::string_view name) const {
    std::vector<bool> needed(static_cast<std::size_t>(&at(name) - definitions_.data()) + 1);
    needed.back() = true;
    for (std::size_t i = needed.size(); i-- != 0;) {
      if (!needed[i]) continue;
      for (const std::string& used : definitions_[i].body.free_variables()) {
        needed[index_.at(used)] = true;
      }
    }
    script part;
    for (std::size_t i = 0; i < needed.size(); ++i) {
      if (needed[i]) part.add(definitions_[i]);
    }
    return part;
  }

  /// The closed term that `name` stands for, with every definition written out in place.
  term link(std::string_view name = "main") const {
    const script part = needed_by(name);
    std::vector<term> linked;
    for (const definition& next : part.definitions_) {
      term body = next.body;
      for (const std::string& used : next.body.free_variables()) {
        body = substitute(body, used, linked[part.index_.at(used)]);
      }
      linked.push_back(std::move(body));
    }
    return linked.back();
  }

  friend bool operator==(const script& a, const script& b) {
    return a.definitions_ == b.definitions_;
  }

 private:
  std::vector<definition> definitions_;
  std::map<std::string, std::size_t, std::less<>> index_;
};

/// The text of an .amb file.
inline std::string to_string(const script& program) {
  constexpr std::size_t width = 80;
  std::string out;
  for (const definition& next : program.definitions()) {
    out += next.name;
    if (next.annotation) out.append(" : ").append(to_string(*next.annotation));
    out.append(" = ").append(to_string(next.body, width)).append(";\n");
  }
  return out;
}

}  // namespace angelic::program

#include <angelic/detail/epilogue.hpp>
