// Any bytes give a code or a `parse_error` that points into them. Where every digit is plain, the
// code's digits are those between the commas, with the bracketed ones repeating.
#include <angelic/digits/parse_gray_code.hpp>
#include <angelic/graph/evaluate.hpp>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  angelic::lazy<angelic::gray_code> code;
  try {
    code = angelic::parse_gray_code(text);
  } catch (const angelic::parse_error& error) {
    if (error.offset() > size) std::abort();
    return 0;
  }
  constexpr std::size_t count = 40;
  const std::vector<int> found = angelic::known_digits(
      angelic::evaluate_partial(code, {.max_steps = 500, .max_depth = count + 1}));
  if (text.find_first_not_of("+-1,() \t\r\n") != std::string::npos) return 0;

  std::vector<int> expected;
  std::size_t repeated = 0;
  int sign = 1;
  for (const char c : text) {
    if (c == '-' || c == ',') sign = c == '-' ? -1 : 1;
    if (c == '(') repeated = expected.size();
    if (c == '1') expected.push_back(sign);
  }
  while (expected.size() < count) expected.push_back(expected[repeated++]);
  expected.resize(count);
  if (found != expected) std::abort();
  return 0;
}
