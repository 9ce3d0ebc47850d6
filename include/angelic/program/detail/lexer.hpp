// From the bytes of a file to tokens.
#pragma once

#include <algorithm>
#include <angelic/program/detail/names.hpp>
#include <angelic/program/errors.hpp>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

namespace angelic::program::detail {

inline void append_utf8(std::string& out, std::uint32_t code) {
  const unsigned trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<std::uint32_t, 4> lead{0x00, 0xC0, 0xE0, 0xF0};
  out += static_cast<char>(lead[trailing] | (code >> (6 * trailing)));
  for (unsigned i = trailing; i-- != 0;)
    out += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
}

/// No token lies outside the basic plane, so a surrogate only has to stay a non-token.
inline std::string from_wide(std::string_view bytes, std::size_t width, bool big_endian) {
  if (bytes.size() % width != 0) {
    throw syntax_error("the text is in UTF-" + std::to_string(8 * width) +
                       " but ends in the middle of a character");
  }
  std::string out;
  for (std::size_t at = 0; at < bytes.size(); at += width) {
    std::uint32_t code = 0;
    for (std::size_t i = 0; i < width; ++i) {
      code = code << 8U | static_cast<unsigned char>(bytes[at + (big_endian ? i : width - 1 - i)]);
    }
    append_utf8(out, code > 0xFFFF || (code >= 0xD800 && code <= 0xDFFF) ? 0xFFFD : code);
  }
  return out;
}

/// UTF-16 and UTF-32 are known by their byte-order mark. UTF-16 is also known without one, by a
/// zero byte among the first few characters. All else is taken for UTF-8.
inline std::string to_utf8(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return from_wide(bytes, 4, false);
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return from_wide(bytes, 4, true);
  if (bytes.starts_with("\xFF\xFE")) return from_wide(bytes, 2, false);
  if (bytes.starts_with("\xFE\xFF")) return from_wide(bytes, 2, true);
  const std::size_t zero = bytes.substr(0, 8).find('\0');
  if (zero != std::string_view::npos) return from_wide(bytes, 2, zero % 2 == 0);
  return std::string(bytes);
}

struct token {
  enum kind_type : std::uint8_t { word, number, symbol, unknown, end };

  kind_type kind = end;
  /// A symbol is given in its ASCII spelling.
  std::string_view text;
  position where;
};

/// Tokens point into the lexer's own copy of the text.
class lexer {
 public:
  explicit lexer(std::string_view bytes) : text_(to_utf8(bytes)), rest_(text_) {}
  lexer(const lexer&) = delete;
  lexer& operator=(const lexer&) = delete;

  token next() {
    skip_blanks();
    const position where = where_;
    if (rest_.empty()) return {token::end, {}, where};
    if (const std::size_t length = word_length(rest_)) return {token::word, take(length), where};
    if (is_digit(rest_[0])) {
      const std::size_t digits = std::min(rest_.find_first_not_of("0123456789"), rest_.size());
      const std::size_t letters = word_length(rest_.substr(digits));
      return {letters == 0 ? token::number : token::unknown, take(digits + letters), where};
    }
    for (const auto& [spelling, meaning] : spellings) {
      if (!rest_.starts_with(spelling)) continue;
      take(spelling.size());
      return {meaning == "bot" ? token::word : token::symbol, meaning, where};
    }
    if (std::string_view("\\.,;:=(){}+*").find(rest_[0]) != std::string_view::npos) {
      return {token::symbol, take(1), where};
    }
    std::size_t length = 1;
    while (length < 4 && length < rest_.size() && is_continuation(rest_[length])) ++length;
    return {token::unknown, take(length), where};
  }

  static bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

 private:
  // The escapes are λ, ⊥, ↓, →, ⇒ and ×.
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 8> spellings{
      {{"->", "->"},
       {"$!", "$!"},
       {"\xCE\xBB", "\\"},
       {"\xE2\x8A\xA5", "bot"},
       {"\xE2\x86\x93", "$!"},
       {"\xE2\x86\x92", "->"},
       {"\xE2\x87\x92", "->"},
       {"\xC3\x97", "*"}}};
  static constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  // After the ASCII ones: the DOS end mark, two no-break spaces, and the zero-width space.
  static constexpr std::array<std::string_view, 8> blanks{
      " ", "\t", "\f", "\v", "\x1A", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B"};

  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    for (const char c : taken) where_.column += is_continuation(c) ? 0 : 1;
    return taken;
  }

  void skip_blanks() {
    while (!rest_.empty()) {
      const std::size_t before = rest_.size();
      if (rest_[0] == '\n' || rest_[0] == '\r') {
        take(rest_.starts_with("\r\n") ? 2 : 1);
        where_ = {where_.line + 1, 1};
      }
      if (rest_.starts_with("--")) take(rest_.find_first_of("\r\n"));
      if (rest_.starts_with(byte_order_mark)) rest_.remove_prefix(byte_order_mark.size());
      for (const std::string_view blank : blanks) {
        if (rest_.starts_with(blank)) take(blank.size());
      }
      if (rest_.size() == before) return;
    }
  }

  std::string text_;
  std::string_view rest_;
  position where_{1, 1};
};

/// A token as a message names it. What cannot be shown safely is given in hexadecimal.
inline std::string describe(const token& found) {
  if (found.kind == token::end) return "the end of the text";
  constexpr std::string_view hex = "0123456789ABCDEF";
  const auto lead = static_cast<unsigned char>(found.text[0]);
  if (found.kind != token::unknown || is_digit(found.text[0])) {
    return found.text.size() > max_name_length ? "a very long word" : enclosed('\'', found.text);
  }
  if (lead > ' ' && lead < 0x7F) return std::string{'\'', found.text[0], '\''};
  const std::size_t length = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead >= 0x80 && (lead < 0xC2 || lead > 0xF4 || found.text.size() < length)) {
    return std::string("the byte 0x") + hex[lead >> 4U] + hex[lead & 0xFU] +
           ", which is not UTF-8: save the file as UTF-8";
  }
  std::uint32_t code = length == 1 ? lead : lead & (0x7FU >> length);
  for (const char c : found.text.substr(1, length - 1)) {
    code = code << 6U | (static_cast<unsigned char>(c) & 0x3FU);
  }
  std::string digits;
  for (; code != 0 || digits.size() < 4; code >>= 4U) digits.insert(0, 1, hex[code & 0xFU]);
  return "the character U+" + digits;
}

}  // namespace angelic::program::detail
