// Runs instructions inside one step of the graph.
//
// A step goes as far as a little fuel and the heads already at hand allow, and leaves thunks for
// the rest. It never forces a node, and never calls a function written in C++: the graph does both.
#pragma once

#include <angelic/graph/detail/step/failure.hpp>
#include <angelic/graph/detail/step/thunk.hpp>
#include <angelic/graph/functions.hpp>
#include <angelic/program/detail/compiler.hpp>
#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace angelic::program::detail {

/// Slots borrow their nodes from a closure, a head or a temporary that outlives the frame.
struct frame {
  node** slots;
  node* code_owner;
};

/// An instruction with the values of its free variables, and of no others.
class closure {
 public:
  closure(const instruction& code, frame from) : code_(&code), owner_(ref::share(from.code_owner)) {
    const std::size_t count = code.captures.size();
    for (std::size_t i = 0; i < count; ++i) {
      ref value = ref::share(from.slots[code.captures[i]]);
      if (i < room) {
        values_[i] = std::move(value);
      } else {
        values_.back() =
            angelic::detail::make_binary(tag::pair, std::move(value), std::move(values_.back()));
      }
    }
  }

  const instruction& code() const { return *code_; }

  frame restore(node** slots) const {
    std::size_t count = code_->captures.size();
    node* last = values_.back().get();
    for (; count > room; last = last->second) slots[code_->captures[--count]] = last->first;
    if (count == room) slots[code_->captures[--count]] = last;
    for (std::size_t i = 0; i < count; ++i) slots[code_->captures[i]] = values_[i].get();
    return {slots, owner_.get()};
  }

 private:
  /// Further values are consed onto the last.
  static constexpr std::size_t room = 3;

  const instruction* code_;
  ref owner_;
  std::array<ref, room> values_;
};

struct loaded_thunk : closure {
  using closure::closure;
  ref operator()(node* head) const;
};

struct loaded_function : closure {
  using closure::closure;
  ref operator()(node* self, node* argument) const;
};

/// A thunk that runs `code` once `*subject`, if given, has a head.
inline ref suspend(const instruction& code, frame from, ref* subject = nullptr) {
  using thunk = angelic::detail::thunk_node<loaded_thunk>;
  return thunk::make(tag::thunk, &thunk::table, subject, code, from);
}

[[noreturn]] ANGELIC_COLD inline void fail_at(position where, const std::string& why) {
  throw undefined("undefined: " + why +
                  (where.line == 0 ? ""
                                   : " at line " + std::to_string(where.line) + ", column " +
                                         std::to_string(where.column)));
}

[[noreturn]] ANGELIC_COLD inline void fail_to_match(position where, const char* expected,
                                                    const node* found) {
  fail_at(where, std::string("expected ") + expected + ", found " + name_of(tag_of(found)));
}

/// A call that the machine cannot make itself.
inline ref make_call_at(position where, ref function, node* argument) {
  return angelic::detail::make_thunk(&function, [where, x = ref::share(argument)](node* head) {
    if (tag_of(head) != tag::fun) fail_to_match(where, name_of(tag::fun), head);
    return angelic::detail::apply_head(head, x.or_bottom());
  });
}

class machine {
 public:
  explicit machine(const instruction& entry) {
    if (entry.extent > stack_.size()) large_stack_.resize(entry.extent + stack_.size());
    slots_ = large_stack_.empty() ? std::span<node*>(stack_) : large_stack_;
  }

  ref step(const closure& thunk, node* head) {
    const instruction& code = thunk.code();
    const frame here = thunk.restore(slots_.data());
    if (code.op == opcode::fail) fail_at(code.where, "bot");
    if (head == nullptr) return run(code, here, demand::needed);
    if (code.op != opcode::on_value && !matches(code, head)) {
      fail_to_match(code.where,
                    code.op == opcode::on_sum ? "Left or Right" : name_of(code.constructor), head);
    }
    return resume(code, head, here, demand::needed);
  }

  ref step(node* self, node* argument) {
    return call_loaded(self, std::span(&argument, 1), slots_.data());
  }

 private:
  using function_node = angelic::detail::fun_node<loaded_function>;
  using arguments = std::span<node* const>;

  /// An operand that may never be needed is still run at once, as far as that is sure to be cheap:
  /// up to a missing head, or to a call of a function that is recursive or not known. Programs are
  /// pure, so this changes no result. It saves most thunks, and a tail call in most of the others.
  enum class demand : bool { needed, speculative };

  /// Bounds both the time of a step and the depth of this class's recursion.
  static constexpr int fuel_per_step = 96;

  static bool is_injection(const node* head) {
    return tag_of(head) == tag::left || tag_of(head) == tag::right;
  }

  static bool may_call(const instruction& function, demand how) {
    return how == demand::needed || function.op == opcode::lambda;
  }

  bool has_room(const instruction& code, node** base) const {
    return code.extent <= static_cast<std::size_t>(slots_.data() + slots_.size() - base);
  }

  ANGELIC_INLINE ref run(const instruction& code, frame here, demand how) {
    if (code.op == opcode::variable) return ref::share(here.slots[code.slot]);
    if (code.op == opcode::constant) return ref::adopt(code.constant);
    return run_compound(code, here, how);
  }

  /// Like `run`, but counts no reference where the frame has one. `holder` keeps any other alive.
  ANGELIC_INLINE node* borrow(const instruction& code, frame here, demand how, ref& holder) {
    if (code.op == opcode::variable) return here.slots[code.slot];
    if (code.op == opcode::constant) return code.constant;
    holder = run_compound(code, here, how);
    return holder.get();
  }

  /// With `call`, the only function here that is not inlined: calls are most of this class's cost.
  ref run_compound(const instruction& start, frame here, demand how) {
    const instruction* next = &start;
    // Matching a variable that has its head needs no temporary, and so no recursion.
    while (next->op == opcode::await && (*next)[0].op == opcode::variable && fuel_ > 0) {
      node* head = try_head(here.slots[(*next)[0].slot]);
      if (head == nullptr || !matches((*next)[1], head)) break;
      --fuel_;
      next = &select((*next)[1], head, here);
    }
    const instruction& code = *next;
    if (code.op == opcode::variable) return ref::share(here.slots[code.slot]);
    if (code.op == opcode::constant) return ref::adopt(code.constant);
    if (code.op == opcode::lambda || code.op == opcode::recursive_lambda) {
      return function_node::make(tag::fun, &function_node::table, nullptr, code, here);
    }
    if (--fuel_ < 0 || code.op == opcode::fail) return suspend(code, here);
    switch (code.op) {
      case opcode::inject:
        return angelic::detail::make_injection(code.constructor,
                                               run(code[0], here, demand::speculative));
      case opcode::join: {
        ref first = run(code[0], here, demand::speculative);
        return angelic::detail::make_binary(code.constructor, std::move(first),
                                            run(code[1], here, demand::speculative));
      }
      case opcode::rec: return angelic::detail::make_rec(run(code[0], here, how));
      case opcode::apply:
        return may_call(code[0], how) ? apply(code, here, how) : suspend(code, here);
      default: return await(code, here, how);
    }
  }

  /// Whether `next` is a `case` with a clause for `head`.
  static bool matches(const instruction& next, const node* head) {
    if (next.op == opcode::on_sum) return is_injection(head);
    return next.op == opcode::on_binary && tag_of(head) == next.constructor;
  }

  /// Binds the variables of that clause, and returns its body.
  static const instruction& select(const instruction& next, const node* head, frame here) {
    here.slots[next.slot] = head->first;
    if (next.op == opcode::on_binary) here.slots[next.slot + 1] = head->second;
    return next[tag_of(head) == tag::right ? 1 : 0];
  }

  /// A head that does not match is left to the thunk, so that only its own value fails.
  ANGELIC_INLINE ref await(const instruction& code, frame here, demand how) {
    ref holder;
    node* subject = borrow(code[0], here, how, holder);
    const instruction& next = code[1];
    if (node* head = try_head(subject)) {
      const bool goes_on = next.op == opcode::on_value
                               ? tag_of(head) != tag::failed && may_call(next[0], how)
                               : matches(next, head);
      if (goes_on) return resume(next, head, here, how);
    }
    if (!holder) holder = ref::share(subject);
    return suspend(next, here, &holder);
  }

  ANGELIC_INLINE ref resume(const instruction& next, node* head, frame here, demand how) {
    if (next.op == opcode::on_value) return invoke(next, std::span(&head, 1), here, how);
    return run(select(next, head, here), here, how);
  }

  ANGELIC_INLINE ref apply(const instruction& code, frame here, demand how) {
    if (code.count == 2) {
      ref holder;
      node* value = borrow(code[1], here, demand::speculative, holder);
      return invoke(code, std::span(&value, 1), here, how);
    }
    std::array<ref, max_arguments> holders;
    std::array<node*, max_arguments> values{};
    const std::size_t count = code.count - 1U;
    for (std::size_t i = 0; i < count; ++i) {
      values[i] = borrow(code[i + 1], here, demand::speculative, holders[i]);
    }
    return invoke(code, std::span(values).first(count), here, how);
  }

  /// Calls the first operand of `site`. A λ that stands there needs no closure.
  ANGELIC_INLINE ref invoke(const instruction& site, arguments values, frame here, demand how) {
    const instruction& function = site[0];
    node** const base = here.slots + site.slot;
    if (function.op == opcode::lambda && has_room(function, base)) {
      for (const std::size_t slot : function.captures) base[slot] = here.slots[slot];
      return enter(function, values, {base, here.code_owner}, how);
    }
    ref holder;
    return call(site.where, borrow(function, here, how, holder), values, base, how);
  }

  ref call(position where, node* function, arguments values, node** base, demand how) {
    node* head = try_head(function);
    if (how == demand::needed && head != nullptr && tag_of(head) == tag::fun &&
        head->ops == &function_node::table && has_room(function_node::of(head).code(), base)) {
      return call_loaded(head, values, base);
    }
    ref result = ref::share(function);
    for (node* value : values) {
      result = make_call_at(where, std::move(result), value);
    }
    return result;
  }

  ANGELIC_INLINE ref call_loaded(node* self, arguments values, node** base) {
    const closure& function = function_node::of(self);
    if (function.code().op == opcode::recursive_lambda) base[function.code().slot - 1] = self;
    return enter(function.code(), values, function.restore(base), demand::needed);
  }

  /// Gives the arguments to as many nested λs as there are, and any others to the result.
  ANGELIC_INLINE ref enter(const instruction& function, arguments values, frame callee,
                           demand how) {
    const instruction* code = &function;
    do {
      callee.slots[code->slot] = values.front();
      values = values.subspan(1);
      code = code->operands[0];
    } while (!values.empty() && code->op == opcode::lambda);
    if (values.empty()) return run(*code, callee, how);
    ref holder;
    return call(code->where, borrow(*code, callee, how, holder), values, callee.slots, how);
  }

  std::array<node*, 256> stack_;  // Not cleared: a slot is written before it is read.
  std::vector<node*> large_stack_;
  std::span<node*> slots_;
  int fuel_ = fuel_per_step;
};

inline ref loaded_thunk::operator()(node* head) const { return machine(code()).step(*this, head); }

inline ref loaded_function::operator()(node* self, node* argument) const {
  return machine(code()).step(self, argument);
}

}  // namespace angelic::program::detail
