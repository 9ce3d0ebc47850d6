// The converters, for each digit that a reader on another thread receives.

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>

#include <boost/asio/thread_pool.hpp>

#include <algorithm>
#include <cstddef>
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
  lazy<packed_gray_code> (*packed)();
};

const input total{"total", 1, [] { return to_gray_code(rational(1, 3)); },
                  [] { return to_packed_gray_code(rational(1, 3)); }};
const input undefined_digit{"undefined", 0, [] { return parse_gray_code("_,1,(-1)"); },
                            [] { return parse_packed_gray_code("_,1,(-1)"); }};
const input delayed{"delayed", 1, [] { return with_delays(total.plain()); },
                    [] { return pack(with_delays(total.plain())); }};

void read(lazy<concurrent_stream<signed_digit>> output, const input& in, const trial& t) {
  boost::asio::thread_pool pool(t.threads);
  reader digits(pool.get_executor(), std::move(output));
  digit_check judge(in.thirds, 3);
  for (std::uint64_t i = 0; i < t.count; ++i) judge.put(to_int(digits.next()));
}

/// The last run may go past the count, so a few digits are not credited.
void read_runs(const input& in, const trial& t) {
  boost::asio::thread_pool pool(t.threads);
  reader runs(pool.get_executor(), packed_gtos(in.packed()));
  digit_check judge(in.thirds, 3);
  for (std::uint64_t digits = 0; digits < t.count;) {
    const signed_run run = runs.next();
    judge.put_zeros(run.zeros);
    for (std::size_t i = 0; i < run.signs.size(); i += 32) {
      judge.put_signs(run.signs.words()[i / 64] << i % 64,
                      std::min<std::size_t>(run.signs.size() - i, 32));
    }
    digits += run.size();
  }
}

void read_by_way_of_runs(const input& in, const trial& t) {
  read(unpack(packed_gtos(pack(in.plain()))), in, t);
}

struct converter {
  const char* name;
  void (*run)(const input&, const trial&);
};

const converter extracted{
    "extracted", [](const input& in, const trial& t) { read(paper::gtos(in.plain()), in, t); }};
const converter fused{"fused",
                      [](const input& in, const trial& t) { read(gtos(in.plain()), in, t); }};
const converter packed{"packed", read_runs};
const converter packed_plain{"packed_plain", read_by_way_of_runs};

void add_conversion(const std::string& name, const converter& c, const input& in,
                    std::size_t threads = each_thread_count, std::uint64_t digits = 0) {
  add({name + "/" + c.name, [c, &in](trial& t) { c.run(in, t); }, threads, digits});
}

const bool conversions = [] {
  for (const input* in : {&total, &undefined_digit, &delayed}) {
    for (const converter& c : {extracted, fused, packed, packed_plain})
      add_conversion(std::string("gtos/") + in->name, c, *in);
  }
  for (const converter& c : {extracted, fused})
    add_conversion("cost/1e5", c, undefined_digit, 2, 100'000);
  for (const converter& c : {extracted, fused})
    add_conversion("cost/1e6", c, undefined_digit, 2, 1'000'000);
  add_conversion("cost/1e7", packed, undefined_digit, 2, 10'000'000);
  add_conversion("cost/1e8", packed, undefined_digit, 2, 100'000'000);
  return true;
}();

void signed_to_gray(trial& t) {
  boost::asio::thread_pool pool(t.threads);
  reader digits(pool.get_executor(), stog(to_signed_digits(rational(1, 3))));
  for (std::uint64_t i = 0; i < t.count; ++i) {
    check(to_int(digits.next()) == 1, "every Gray digit of 1/3 is 1");
  }
}
const bool way_back = add({"stog/total/angelic", signed_to_gray});

}  // namespace
}  // namespace bench
