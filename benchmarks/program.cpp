// gtos.amb, loaded and emitted, and the C++ of gray.cfp. Their rows stand beside those of the
// converters written in C++.

#include <malloc.h>

#include <angelic/digits.hpp>
#include <angelic/program/load.hpp>
#include <angelic/program/parse.hpp>
#include <angelic/runtime/reader.hpp>
#include <boost/asio/thread_pool.hpp>
#include <cstdint>
#include <string>

#include "../tests/logic/emitted/gray.inc"
#include "../tests/program/emitted/gtos.inc"
#include "../tests/program/support.hpp"
#include "support/digit_check.hpp"
#include "support/harness.hpp"

namespace bench {
namespace {

using namespace angelic;
using gtos_type = function<gray_code, concurrent_stream<signed_digit>>;

lazy<gtos_type> loaded_gtos() {
  static const program::script file = program_tests::sample("gtos");
  return cast<gtos_type>(load(file, "gtos"));
}

double heap_kibibytes() { return static_cast<double>(mallinfo2().uordblks) / 1024; }

/// Converts 1/3, or the code of 0 with its undefined digit. Returns how much the heap grew after
/// the first tenth of the digits.
double convert_with(const lazy<gtos_type>& gtos, int thirds, const trial& t) {
  boost::asio::thread_pool pool(t.threads);
  reader digits(pool.get_executor(),
                gtos(thirds == 0 ? parse_gray_code("_,1,(-1)") : to_gray_code(rational(1, 3))));
  digit_check judge(thirds, 3);
  double early_heap = 0;
  for (std::uint64_t i = 0; i < t.count; ++i) {
    judge.put(to_int(digits.next()));
    if (i == t.count / 10) early_heap = heap_kibibytes();
  }
  return heap_kibibytes() - early_heap;
}

const bool loaded_conversions = [] {
  for (const int thirds : {1, 0}) {
    const std::string input = thirds == 0 ? "undefined" : "total";
    add({"gtos/" + input + "/loaded", [=](trial& t) { convert_with(loaded_gtos(), thirds, t); }});
    add({"gtos/" + input + "/emitted",
         [=](trial& t) { convert_with(emitted::gtos::gtos(), thirds, t); }});
    add({"gtos/" + input + "/proved", [=](trial& t) { convert_with(proved::gtos(), thirds, t); }});
    add({.name = "memory/" + input + "/1e6/loaded",
         .body =
             [=](trial& t) {
               t.counters["heap_growth_KiB"] = convert_with(loaded_gtos(), thirds, t);
             },
         .threads = 2,
         .count = 1'000'000,
         .slow = true});
  }
  return true;
}();

void prepare(trial& t) {
  const std::string text = program_tests::sample_text("gtos");
  for (std::uint64_t i = 0; i < t.count; ++i) load(program::parse_script(text), "gtos");
}
const bool preparation = add({"parse_check_load/gtos", prepare, 1});

}  // namespace
}  // namespace bench
