// The converters, for each digit that a reader on another thread receives.

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>

#include <boost/asio/thread_pool.hpp>

#include <array>
#include <cstdint>
#include <string>
#include <utility>

#include "support/digit_check.hpp"
#include "support/harness.hpp"

namespace bench {
namespace {

using namespace angelic;

/// The same code, but every eighth digit takes 50 steps to arrive.
lazy<gray_code> with_delays(lazy<gray_code> code, unsigned place = 0) {
  return case_pair(std::move(code), [place](const auto& digit, const auto& rest) {
    return pair(after_steps(place % 8 == 0 ? 50 : 0, digit), with_delays(rest, place + 1));
  });
}

/// A Gray code of so many thirds.
struct input {
  const char* name;
  int thirds;
  lazy<gray_code> (*plain)();
};

const input total{"total", 1, [] { return to_gray_code(rational(1, 3)); }};
const input undefined_digit{"undefined", 0, [] { return parse_gray_code("_,1,(-1)"); }};
const input delayed{"delayed", 1, [] { return with_delays(total.plain()); }};

void read(lazy<concurrent_stream<signed_digit>> output, const input& in, const trial& t) {
  boost::asio::thread_pool pool(t.threads);
  reader digits(pool.get_executor(), std::move(output));
  digit_check judge(in.thirds, 3);
  for (std::uint64_t i = 0; i < t.count; ++i) judge.put(to_int(digits.next()));
}

struct converter {
  const char* name;
  void (*run)(const input&, const trial&);
};

const std::array converters{
    converter{"extracted",
              [](const input& in, const trial& t) { read(paper::gtos(in.plain()), in, t); }},
    converter{"fused", [](const input& in, const trial& t) { read(gtos(in.plain()), in, t); }},
};

void add_conversion(const std::string& name, const converter& c, const input& in,
                    std::size_t threads = each_thread_count, std::uint64_t digits = 0) {
  add({name + "/" + c.name, [&c, &in](trial& t) { c.run(in, t); }, threads, digits});
}

const bool conversions = [] {
  for (const input* in : {&total, &undefined_digit, &delayed}) {
    for (const converter& c : converters) add_conversion(std::string("gtos/") + in->name, c, *in);
  }
  for (const converter& c : {std::cref(converters[0]), std::cref(converters[1])}) {
    add_conversion("cost/1e5", c, undefined_digit, 2, 100'000);
    add_conversion("cost/1e6", c, undefined_digit, 2, 1'000'000);
  }
  return true;
}();

const bool way_back =
    add({"stog/total/angelic", [](trial& t) {
           boost::asio::thread_pool pool(t.threads);
           reader digits(pool.get_executor(), stog(to_signed_digits(rational(1, 3))));
           for (std::uint64_t i = 0; i < t.count; ++i) {
             check(to_int(digits.next()) == 1, "every Gray digit of 1/3 is 1");
           }
         }});

}  // namespace
}  // namespace bench
