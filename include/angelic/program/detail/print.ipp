#pragma once

#include <angelic/program/print.hpp>

namespace angelic::program {

ANGELIC_DECL std::string to_string(const term& m) {
  return detail::term_printer::print(m, detail::term_printer::unlimited);
}

ANGELIC_DECL std::string to_string(const term& m, std::size_t width) {
  return detail::term_printer::print(m, width);
}

ANGELIC_DECL std::string to_string(const type& t) {
  std::string out;
  detail::write_type(out, t, 0);
  return out;
}

ANGELIC_DECL std::ostream& operator<<(std::ostream& out, const term& m) {
  return out << to_string(m);
}

ANGELIC_DECL std::ostream& operator<<(std::ostream& out, const type& t) {
  return out << to_string(t);
}

}  // namespace angelic::program
