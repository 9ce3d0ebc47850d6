// Turning the names of a program into C++ identifiers.
#pragma once

#include <angelic/program/detail/names.hpp>
#include <angelic/program/errors.hpp>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <string_view>

namespace angelic::program::detail {

/// Keywords, the lower-case macros of common platforms, and what emitted code itself uses.
inline bool is_reserved_in_cpp(std::string_view name) {
  constexpr std::string_view words =
      " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char16_t"
      " char32_t char8_t class co_await co_return co_yield compl concept const const_cast consteval"
      " constexpr constinit continue contract_assert decltype default delete do double dynamic_cast"
      " else enum explicit export extern false float for friend goto if import inline int long"
      " module mutable namespace new noexcept not not_eq nullptr operator or or_eq private"
      " protected public register reinterpret_cast requires return short signed sizeof static"
      " static_assert static_cast struct switch template this thread_local throw true try typedef"
      " typeid typename typeof union unsigned using virtual void volatile wchar_t while xor xor_eq"
      " alloca assert errno i386 isset linux major math_errhandling minor offsetof sched_priority"
      " setjmp stderr stdin stdout unix va_arg va_copy va_end va_start"
      " angelic any std type ";
  return words.find(enclosed(' ', name)) != std::string_view::npos;
}

inline bool is_ascii_alphanumeric(char c) {
  return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

inline void require_namespace_name(std::string_view name) {
  for (std::string_view rest = name;;) {
    const std::string_view part = rest.substr(0, rest.find("::"));
    bool valid = !part.empty() && !is_digit(part[0]) && !is_reserved_in_cpp(part);
    for (const char c : part) valid = valid && (is_ascii_alphanumeric(c) || c == '_');
    if (!valid) {
      throw syntax_error(enclosed('\'', name) +
                         " cannot name the namespace: use C++ identifiers that are not reserved, "
                         "joined by ::");
    }
    if (part.size() == rest.size()) return;
    rest.remove_prefix(part.size() + 2);
  }
}

/// Gives distinct names distinct identifiers, and changes a name only where C++ needs it.
class cpp_names {
 public:
  const std::string& of(const std::string& name) {
    std::string& identifier = chosen_[name];
    if (identifier.empty()) identifier = fresh(spelling(name));
    return identifier;
  }

  /// An identifier that no name will get.
  std::string fresh(const std::string& base) {
    std::string identifier = base;
    for (std::size_t& n = numbered_[base]; !taken_.insert(identifier).second;) {
      identifier = base + std::to_string(++n);
      if (is_reserved_in_cpp(identifier)) identifier += '_';
    }
    return identifier;
  }

  static std::string spelling(const std::string& name) {
    constexpr std::string_view hex = "0123456789abcdef";
    std::string out;
    for (const char c : name) {
      const auto byte = static_cast<unsigned char>(c);
      if (is_ascii_alphanumeric(c)) {
        out += c;
      } else if (byte >= 0x80) {
        out += {hex[byte >> 4U], hex[byte & 0xFU]};
      } else {
        if (out.empty()) out += 'v';
        if (out.back() != '_') out += '_';
        if (c == '\'') out += "prime";
      }
    }
    // Whatever begins with a capital might be a macro.
    const bool capital = out[0] >= 'A' && out[0] <= 'Z';
    return (capital && out.back() != '_') || is_reserved_in_cpp(out) ? out + '_' : out;
  }

 private:
  std::map<std::string, std::string> chosen_;
  std::map<std::string, std::size_t> numbered_;
  std::set<std::string> taken_;
};

}  // namespace angelic::program::detail
