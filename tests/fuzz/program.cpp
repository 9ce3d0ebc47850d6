// Any bytes give a script or one of the layer's errors. A script prints to text that reads back
// as itself. Its last definition can be loaded, run and emitted, and if it has a type, it keeps
// that type as it reduces.
#include <angelic/graph/evaluate.hpp>
#include <angelic/program/emit.hpp>
#include <angelic/program/load.hpp>
#include <angelic/program/parse.hpp>
#include <angelic/program/reduce.hpp>
#include <angelic/program/typing.hpp>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

namespace {

using namespace angelic::program;

void exercise(const std::string& text) {
  script program;
  try {
    program = parse_script(text);
  } catch (const syntax_error&) {
    return;
  }
  if (parse_script(to_string(program)) != program) std::abort();
  if (program.definitions().empty()) return;

  const std::string& name = program.definitions().back().name;
  scheme found;
  try {
    angelic::evaluate_partial(load(program, name), {.max_steps = 50});
    emit_cpp(program, "fuzzed");
    found = infer(program).at(name);
  } catch (const type_error&) {
    return;
  }
  type instance = found.body;
  for (const std::string& a : found.determined) instance = substitute(instance, a, type());
  if (!is_regular(instance)) std::abort();
  term m = program.link(name);
  for (int steps = 0; steps < 4 && m.size() < 10'000; ++steps) {
    check(m, instance);
    if (const auto next = reduce_head(m)) m = next->result;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    exercise(std::string(data, data + size));
  } catch (const limit_error&) {
    // A refusal by a stated limit is a right answer at any stage.
  }
  return 0;
}
