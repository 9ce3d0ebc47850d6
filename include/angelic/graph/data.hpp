#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/graph/detail/step/leaf.hpp>
#include <angelic/graph/head.hpp>

#include <cstddef>
#include <ostream>
#include <sstream>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace angelic {
namespace detail {

/// Functions, and native values without ==, are opaque: equal only to themselves, unless
/// `opaque_equal`.
inline bool equal_data(const node* a, const node* b, bool opaque_equal = false) {
  for (std::vector<std::pair<const node*, const node*>> pending;;) {
    const tag t = tag_of(a);
    if (t != tag_of(b)) return false;
    if (a != b && t >= tag::left && t <= tag::pair) {
      if (t == tag::pair) pending.emplace_back(a->second, b->second);
      a = a->first;
      b = b->first;
      continue;
    }
    if (t == tag::fun && a != b && !opaque_equal) return false;
    if (t == tag::leaf) {
      if (type_of_leaf(a) != type_of_leaf(b)) return false;
      auto* const equal = is_taken(b) ? nullptr : native_equality::of(a);
      if (!(equal != nullptr ? equal(a, b) : a == b || opaque_equal)) return false;
    }
    if (pending.empty()) return true;
    std::tie(a, b) = pending.back();
    pending.pop_back();
  }
}

inline void print_data(std::ostream& out, const node* root) {
  struct item {
    const char* text;
    const node* then;
  };
  for (std::vector<item> pending{{"", root}}; !pending.empty();) {
    const auto [text, n] = pending.back();
    pending.pop_back();
    out << text;
    if (n == nullptr) continue;
    const tag t = tag_of(n);
    if (t == tag::leaf) {
      auto* const print = native_output::of(n);
      print != nullptr ? print(out, n) : void(out << "<value>");
    } else {
      out << (t == tag::fun ? "<fun>" : name_of(t));
    }
    if (t < tag::left || t > tag::pair) continue;
    pending.push_back({")", nullptr});
    if (t == tag::pair) pending.push_back({", ", n->second});
    pending.push_back({"(", n->first});
  }
}

}  // namespace detail

/// Deterministic data: finite, evaluated throughout, and free of Amb. It is taken apart like a
/// `head`, but its parts are data again. In an approximation they may be ⊥, which prints as `bot`.
template <class T>
class data : public detail::constructor_view<T, data> {
 public:
  [[nodiscard]] bool is_bottom() const noexcept { return this->kind() == constructor::bottom; }

  /// For structured bindings: `auto [a, b] = pair_data;`.
  template <std::size_t I>
    requires(I < 2) && detail::shaped<T, detail::form::product>
  [[nodiscard]] auto get() const {
    if constexpr (I == 0) {
      return this->first();
    } else {
      return this->second();
    }
  }

  friend std::ostream& operator<<(std::ostream& out, const data& d) {
    detail::learn_to_print<T>();
    detail::print_data(out, detail::access::node_of(d));
    return out;
  }
};

/// Equal constructors throughout. Functions, and native values without ==, equal only themselves.
template <class T, class U>
  requires detail::viewable_as<T, U> || detail::viewable_as<U, T>
bool operator==(const data<T>& a, const data<U>& b) {
  detail::learn_to_compare<T>();
  detail::learn_to_compare<U>();
  return detail::equal_data(detail::access::node_of(a), detail::access::node_of(b));
}

template <class T>
std::string to_string(const data<T>& d) {
  std::ostringstream out;
  out << d;
  return std::move(out).str();
}

/// An approximation of a `lazy<T>`: data of `T` with every choice removed.
template <class T>
using approximation = data<detail::chosen_t<T>>;

/// What extracting a `lazy<T>` gives: the same, but a native value that can be copied comes bare.
template <class T>
using extracted = std::conditional_t<!detail::structured<detail::chosen_t<T>> &&
                                         detail::copyable<detail::chosen_t<T>>,
                                     detail::chosen_t<T>, approximation<T>>;

namespace detail {

/// `R` is a `data` or a native type.
template <std::move_constructible R>
R to_result(ref&& result) {
  if constexpr (handle<R>) {
    return access::wrap<R>(std::move(result));
  } else {
    return leaf_value<R>(result.or_bottom());
  }
}

}  // namespace detail
}  // namespace angelic

template <angelic::detail::shaped<angelic::detail::form::product> T>
struct std::tuple_size<angelic::data<T>> : std::integral_constant<std::size_t, 2> {};

template <std::size_t I, angelic::detail::shaped<angelic::detail::form::product> T>
struct std::tuple_element<I, angelic::data<T>> {
  using type = angelic::data<angelic::detail::part_t<T, I>>;
};

#include <angelic/detail/epilogue.hpp>
