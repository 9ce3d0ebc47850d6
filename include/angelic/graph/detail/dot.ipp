#pragma once

#include <angelic/graph/dot.hpp>

namespace angelic {

namespace detail {

/// The length of the well-formed, printable UTF-8 character that `text` begins with, or 0.
inline std::size_t printable_prefix(std::string_view text) noexcept {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  if (byte(0) < 0x80) return byte(0) >= 0x20 && byte(0) != 0x7f ? 1 : 0;
  const std::size_t length = byte(0) >= 0xf0 ? 4 : byte(0) >= 0xe0 ? 3 : 2;
  if (byte(0) < 0xc2 || byte(0) > 0xf4 || text.size() < length) return 0;
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xc0) != 0x80) return 0;
  }
  return length;
}

/// A quoted DOT label that Graphviz shows as the text itself, cut short if it is long.
inline std::string dot_label(std::string_view text) {
  constexpr std::size_t longest = 80;
  std::string label = "\"";
  for (std::size_t shown = 0; !text.empty() && shown < longest; ++shown) {
    const std::size_t length = printable_prefix(text);
    if (text[0] == '"' || text[0] == '\\') label += '\\';
    label += length == 0 ? "�" : text[0] == '&' ? "&amp;" : text.substr(0, length);
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return label + (text.empty() ? "\"" : "…\"");
}

class dot_writer {
 public:
  dot_writer(std::ostream& out, std::size_t max_nodes) : out_(out), max_nodes_(max_nodes) {}

  void write(node* root) {
    out_ << "digraph angelic {\n  ordering=out;\n  node [fontname=Helvetica];\n";
    name(root);
    for (std::size_t i = 0; i < found_.size(); ++i) {
      const ref n = found_[i];
      out_ << "  n" << std::to_string(i) << ' ';
      if (i < max_nodes_) {
        draw(n.get(), "  n" + std::to_string(i) + " -> ");
      } else {
        out_ << "[label=\"…\", shape=plaintext];\n";
      }
    }
    out_ << "}\n";
  }

 private:
  /// Evaluated thunks are skipped, and constants are drawn wherever they occur.
  std::string name(node* n) {
    if (node* head = try_head(n)) n = head;
    std::size_t index = found_.size();
    if (n->size_class != 0) index = index_.try_emplace(n, index).first->second;
    if (index == found_.size()) found_.push_back(ref::share(n));
    return "n" + std::to_string(index);
  }

  void draw(node* n, const std::string& edge) {
    const ref needed = dependency_of(n);
    const tag t = state_of(n);
    if (is_final(t)) return draw_head(head_of(n), edge);
    const bool is_choice = t == tag::race || t == tag::survivor;
    const char* label = is_choice ? "choose" : t == tag::busy ? "running" : "thunk";
    out_ << "[label=" << (t == tag::foreign ? "foreign" : label) << ", style=dashed];\n";
    if (needed) out_ << edge << name(needed.get()) << " [style=dashed];\n";
  }

  void draw_head(node* n, const std::string& edge) {
    const tag t = tag_of(n);
    if (is_data_constant(n) || t == tag::leaf || t == tag::failed) {
      out_ << "[label=" << dot_label(text_of(n)) << ", shape=plaintext];\n";
      return;
    }
    out_ << "[label=" << name_of(t)
         << (t == tag::amb ? ", shape=diamond, style=filled, fillcolor=gold];\n"
                           : ", shape=box];\n");
    if (n->first != nullptr) out_ << edge << name(n->first) << ";\n";
    if (t == tag::pair || t == tag::amb) out_ << edge << name(n->second) << ";\n";
  }

  static std::string text_of(node* n) {
    if (is_constant(n, bottom_index)) return "⊥";
    if (tag_of(n) == tag::failed) return "⊥ " + describe(error_of(n));
    std::ostringstream text;
    print_data(text, n);
    return std::move(text).str();
  }

  std::ostream& out_;
  std::size_t max_nodes_;
  std::vector<ref> found_;
  std::unordered_map<const node*, std::size_t> index_;
};

ANGELIC_DECL void write_dot(std::ostream& out, node* root, std::size_t max_nodes) {
  // A thunk may wait for a value of any type. These are the ones that a picture always shows.
  learn_to_print<
      product<product<product<bool, char>, product<int, unsigned>>,
              product<product<long, unsigned long>, product<long long, unsigned long long>>>>();
  learn_to_print<product<product<float, double>, std::string>>();
  dot_writer(out, max_nodes).write(root);
}

}  // namespace detail

}  // namespace angelic
