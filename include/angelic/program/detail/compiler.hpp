// From terms to instructions, in which a variable is a slot of a frame.
#pragma once

#include <algorithm>
#include <angelic/graph/detail/heap/make.hpp>
#include <angelic/program/term.hpp>
#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace angelic::program::detail {

using angelic::detail::node;
using angelic::detail::ref;
using angelic::detail::tag;

enum class opcode : std::uint8_t {
  constant,
  variable,
  lambda,            // body; the argument goes in `slot`
  recursive_lambda,  // the same, with the function itself in the slot before
  inject,            // content
  join,              // first, second
  fail,              // a `bot` that says where it stands
  rec,               // function
  apply,             // function, arguments
  await,             // subject, continuation
  // Continuations, which are given the subject's head. What they bind goes in `slot` and the next.
  on_sum,     // on_left, on_right
  on_binary,  // body
  on_value    // function
};

inline constexpr std::size_t max_arguments = 4;

struct instruction {
  opcode op = opcode::constant;
  tag constructor = tag::nil;  // what is built or matched
  std::uint8_t count = 0;      // of operands
  std::uint32_t slot = 0;      // a variable's own; otherwise the first that is not in use
  std::uint32_t extent = 0;    // the slots that running it may touch
  position where{};
  node* constant = nullptr;  // one of the graph's uncounted nodes
  std::array<const instruction*, max_arguments + 1> operands{};
  std::vector<std::uint32_t> captures{};  // the slots of its free variables

  const instruction& operator[](std::size_t i) const { return *operands[i]; }
};

/// Holds no counted node, so closures can keep it alive without a cycle, and it never keeps the
/// head of a stream alive.
struct compiled {
  std::deque<instruction> instructions;
};

class compiler {
 public:
  compiler(compiled& out, bool locate_bottoms) : out_(out), locates_bottoms_(locate_bottoms) {}

  /// From now on `name`, where nothing binds it, means `meaning`.
  void define(const std::string& name, const instruction& meaning) { inlined_[name] = &meaning; }
  bool is_defined(const std::string& name) const { return inlined_.contains(name); }

  /// The free variables of `m` that are not defined take the first slots, in order.
  const instruction& compile(const term& m) {
    slots_.clear();
    std::uint32_t used = 0;
    for (const std::string& name : m.free_variables()) {
      if (!is_defined(name)) slots_[name].push_back(used++);
    }
    return translate(m, used);
  }

 private:
  const instruction& translate(const term& m, std::uint32_t used) {
    if (m.kind() == term_kind::variable && slots_[m.name()].empty()) return *inlined_.at(m.name());
    instruction& made = start(used);
    made.where = m.where();
    capture(made, m);
    switch (m.kind()) {
      case term_kind::variable:
        made.op = opcode::variable;
        made.slot = made.captures[0];
        break;
      case term_kind::bottom:
        if (locates_bottoms_) made.op = opcode::fail;
        made.constant = angelic::detail::bottom_node();
        break;
      case term_kind::nil: made.constant = angelic::detail::nil_node(); break;
      case term_kind::left:
      case term_kind::right: injection(made, m); break;
      case term_kind::pair:
      case term_kind::amb:
        made.op = opcode::join;
        made.constructor = m.kind() == term_kind::pair ? tag::pair : tag::amb;
        for (const term& operand : m.operands()) add(made, translate(operand, used));
        break;
      case term_kind::lambda: lambda(made, m); break;
      case term_kind::rec: recursion(made, m.operand(0)); break;
      case term_kind::apply: application(made, m); break;
      default: {
        const std::size_t subject = m.kind() == term_kind::apply_strict ? 1 : 0;
        made.op = opcode::await;
        add(made, translate(m.operand(subject), used));
        add(made, continuation(m, used));
      }
    }
    return made;
  }

  instruction& start(std::uint32_t used) {
    instruction& made = out_.instructions.emplace_back();
    made.slot = made.extent = used;
    return made;
  }

  static void add(instruction& to, const instruction& operand) {
    to.operands[to.count++] = &operand;
    to.extent = std::max(to.extent, operand.extent);
  }

  void capture(instruction& to, const term& m, std::span<const std::string> except = {}) {
    for (const std::string& name : m.free_variables()) {
      const auto& slots = slots_[name];
      if (slots.empty() || std::count(except.begin(), except.end(), name) != 0) continue;
      to.captures.push_back(slots.back());
    }
  }

  /// Adds operand `i` of `m`, with its binders in the slots from `to.slot` on.
  void add_scope(instruction& to, const term& m, std::size_t i) {
    std::uint32_t used = to.slot;
    for (const std::string& name : m.binders(i)) slots_[name].push_back(used++);
    to.extent = std::max(to.extent, used);
    add(to, translate(m.operand(i), used));
    for (const std::string& name : m.binders(i)) slots_[name].pop_back();
  }

  void injection(instruction& made, const term& m) {
    made.op = opcode::inject;
    made.constructor = m.kind() == term_kind::left ? tag::left : tag::right;
    add(made, translate(m.operand(0), made.slot));
    if (made[0].op != opcode::constant) return;
    const ref value =
        angelic::detail::make_injection(made.constructor, ref::adopt(made[0].constant));
    if (!angelic::detail::is_data_constant(value.get())) return;
    made.op = opcode::constant;
    made.constant = value.get();
  }

  void lambda(instruction& made, const term& m) {
    made.op = opcode::lambda;
    if (made.captures.empty()) made.slot = made.extent = 0;
    add_scope(made, m, 0);
  }

  /// `rec \f. \a. M` needs no knot: a function is at hand whenever it is called.
  void recursion(instruction& made, const term& f) {
    if (f.kind() != term_kind::lambda || f.operand(0).kind() != term_kind::lambda) {
      made.op = opcode::rec;
      return add(made, translate(f, made.slot));
    }
    made.op = opcode::recursive_lambda;
    if (made.captures.empty()) made.slot = made.extent = 0;
    slots_[f.binders(0)[0]].push_back(made.slot++);
    add_scope(made, f.operand(0), 0);
    slots_[f.binders(0)[0]].pop_back();
  }

  void application(instruction& made, const term& m) {
    made.op = opcode::apply;
    std::vector<const term*> arguments;
    const term* function = &m;
    while (function->kind() == term_kind::apply && arguments.size() < max_arguments) {
      arguments.push_back(&function->operand(1));
      function = &function->operand(0);
    }
    add(made, translate(*function, made.slot));
    for (; !arguments.empty(); arguments.pop_back()) {
      add(made, translate(*arguments.back(), made.slot));
    }
  }

  /// It does not capture what only the subject needs.
  const instruction& continuation(const term& m, std::uint32_t used) {
    instruction& made = start(used);
    made.where = m.where();
    if (m.kind() == term_kind::apply_strict) {
      made.op = opcode::on_value;
      capture(made, m.operand(0));
      add(made, translate(m.operand(0), used));
      return made;
    }
    made.op = m.kind() == term_kind::case_sum ? opcode::on_sum : opcode::on_binary;
    made.constructor = m.kind() == term_kind::case_pair ? tag::pair : tag::amb;
    for (std::size_t i = 1; i < m.operands().size(); ++i) {
      capture(made, m.operand(i), m.binders(i));
      add_scope(made, m, i);
    }
    std::sort(made.captures.begin(), made.captures.end());
    made.captures.erase(std::unique(made.captures.begin(), made.captures.end()),
                        made.captures.end());
    return made;
  }

  compiled& out_;
  bool locates_bottoms_;
  std::map<std::string, const instruction*> inlined_;
  std::map<std::string, std::vector<std::uint32_t>> slots_;
};

}  // namespace angelic::program::detail
