#pragma once

// Splits the text of a formula or of a proof file into tokens, one at a time.

#include <angelic/logic/error.hpp>
#include <angelic/program/detail/names.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

namespace angelic::logic::detail {

struct token {
  enum class type { name, numeral, symbol, quoted, end };

  type kind = type::end;
  std::string text;           // Normalised: a symbol as it is printed, S₂ as S2, D′ as D'.
  std::string_view spelling;  // As written.
  std::size_t offset = 0;
};

class lexer {
 public:
  /// A file also has comments, quoted text, and more symbols and blanks.
  explicit lexer(std::string_view text, bool is_file = false) : text_(text), is_file_(is_file) {
    if (text_.starts_with("\xEF\xBB\xBF")) text_.remove_prefix(3);
    advance();
  }

  bool is_file() const { return is_file_; }
  const token& peek() const { return next_; }
  bool at(std::string_view symbol) const {
    return next_.kind == token::type::symbol && next_.text == symbol;
  }
  /// Whether the last token was spelled so.
  bool follows(std::string_view symbol) const { return last_ == symbol; }

  /// The words of a proof are keywords only where one is expected.
  bool at_word(std::string_view word) const {
    return next_.kind == token::type::name && next_.text == word;
  }
  bool accept_word(std::string_view word) {
    if (!at_word(word)) return false;
    advance();
    return true;
  }
  void expect_word(std::string_view word) {
    if (!accept_word(word)) expected("'" + std::string(word) + "'");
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
                           (next_.kind == token::type::end ? "the end of the text"
                                                           : "'" + excerpt(next_.spelling) + "'"));
  }
  [[noreturn]] void fail(std::size_t offset, const std::string& message) const {
    std::size_t line = 1;
    std::size_t column = 1;
    for (std::size_t i = 0; i < offset; ++i) {
      if (text_[i] == '\n' || (text_[i] == '\r' && !text_.substr(i).starts_with("\r\n"))) {
        ++line;
        column = 1;
      } else if (!continues_character(text_[i])) {
        ++column;
      }
    }
    throw text_error(line, column, message);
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
  // The blanks are those of an .amb file.
  static constexpr spelling file_symbols[] = {
      {";", ";"},   {"{", "{"},           {"}", "}"},           {"[", "["},
      {"]", "]"},   {"?", "?"},           {"\f", ""},           {"\v", ""},
      {"\x1A", ""}, {"\xE2\x80\xAF", ""}, {"\xE2\x80\x8B", ""}, {"\xEF\xBB\xBF", ""}};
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

  const spelling* next_symbol() const {
    const spelling* found = next_of(symbols);
    return found == nullptr && is_file_ ? next_of(file_symbols) : found;
  }

  /// The first few characters, whole.
  static std::string excerpt(std::string_view text) {
    std::size_t end = std::min<std::size_t>(text.size(), 40);
    while (end < text.size() && continues_character(text[end])) ++end;
    return std::string(text.substr(0, end));
  }

  /// The length of the next character if it may be part of a name, and otherwise 0.
  std::size_t name_character() const {
    if (offset_ == text_.size()) return 0;
    const char c = text_[offset_];
    if (is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z')) return 1;
    if (c == '_' || c == '\'') return 1;
    if (is_file_) {
      // Other characters are kept for what a later version may want to mean by them.
      const spelling* decoration = next_of(decorations);
      if (decoration != nullptr) return decoration->first.size();
      return next_symbol() != nullptr ? 0 : program::detail::letter_length(text_.substr(offset_));
    }
    return other_character();
  }

  /// The length of the next character if it is whole, and neither ASCII nor a symbol.
  std::size_t other_character() const {
    const auto lead = static_cast<unsigned char>(text_[offset_]);
    if (lead < 0xC2 || lead > 0xF4 || next_symbol() != nullptr) return 0;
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
    if (next_.text.empty() && is_file_ && static_cast<unsigned char>(text_[offset_]) >= 0x80 &&
        other_character() == 0) {
      fail(offset_, "this byte is not UTF-8: save the file as UTF-8");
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

  void read_quoted() {
    const std::size_t end = text_.find_first_of("\"\r\n", ++offset_);
    if (end == std::string_view::npos || text_[end] != '"')
      fail(next_.offset, "this quote is not closed");
    next_.kind = token::type::quoted;
    next_.text = text_.substr(offset_, end - offset_);
    offset_ = end + 1;
  }

  void advance() {
    last_ = next_.spelling;
    const spelling* symbol = next_symbol();
    for (; symbol != nullptr; symbol = next_symbol()) {
      const bool is_comment = is_file_ && text_.substr(offset_).starts_with("--");
      if (!is_comment && !symbol->second.empty()) break;
      if (is_comment && !last_.empty() && offset_ == next_.offset + last_.size() &&
          last_.find_first_of(";{}") != 0) {
        fail(offset_, "put a blank before a comment, or write a double negative as -(-x)");
      }
      offset_ = is_comment ? std::min(text_.find_first_of("\r\n", offset_), text_.size())
                           : offset_ + symbol->first.size();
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
      if (is_file_ && offset_ + 1 < text_.size() && text_[offset_] == '.' &&
          is_digit(text_[offset_ + 1])) {
        fail(next_.offset, "write a decimal as a fraction, such as 1/2");
      }
    } else if (is_file_ && text_[offset_] == '"') {
      read_quoted();
    } else {
      read_name();
    }
    next_.spelling = text_.substr(next_.offset, offset_ - next_.offset);
  }

  std::string_view text_;
  bool is_file_;
  std::size_t offset_ = 0;
  token next_;
  std::string_view last_;
};

}  // namespace angelic::logic::detail
