#pragma once

// Splits the text of a formula into tokens, one at a time.

#include <angelic/logic/error.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

namespace angelic::logic::detail {

struct token {
  enum class type { name, numeral, symbol, end };

  type kind = type::end;
  std::string text;           // Normalised: a symbol as it is printed, S₂ as S2, D′ as D'.
  std::string_view spelling;  // As written.
  std::size_t offset = 0;
};

class lexer {
 public:
  explicit lexer(std::string_view text) : text_(text) {
    if (text_.starts_with("\xEF\xBB\xBF")) text_.remove_prefix(3);
    advance();
  }

  const token& peek() const { return next_; }
  bool at(std::string_view symbol) const {
    return next_.kind == token::type::symbol && next_.text == symbol;
  }
  token take() {
    token taken = next_;
    advance();
    return taken;
  }
  bool accept(std::string_view symbol) {
    if (!at(symbol)) return false;
    advance();
    return true;
  }
  void expect(std::string_view symbol) {
    if (!accept(symbol)) expected("'" + std::string(symbol) + "'");
  }
  token expect_name() {
    if (next_.kind != token::type::name) expected("a name");
    return take();
  }
  void expect_end() const {
    if (next_.kind != token::type::end) expected("the end of the text");
  }

  [[noreturn]] void expected(const std::string& what) const {
    fail(next_.offset, "expected " + what + " but found " +
                           (next_.kind == token::type::end
                                ? "the end of the text"
                                : "'" + std::string(next_.spelling.substr(0, 40)) + "'"));
  }
  [[noreturn]] void fail(std::size_t offset, const std::string& message) const {
    std::size_t line = 1;
    std::size_t column = 1;
    for (const char c : text_.substr(0, offset)) {
      if (c == '\n') {
        ++line;
        column = 1;
      } else if (!continues_character(c)) {
        ++column;
      }
    }
    throw syntax_error("line " + std::to_string(line) + ", column " + std::to_string(column) +
                       ": " + message);
  }

 private:
  using spelling = std::pair<std::string_view, std::string_view>;

  // Longer spellings come before their prefixes. An empty meaning is white space.
  static constexpr spelling symbols[] = {
      {" ", ""},    {"\t", ""},  {"\r", ""},  {"\n", ""},  {"\xC2\xA0", ""}, {"<->", "↔"},
      {":=", ":="}, {"->", "→"}, {"<=", "≤"}, {">=", "≥"}, {"!=", "≠"},      {"\\", "λ"},
      {"−", "-"},   {"↔", "↔"},  {"→", "→"},  {"≤", "≤"},  {"≥", "≥"},       {"≠", "≠"},
      {"λ", "λ"},   {"μ", "μ"},  {"ν", "ν"},  {"∀", "∀"},  {"∃", "∃"},       {"∧", "∧"},
      {"∨", "∨"},   {"¬", "¬"},  {"↾", "↾"},  {"⇊", "⇊"},  {"⊆", "⊆"},       {"∈", "∈"},
      {"(", "("},   {")", ")"},  {",", ","},  {".", "."},  {":", ":"},       {"|", "|"},
      {"=", "="},   {"<", "<"},  {">", ">"},  {"+", "+"},  {"-", "-"},       {"*", "*"},
      {"/", "/"}};
  static constexpr spelling keywords[] = {{"forall", "∀"}, {"exists", "∃"}, {"in", "∈"},
                                          {"and", "∧"},    {"or", "∨"},     {"not", "¬"},
                                          {"when", "↾"},   {"mu", "μ"},     {"nu", "ν"},
                                          {"conc", "⇊"},   {"subset", "⊆"}, {"False", "False"}};
  static constexpr spelling decorations[] = {{"₀", "0"}, {"₁", "1"}, {"₂", "2"}, {"₃", "3"},
                                             {"₄", "4"}, {"₅", "5"}, {"₆", "6"}, {"₇", "7"},
                                             {"₈", "8"}, {"₉", "9"}, {"′", "'"}, {"’", "'"}};

  static bool continues_character(char c) { return (static_cast<unsigned char>(c) >> 6) == 2; }
  static bool is_digit(char c) { return c >= '0' && c <= '9'; }

  template <std::size_t N>
  const spelling* next_of(const spelling (&table)[N]) const {
    for (const spelling& s : table) {
      if (text_.substr(offset_).starts_with(s.first)) return &s;
    }
    return nullptr;
  }

  /// The length of the next character if it may be part of a name, and otherwise 0.
  std::size_t name_character() const {
    if (offset_ == text_.size()) return 0;
    const char c = text_[offset_];
    if (is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z')) return 1;
    if (c == '_' || c == '\'') return 1;
    const auto lead = static_cast<unsigned char>(c);
    if (lead < 0xC2 || lead > 0xF4 || next_of(symbols) != nullptr) return 0;
    const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    const std::string_view rest = text_.substr(offset_ + 1, length - 1);
    const bool whole =
        rest.size() == length - 1 && std::all_of(rest.begin(), rest.end(), continues_character);
    return whole ? length : 0;
  }

  void read_name() {
    next_.kind = token::type::name;
    while (const std::size_t length = name_character()) {
      const spelling* decoration = next_of(decorations);
      next_.text += decoration != nullptr ? decoration->second : text_.substr(offset_, length);
      offset_ += length;
    }
    if (next_.text.empty()) fail(offset_, "this character has no meaning in a formula");
    if (is_digit(next_.text[0]) || next_.text[0] == '\'') {
      fail(next_.offset, "a name cannot begin with a subscript or a prime");
    }
    for (const auto& [word, symbol] : keywords) {
      if (next_.text != word) continue;
      next_.kind = token::type::symbol;
      next_.text = symbol;
      return;
    }
  }

  void advance() {
    const spelling* symbol = next_of(symbols);
    for (; symbol != nullptr && symbol->second.empty(); symbol = next_of(symbols)) {
      offset_ += symbol->first.size();
    }
    next_ = {token::type::end, {}, {}, offset_};
    if (offset_ == text_.size()) return;
    if (symbol != nullptr) {
      next_.kind = token::type::symbol;
      next_.text = symbol->second;
      offset_ += symbol->first.size();
    } else if (is_digit(text_[offset_])) {
      next_.kind = token::type::numeral;
      while (offset_ < text_.size() && is_digit(text_[offset_])) next_.text += text_[offset_++];
    } else {
      read_name();
    }
    next_.spelling = text_.substr(next_.offset, offset_ - next_.offset);
  }

  std::string_view text_;
  std::size_t offset_ = 0;
  token next_;
};

}  // namespace angelic::logic::detail
