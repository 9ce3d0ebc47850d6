// Converts infinite Gray code, in which one digit may never arrive, to signed digits.

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>

#include <boost/asio/thread_pool.hpp>

#include <string>

#include "support/command_line.hpp"
#include "support/digit_io.hpp"

namespace {

constexpr const char* help =
    R"(usage: gray_to_signed [--digits N] [--threads N] [--method extracted|fused|packed]
                      [--timeout S] (NUMBER | --gray CODE)

Prints the signed digits of a number in [-1, 1], and then the interval that they pin down.

  NUMBER        a fraction or a decimal; its Gray digit at an exact zero diverges
  --gray CODE   digits separated by commas, with the repeating tail in brackets: _,1,(-1)
                1 and -1 are digits, _ diverges, and 1@500000 arrives after so many steps
  --gray -      the digits 1, -1 and _ from standard input, separated by commas, spaces or lines;
                each signed digit is printed as soon as it is known, until the input ends
  --digits N    how many digits to print (32, or all from standard input);
                the interval uses the first 10000 at most
  --threads N   how many threads race the branches (2)
  --method M    the converter: extracted from the proof, fused (the default), or packed, which
                converts known digits a machine word at a time
  --timeout S   give up after S seconds (never)

Exit status: 0; 1 if there is no answer; 2 for input that cannot be accepted.
)";

void convert(const example::command_line& args) {
  const std::string method = args.text("--method", "fused");
  if (method != "fused" && method != "extracted" && method != "packed") {
    throw example::usage_error("--method must be extracted, fused or packed, not '" + method + "'");
  }
  const angelic::options limits{.deadline = args.deadline()};
  boost::asio::thread_pool pool(args.count("--threads", 2, 1, 1024));
  const example::gray_input input(args);

  if (method == "packed") {
    auto runs = angelic::packed_gtos(input.packed_code());
    example::print_digits(angelic::reader(pool.get_executor(), std::move(runs), limits), input);
    return;
  }
  auto digits =
      method == "fused" ? angelic::gtos(input.code()) : angelic::paper::gtos(input.code());
  example::print_digits(angelic::reader(pool.get_executor(), std::move(digits), limits), input);
}

}  // namespace

int main(int argc, char** argv) {
  return example::run(
      argc, argv,
      {"gray_to_signed", help, {"--digits", "--threads", "--method", "--timeout", "--gray"}},
      convert);
}
