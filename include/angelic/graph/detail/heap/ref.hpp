#pragma once

#include <angelic/graph/detail/heap/node.hpp>
#include <angelic/graph/detail/heap/release.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace angelic::detail {

// The constants: Nil under up to three Lefts and Rights, which covers truth values and digits, and
// three failures. Constant i has Left and Right around it at 2i + 1 and 2i + 2.
inline constexpr std::size_t data_constants = 15;
inline constexpr std::size_t constant_depth = 4;
inline constexpr std::size_t bottom_index = data_constants;
inline constexpr std::size_t self_dependence_index = data_constants + 1;
inline constexpr std::size_t end_index = data_constants + 2;

struct ANGELIC_VISIBLE constant_table {
  static constexpr std::size_t size = data_constants + 3;

  template <std::size_t... I>
  constexpr explicit constant_table(std::index_sequence<I...>)
      : nodes{{tag_at(I), I, child_at(I)}...} {}

  static constexpr tag tag_at(std::size_t i) {
    if (i >= data_constants) return tag::failed;
    if (i == 0) return tag::nil;
    return i % 2 == 1 ? tag::left : tag::right;
  }
  constexpr node* child_at(std::size_t i) {
    return i == 0 || i >= data_constants ? nullptr : &nodes[(i - 1) / 2];
  }

  node nodes[size];
};
ANGELIC_VISIBLE inline constinit constant_table constants{
    std::make_index_sequence<constant_table::size>{}};

ANGELIC_INLINE node* nil_node() noexcept { return &constants.nodes[0]; }
ANGELIC_INLINE node* bottom_node() noexcept { return &constants.nodes[bottom_index]; }
inline node* self_dependence_node() noexcept { return &constants.nodes[self_dependence_index]; }

inline node* end_node() noexcept { return &constants.nodes[end_index]; }

/// By index, since a plugin may have a table of its own.
inline bool is_constant(const node* n, std::size_t index) noexcept {
  return n->size_class == 0 && n->aux == index;
}

ANGELIC_INLINE bool is_data_constant(const node* n) noexcept {
  return n->size_class == 0 && n->aux < data_constants;
}

/// One counted reference to a node, or none.
class ref {
 public:
  ref() noexcept = default;
  ANGELIC_INLINE ref(const ref& other) noexcept
      : node_(other.node_ != nullptr ? retain(other.node_) : nullptr) {}
  ref(ref&& other) noexcept : node_(std::exchange(other.node_, nullptr)) {}
  ANGELIC_INLINE ref& operator=(const ref& other) noexcept { return *this = ref(other); }
  ANGELIC_INLINE ref& operator=(ref&& other) noexcept {
    if (node* old = std::exchange(node_, std::exchange(other.node_, nullptr))) release(old);
    return *this;
  }
  ANGELIC_INLINE ~ref() {
    if (node_ != nullptr) release(node_);
  }

  static ref adopt(node* n) noexcept { return ref(n); }
  ANGELIC_INLINE static ref share(node* n) noexcept { return ref(retain(n)); }

  explicit operator bool() const noexcept { return node_ != nullptr; }
  node* operator->() const noexcept { return node_; }
  [[nodiscard]] node* get() const noexcept { return node_; }

  /// An empty handle means ⊥, so that the graph itself holds no null children.
  [[nodiscard]] node* or_bottom() const noexcept {
    return node_ != nullptr ? node_ : bottom_node();
  }

  /// Gives up the reference.
  [[nodiscard]] node* take() noexcept {
    node* n = std::exchange(node_, nullptr);
    return n != nullptr ? n : bottom_node();
  }

 private:
  explicit ref(node* n) noexcept : node_(n) {}

  node* node_ = nullptr;
};

}  // namespace angelic::detail
