// The spelling of variables, and sets of them.
#pragma once

#include <algorithm>
#include <angelic/program/errors.hpp>
#include <array>
#include <cstddef>
#include <iterator>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace angelic::program::detail {

inline std::string enclosed(char mark, std::string_view text) {
  return std::string(1, mark).append(text) += mark;
}

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// The bytes in the letter that `text` starts with, or 0. Letters are ASCII, `_`, and Greek but λ.
inline std::size_t letter_length(std::string_view text) {
  if (text.empty()) return 0;
  const char c = text[0];
  if ((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_') return 1;
  const std::string_view two = text.substr(0, 2);
  if (two.size() < 2 || (static_cast<unsigned char>(two[1]) & 0xC0U) != 0x80U) return 0;
  const bool lower = two >= "\xCE\xB1" && two <= "\xCF\x89" && two != "\xCE\xBB";
  const bool capital = two >= "\xCE\x91" && two <= "\xCE\xA9";
  return lower || capital ? 2 : 0;
}

/// The bytes in the word that `text` starts with: a letter, then letters, digits and primes.
inline std::size_t word_length(std::string_view text) {
  std::size_t end = letter_length(text);
  while (end != 0 && end < text.size()) {
    const std::size_t more =
        is_digit(text[end]) || text[end] == '\'' ? 1 : letter_length(text.substr(end));
    if (more == 0) break;
    end += more;
  }
  return end;
}

inline constexpr std::size_t max_name_length = 200;
inline constexpr std::array<std::string_view, 10> term_keywords{
    "case", "of", "rec", "bot", "Nil", "Left", "Right", "Pair", "Amb", "_"};
inline constexpr std::array<std::string_view, 3> type_keywords{"fix", "A", "_"};

inline bool is_name(std::string_view text, std::span<const std::string_view> keywords) {
  return !text.empty() && word_length(text) == text.size() &&
         std::find(keywords.begin(), keywords.end(), text) == keywords.end();
}

inline void require_name(const std::string& text, std::span<const std::string_view> keywords) {
  if (text.size() > max_name_length) {
    throw limit_error("a name is longer than the limit of " + std::to_string(max_name_length) +
                      " bytes");
  }
  if (!is_name(text, keywords)) {
    throw syntax_error("'" + text +
                       "' cannot be a name: use a letter followed by letters, digits, _ or ', "
                       "and no keyword");
  }
}

/// `base` if it is not taken, else its stem with the least number that is not.
template <std::predicate<const std::string&> Taken>
std::string fresh_name(const std::string& base, const Taken& taken) {
  if (!taken(base)) return base;
  std::string stem = base.substr(0, base.find_last_not_of("0123456789") + 1);
  if (stem.size() > max_name_length / 2) stem = "v";
  for (std::size_t n = 1;; ++n) {
    std::string candidate = stem + std::to_string(n);
    if (!taken(candidate)) return candidate;
  }
}

/// An immutable sorted set. A node whose free variables are those of an operand shares its set.
class name_set {
 public:
  name_set() = default;
  explicit name_set(const std::string& name) : name_set(std::vector{name}) {}

  std::span<const std::string> names() const {
    return names_ ? std::span<const std::string>(*names_) : std::span<const std::string>();
  }

  bool contains(std::string_view name) const {
    return names_ && std::binary_search(names_->begin(), names_->end(), name);
  }

  name_set without(const std::string& name) const {
    if (!contains(name)) return *this;
    std::vector<std::string> rest = *names_;
    std::erase(rest, name);
    return name_set(std::move(rest));
  }

  name_set with(const name_set& other) const {
    const auto a = names();
    const auto b = other.names();
    if (std::includes(a.begin(), a.end(), b.begin(), b.end())) return *this;
    if (std::includes(b.begin(), b.end(), a.begin(), a.end())) return other;
    std::vector<std::string> both;
    std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
    return name_set(std::move(both));
  }

 private:
  explicit name_set(std::vector<std::string> sorted) {
    if (!sorted.empty()) names_ = std::make_shared<std::vector<std::string>>(std::move(sorted));
  }

  std::shared_ptr<const std::vector<std::string>> names_;
};

/// The binders passed on the way into two trees that are being compared up to renaming.
class binder_pairs {
 public:
  void push(std::string_view a, std::string_view b) { pairs_.emplace_back(a, b); }
  void pop(std::size_t count) { pairs_.resize(pairs_.size() - count); }

  bool same_variable(std::string_view a, std::string_view b) const {
    for (auto pair = pairs_.rbegin(); pair != pairs_.rend(); ++pair) {
      if (pair->first == a || pair->second == b) return pair->first == a && pair->second == b;
    }
    return a == b;
  }

 private:
  std::vector<std::pair<std::string_view, std::string_view>> pairs_;
};

inline void require_within(std::string_view what, std::size_t depth, std::size_t max_depth,
                           std::size_t size, std::size_t max_size) {
  if (depth > max_depth) {
    throw limit_error(std::string(what) + " is nested deeper than the limit of " +
                      std::to_string(max_depth));
  }
  if (size > max_size) {
    throw limit_error(std::string(what) + " has more nodes than the limit of " +
                      std::to_string(max_size));
  }
}

}  // namespace angelic::program::detail
