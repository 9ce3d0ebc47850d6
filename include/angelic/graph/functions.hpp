#pragma once

// Functions as values of the graph, and recursion.

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/cases.hpp>
#include <angelic/graph/constructors.hpp>

#include <atomic>
#include <concepts>
#include <cstdint>
#include <memory>
#include <type_traits>
#include <utility>

namespace angelic {
namespace detail {

inline ref apply_head(node* f, node* argument) {
  return ref::adopt(expect(tag::fun, f)->ops->run(f, argument));
}

inline ref make_call(ref f, ref argument) {
  return make_thunk(&f, [argument = std::move(argument)](node* head) {
    return apply_head(head, argument.or_bottom());
  });
}

/// Marks a Fun whose body applies other functions. A user's function only builds calls.
inline constexpr std::uint8_t applies_others = 1;

/// The head of `f`, if that is a function which cannot recur within one call; otherwise null.
inline node* plain_function(node* f) noexcept {
  node* head = try_head(f);
  return head != nullptr && tag_of(head) == tag::fun && head->aux != applies_others ? head
                                                                                    : nullptr;
}

/// `f` applied to `argument`: at once if it is such a function, or else as a thunk.
inline ref apply_or_defer(node* f, node* argument) {
  if (node* head = plain_function(f)) return apply_head(head, argument);
  return make_call(ref::share(f), ref::share(argument));
}

/// Lets the variable of a `rec` be evaluated, to whatever its closure now gives.
inline void untie(node* variable) noexcept {
  // Nobody reads a knot's closure. Release: publishes it to whoever claims the thunk.
  variable->state.store(tag::thunk, std::memory_order_release);
}

/// A variable without a closure.
inline ref make_knot() {
  node* n = allocate<suspension>(tag::knot);
  n->first = nullptr;
  n->ops = nullptr;
  return ref::adopt(n);
}

/// Gives such a variable the value of `x`. Release: publishes that.
inline void untie(node* variable, node* x) noexcept {
  node* head = try_head(x);
  variable->first = retain(head != nullptr ? head : x);
  variable->state.store(head != nullptr ? tag::done : tag::forward, std::memory_order_release);
}

/// `rec f`, for an `f` that gives a function. A link back to the definition would be an ownership
/// cycle, so it is rebuilt for each call. Its variable is a knot until it has a head, as it was the
/// first time: otherwise a race in the definition would find the variable ready, and choose it.
struct recursive_function {
  ref operator()(node* self, node* argument) const {
    if (is_direct) {
      const ref body = apply_or_defer(f.get(), self);
      if (node* head = plain_function(body.get())) return apply_head(head, argument);
    }
    const ref variable = make_knot();
    ref body = apply_or_defer(f.get(), variable.get());
    if (try_head(body.get()) != nullptr) [[likely]] {
      untie(variable.get(), self);
      return apply_or_defer(body.get(), argument);
    }
    return make_thunk(
        &body, [variable, self = ref::share(self), argument = ref::share(argument)](node* head) {
          if (tag_of(variable.get()) == tag::knot)
            untie(variable.get(), self.get());  // unless retried
          return apply_or_defer(head, argument.get());
        });
  }

  ref f;
  bool is_direct;  // whether `f` gave a function at once the first time, as most do
};

/// What the variable of `rec f` stands for. Data is unrolled one layer at a time.
struct recurrence {
  ref operator()(node* /*unused*/) const {
    if (!is_function) return apply_or_defer(f.get(), make_thunk(nullptr, recurrence{f}).get());
    ref function = make_fun(recursive_function{f, is_direct});
    function->aux = applies_others;
    return function;
  }

  ref f;
  bool is_function = false;
  bool is_direct = false;
};

/// Until the definition has a head, its variable is a knot, and needing it is self-dependence.
inline ref make_rec(ref f) {
  return make_thunk(&f, [](node* fun) {
    ref variable = make_thunk(nullptr, recurrence{ref::share(fun)}, tag::knot);
    ref body = apply_head(fun, variable.get());
    thunk_node<recurrence>::of(variable.get()).is_direct = plain_function(body.get()) != nullptr;
    return make_thunk(&body, [variable](node* head) {
      thunk_node<recurrence>::of(variable.get()).is_function = tag_of(head) == tag::fun;
      untie(variable.get());
      return ref::share(head);
    });
  });
}

/// Lets both sides of an Amb call one callable, even a move-only one.
template <std::move_constructible F>
auto shareable(F f) {
  if constexpr (std::copy_constructible<F>) {
    return f;
  } else {
    return [shared = std::make_shared<const F>(std::move(f))](
               const auto&... args) -> std::invoke_result_t<const F&, decltype(args)...> {
      return (*shared)(args...);
    };
  }
}

}  // namespace detail

/// Fun(f), where `f` takes a `const lazy<A>&`. It may be called often, from several threads.
template <class A = D, class F>
  requires std::invocable<const F&, const lazy<A>&>
auto fun(F f) {
  using namespace detail;
  const auto glue = [](node* argument, const F& g) {
    return invoke_lifted(g, *borrowed<lazy<A>>(argument));
  };
  return wrap<function<A, result_t<const F&, const lazy<A>&>>>(make_glued_fun(glue, f));
}

/// Lazy application, also written `f(x)`: `x` is evaluated only if the function needs it.
template <detail::shaped<detail::form::function> F>
lazy<detail::part_t<F, 1>> call(lazy<F> f, lazy<detail::part_t<F, 0>> x) {
  using namespace detail;
  return wrap<part_t<F, 1>>(make_call(unwrap(std::move(f)), unwrap(std::move(x))));
}

/// Strict application, f↓x: ⊥ unless `x` has a head.
template <detail::shaped<detail::form::function> F>
lazy<detail::part_t<F, 1>> call_strict(lazy<F> f, lazy<detail::part_t<F, 0>> x) {
  using namespace detail;
  return wrap<part_t<F, 1>>(make_thunk(&access::of(x), [f = std::move(f)](node* argument) {
    return apply_or_defer(access::node_of(f), argument);
  }));
}

/// The least fixed point of `f`. It makes no ownership cycle: each use of the variable's value
/// shares one further unrolling f(f(…)), not the result itself.
template <detail::shaped<detail::form::function> F>
  requires detail::viewable_as<detail::part_t<F, 1>, detail::part_t<F, 0>>
lazy<detail::part_t<F, 0>> rec(lazy<F> f) {
  detail::learn_if_erased<detail::part_t<F, 1>, detail::part_t<F, 0>>();
  return detail::wrap<detail::part_t<F, 0>>(detail::make_rec(detail::unwrap(std::move(f))));
}

/// The same for a callable that takes a `const lazy<T>&`.
template <class T, class F>
  requires(!detail::handle<F>) && std::invocable<const F&, const lazy<T>&>
lazy<T> rec(F f) {
  return rec(fun<T>(std::move(f)));
}

/// Globally angelic choice: Amb(f↓a, f↓b), so a side on which `f` fails or diverges loses.
/// `f` is a lazy function, or a callable as for `then`, which may run on both sides at once.
template <std::move_constructible F, detail::shaped<detail::form::choice> C>
  requires detail::handle<F> || detail::clause<F, detail::argument_t<detail::part_t<C, 0>>>
auto mapamb(F f, lazy<C> c) {
  using side = lazy<detail::part_t<C, 0>>;
  auto map = [f = detail::shareable(std::move(f))](const side& a, const side& b) {
    if constexpr (detail::handle<F>) {
      return amb(call_strict(f, a), call_strict(f, b));
    } else {
      return amb(then(a, f), then(b, f));
    }
  };
  // Mapping runs no user code, so an Amb that is already there needs no thunk.
  lazy<C> both = std::move(c);  // a parameter would keep it until the caller's statement ends
  detail::node* known = detail::try_head(detail::access::node_of(both));
  if (known != nullptr && detail::tag_of(known) == detail::tag::amb) {
    return map(*detail::borrowed<side>(known->first), *detail::borrowed<side>(known->second));
  }
  return case_amb(std::move(both), std::move(map));
}

}  // namespace angelic

#include <angelic/detail/epilogue.hpp>
