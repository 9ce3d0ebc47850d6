// Terms and types as text that the parser reads back.
#pragma once

#include <angelic/detail/prologue.hpp>

#include <algorithm>
#include <angelic/program/term.hpp>
#include <angelic/program/type.hpp>
#include <cstddef>
#include <limits>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>

namespace angelic::program {

namespace detail {

inline std::string_view constructor_name(term_kind kind) {
  switch (kind) {
    case term_kind::nil: return "Nil";
    case term_kind::left: return "Left";
    case term_kind::right: return "Right";
    case term_kind::pair:
    case term_kind::case_pair: return "Pair";
    default: return "Amb";
  }
}

/// Writes a term, and breaks the `case`s that would pass column `width`. It stops soon after
/// `limit` bytes, which bounds the cost of trying whether a term fits.
class term_printer {
 public:
  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

  static std::string print(const term& m, std::size_t width, std::size_t limit = unlimited) {
    term_printer printer(width, limit);
    printer.write(m, loose, 0);
    return std::move(printer.out_);
  }

  /// `m` after `start`. With sugar it writes `let`, and leaves out what the parser can supply.
  static std::string print_after(std::string start, const term& m, std::size_t width,
                                 bool has_sugar) {
    term_printer printer(width, unlimited, has_sugar);
    printer.out_ = std::move(start);
    printer.write(m, loose, 0);
    return std::move(printer.out_);
  }

 private:
  enum level { loose, application, atom };

  term_printer(std::size_t width, std::size_t limit, bool has_sugar = false)
      : width_(width), limit_(limit), has_sugar_(has_sugar) {}

  bool is_let(const term& m) const {
    return has_sugar_ && m.kind() == term_kind::apply && m.operand(0).kind() == term_kind::lambda;
  }

  level level_of(const term& m) const {
    if (m.kind() == term_kind::apply) return is_let(m) ? loose : application;
    const bool closed_off =
        is_constructor(m) || m.kind() == term_kind::variable || m.kind() == term_kind::bottom;
    return closed_off ? atom : loose;
  }

  void write(const term& m, level needed, std::size_t indent) {
    if (out_.size() > limit_) return;
    const bool brackets = level_of(m) < needed;
    if (brackets) out_ += '(';
    switch (m.kind()) {
      case term_kind::variable: out_ += m.name(); break;
      case term_kind::bottom: out_ += "bot"; break;
      case term_kind::lambda:
        out_.append("\\").append(m.binders(0)[0]).append(". ");
        write(m.operand(0), loose, indent);
        break;
      case term_kind::apply:
      case term_kind::apply_strict:
        if (is_let(m)) {
          write_let(m, indent);
          break;
        }
        write(m.operand(0), application, indent);
        out_ += m.kind() == term_kind::apply ? " " : " $! ";
        write(m.operand(1), m.kind() == term_kind::apply ? atom : loose, indent);
        break;
      case term_kind::rec:
        out_ += "rec ";
        write(m.operand(0), m.operand(0).kind() == term_kind::lambda ? loose : atom, indent);
        break;
      case term_kind::case_sum:
      case term_kind::case_pair:
      case term_kind::case_amb: write_case(m, indent); break;
      default:
        out_ += constructor_name(m.kind());
        // Where an operand or $! may follow, a bare Left would take it for its own.
        if (has_sugar_ && needed == loose && m.size() == 2 && m.operand(0).kind() == term_kind::nil)
          break;
        for (std::size_t i = 0; i < m.operands().size(); ++i) {
          out_ += i == 0 ? "(" : ", ";
          write(m.operand(i), loose, indent);
        }
        if (!m.operands().empty()) out_ += ')';
    }
    if (brackets) out_ += ')';
  }

  void write_let(const term& m, std::size_t indent) {
    const bool broken = !fits(m);
    out_.append("let ").append(m.operand(0).binders(0)[0]).append(" = ");
    write(m.operand(1), loose, indent);
    out_ += " in";
    separate(broken, broken && indent < width_ / 2 ? std::max<std::size_t>(indent, 2) : indent);
    write(m.operand(0).operand(0), loose, indent);
  }

  void write_case(const term& m, std::size_t indent) {
    const bool broken = !fits(m);
    const std::size_t inner = broken && indent < width_ / 2 ? indent + 2 : indent;
    out_ += "case ";
    write(m.operand(0), loose, inner);
    out_ += " of {";
    for (std::size_t i = 1; i < m.operands().size(); ++i) {
      if (i == 2) out_ += ';';
      separate(broken, inner);
      const term_kind side = i == 1 ? term_kind::left : term_kind::right;
      out_ += constructor_name(m.kind() == term_kind::case_sum ? side : m.kind());
      const bool is_bare = has_sugar_ && m.kind() == term_kind::case_sum && m.binders(i)[0] == "_";
      if (!is_bare) out_.append("(").append(m.binders(i)[0]);
      if (m.binders(i).size() == 2) out_.append(", ").append(m.binders(i)[1]);
      out_ += is_bare ? " -> " : ") -> ";
      write(m.operand(i), loose, inner);
    }
    separate(broken, indent);
    out_ += '}';
  }

  bool fits(const term& m) const {
    if (width_ == unlimited) return true;
    const std::size_t column = out_.size() - line_start_;
    term_printer line(unlimited, width_, has_sugar_);
    line.write(m, loose, 0);
    return column + line.out_.size() <= width_;
  }

  void separate(bool broken, std::size_t indent) {
    out_ += broken ? '\n' : ' ';
    if (!broken) return;
    line_start_ = out_.size();
    out_.append(indent, ' ');
  }

  std::string out_;
  std::size_t line_start_ = 0;
  std::size_t width_;
  std::size_t limit_;
  bool has_sugar_;
};

/// From loose to tight: `fix` and `->`, `+`, `*`, atoms. The operators group to the right.
inline void write_type(std::string& out, const type& t, int needed, bool has_numerals = false) {
  const auto is_two = [](const type& s) { return s.size() == 3 && s == type::sum({}, {}); };
  if (has_numerals && t.size() <= 5 && (is_two(t) || t == type::sum(type::sum({}, {}), {}))) {
    out += is_two(t) ? '2' : '3';
    return;
  }
  const auto infix = [&](std::string_view sign, int level) {
    if (level < needed) out += '(';
    write_type(out, t.operand(0), level + 1, has_numerals);
    out += sign;
    write_type(out, t.operand(1), level, has_numerals);
    if (level < needed) out += ')';
  };
  switch (t.kind()) {
    case type_kind::variable: out += t.name(); break;
    case type_kind::unit: out += '1'; break;
    case type_kind::function: infix(" -> ", 0); break;
    case type_kind::sum: infix(" + ", 1); break;
    case type_kind::product: infix(" * ", 2); break;
    case type_kind::choice:
      out += "A(";
      write_type(out, t.operand(0), 0, has_numerals);
      out += ')';
      break;
    case type_kind::fix:
      out.append(needed > 0 ? "(fix " : "fix ").append(t.name()).append(". ");
      write_type(out, t.operand(0), 0, has_numerals);
      if (needed > 0) out += ')';
      break;
  }
}

}  // namespace detail

/// `m` on one line, in ASCII but for its names, with constructors written out in full.
ANGELIC_DECL std::string to_string(const term& m);

/// `m` with one clause a line in each `case` that would pass column `width`.
ANGELIC_DECL std::string to_string(const term& m, std::size_t width);

ANGELIC_DECL std::string to_string(const type& t);

ANGELIC_DECL std::ostream& operator<<(std::ostream& out, const term& m);
ANGELIC_DECL std::ostream& operator<<(std::ostream& out, const type& t);

}  // namespace angelic::program

#ifdef ANGELIC_DEFINE_PROGRAM
#include <angelic/program/detail/print.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
