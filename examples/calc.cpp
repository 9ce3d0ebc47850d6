// A calculator whose every digit is right.

#include <angelic/real/arb.hpp>

#include <iostream>
#include <stdexcept>
#include <string>

#include "support/calculator.hpp"
#include "support/command_line.hpp"

namespace {

constexpr const char* help = R"(usage: calc [--places N | --significant N] [--timeout S] EXPR

Prints the value of EXPR, less than one unit in the last place from the truth.

  EXPR             + - * / ^, brackets, numbers such as 0.1 and 1e-20, pi, e, and the functions
                     sqrt cbrt exp log ln log2 log10 gamma zeta erf
                     sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh
                     abs sign floor ceil round min(x,y) max(x,y) hypot(x,y) atan2(y,x)
                   log and ln are both natural; angles are in radians
  --places N       how many places to print after the point (30)
  --significant N  print so many significant digits, with an exponent; a zero such as
                   sin(pi), which cannot be proved, has none
  --timeout S      give up after S seconds (60)

Example: calc --places 40 'exp(pi*sqrt(163))'

Exit status: 0; 1 if there is no answer; 2 for input that cannot be accepted.
)";

void calculate(const example::command_line& args) {
  args.allow_operands(1);
  if (args.operands.empty()) throw example::usage_error("give an EXPR (try --help)");
  const auto places = args.count("--places", 30, 0, 1'000'000);
  const auto digits = args.count("--significant", 0, 1, 1'000'000);
  if (digits > 0 && args.has("--places"))
    throw example::usage_error("give --places or --significant, not both");
  const angelic::options limits{.deadline = args.deadline(60)};
  const angelic::arb_real x = example::read_real(args.operands[0]);
  try {
    std::cout << evaluate(digits > 0 ? to_significant(x, digits) : to_decimal(x, places), limits)
              << '\n';
  } catch (const std::domain_error& error) {
    throw angelic::undefined(std::string("undefined: ") + error.what());
  } catch (const std::overflow_error& error) {
    throw example::usage_error(error.what());
  }
}

}  // namespace

int main(int argc, char** argv) {
  return example::run(argc, argv, {"calc", help, {"--places", "--significant", "--timeout"}},
                      calculate);
}
