// The seven experiments of Berger and Tsuiki's "Extracting total Amb programs from proofs".

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>

#include <iomanip>
#include <iostream>
#include <stdexcept>
#include <vector>

#include "support/command_line.hpp"

namespace {

using namespace angelic;

constexpr const char* help = R"(usage: experiments

Runs the paper's seven conversions, cut at depth 50 as it cuts them. Which digits come out depends
on timing; each line is checked against the number that it should denote.
)";

/// The paper's truncation: every constructor is a level, Amb too, and the cut is Nil.
lazy<D> truncate(int depth, lazy<D> d) {
  if (depth == 0) return nil();
  return then(std::move(d), [depth](const head<D>& h) -> lazy<D> {
    const auto cut = [depth](lazy<D> part) { return truncate(depth - 1, std::move(part)); };
    switch (h.kind()) {
      case constructor::left: return left(cut(h.left()));
      case constructor::right: return right(cut(h.right()));
      case constructor::pair: return pair(cut(h.first()), cut(h.second()));
      case constructor::amb: return amb(cut(h.first()), cut(h.second()));
      default: return h;
    }
  });
}

/// The digits of a truncated stream, but for its last, which the cut has destroyed.
std::vector<int> whole_digits(data<D> cells) {
  std::vector<int> digits;
  for (; cells.second().kind() == constructor::pair; cells = cells.second()) {
    const data<D> digit = cells.first();
    digits.push_back(digit.is_right() ? 0 : digit.left().is_left() ? -1 : 1);
  }
  return digits;
}

void experiment(const char* code, const char* number) {
  const auto cells = truncate(50, paper::gtos(parse_gray_code(code)));
  const std::vector<int> digits = whole_digits(ed(cells).get());
  std::cout << std::left << std::setw(18) << code << std::setw(4) << number << std::right;
  for (const int d : digits) std::cout << std::setw(3) << d;
  std::cout << " bot\n";
  if (!signed_interval(digits).contains(parse_number(number))) {
    throw std::runtime_error("those digits are wrong");
  }
}

}  // namespace

int main(int argc, char** argv) {
  return example::run(argc, argv, {"experiments", help}, [](const example::command_line& args) {
    args.allow_operands(0);
    experiment("1,1,(-1)", "0");
    experiment("-1,1,(-1)", "0");
    experiment("_,1,(-1)", "0");
    experiment("1@200000,1,(-1)", "0");
    experiment("1@1000000,1,(-1)", "0");
    experiment("(1)", "1/3");
    experiment("1@200000,(1)", "1/3");
  });
}
