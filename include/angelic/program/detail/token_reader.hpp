// What the parsers of types and of terms both do with tokens.
#pragma once

#include <angelic/program/detail/lexer.hpp>
#include <angelic/program/term.hpp>

#include <cstddef>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace angelic::program::detail {

class token_reader {
 protected:
  explicit token_reader(std::string_view bytes) : lexer_(bytes), next_(lexer_.next()) {}

  class nesting {
   public:
    explicit nesting(token_reader& owner) : depth_(owner.depth_) {
      require_within("the text", ++depth_, term::max_depth, 0, 0);
    }
    nesting(const nesting&) = delete;
    nesting& operator=(const nesting&) = delete;
    ~nesting() { --depth_; }

   private:
    std::size_t& depth_;
  };

  bool at(std::string_view text) const { return next_.text == text; }

  token advance() {
    ++tokens_;
    const token taken = std::exchange(next_, ahead(1));
    later_.pop_front();
    return taken;
  }

  /// The token so many places after the next.
  token ahead(std::size_t n) {
    while (later_.size() < n) later_.push_back(lexer_.next());
    return later_[n - 1];
  }

  bool accept(std::string_view text) {
    if (!at(text)) return false;
    advance();
    return true;
  }

  void expect(std::string_view text) {
    if (!accept(text)) expected(enclosed('\'', text));
  }

  [[noreturn]] void expected(std::string_view what) const {
    throw syntax_error("expected " + std::string(what) + ", found " + describe(next_), next_.where);
  }

  std::string read_name(std::string_view what, std::span<const std::string_view> keywords) {
    if (next_.kind != token::word || !is_name(next_.text, keywords)) expected(what);
    require_name(std::string(next_.text), keywords);
    return std::string(advance().text);
  }

  lexer lexer_;
  token next_;
  std::size_t tokens_ = 0;  // that have been taken

 private:
  std::deque<token> later_;
  std::size_t depth_ = 0;
};

}  // namespace angelic::program::detail
