// Any bytes give a formula or a `syntax_error`. A formula prints to text that reads back as itself,
// and linear arithmetic never proves both it and its negation.
#include <angelic/logic.hpp>
#include <angelic/logic/linear.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

namespace {

using namespace angelic::logic;

bool is_proved(const formula& a) {
  try {
    return linear(a).conclusion() == a;
  } catch (const refusal&) {
    return false;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const language& symbols = reals::vocabulary();
  formula a = falsity();
  formula opposite = a;
  try {
    a = symbols.formula(std::string(data, data + size));
    opposite = negation(a);
  } catch (const syntax_error&) {
    return 0;
  }
  if (symbols.formula(symbols.print(a)) != a) std::abort();
  if (is_proved(a) && is_proved(opposite)) std::abort();
  return 0;
}
