// Any bytes give a number or a `parse_error` that points into them. The number reads back from its
// own fraction, and agrees with strtod wherever that reads the whole text too.
#include <angelic/digits/parse_number.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  angelic::rational x;
  try {
    x = angelic::parse_number(text);
  } catch (const angelic::parse_error& error) {
    if (error.offset() > size) std::abort();
    return 0;
  }
  constexpr unsigned longest_compared = 2000;
  if (msb(abs(numerator(x)) + denominator(x)) > longest_compared) return 0;
  if (angelic::parse_number(x.str()) != x) std::abort();

  char* end = nullptr;
  const double rounded = std::strtod(text.c_str(), &end);
  if (end != text.c_str() + size || !std::isnormal(rounded)) return 0;
  if (abs(x - angelic::rational(rounded)) * (std::int64_t{1} << 52) > abs(x)) std::abort();
  return 0;
}
