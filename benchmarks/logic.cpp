// The cost of checking G ⊆ S₂ and extracting its program, and of running that program.

#include <angelic/angelic.hpp>
#include <angelic/digits.hpp>
#include <angelic/logic.hpp>
#include <angelic/program/load.hpp>

#include <benchmark/benchmark.h>
#include <boost/asio/thread_pool.hpp>

#include <utility>

namespace {

using namespace angelic;

/// From the text of the axioms to a simplified, type-checked program. No lemma is cached.
void logic_check_and_extract(benchmark::State& state) {
  for ([[maybe_unused]] auto _ : state) {
    program::term gtos = logic::extract(logic::reals::g_in_s2());
    benchmark::DoNotOptimize(gtos);
  }
}
BENCHMARK(logic_check_and_extract)->Unit(benchmark::kMillisecond);

using digit_stream = lazy<concurrent_stream<signed_digit>>;

digit_stream from_proof(const lazy<gray_code>& code) {
  const lazy<D> loaded = program::load(logic::extract(logic::reals::g_in_s2()));
  return cast<function<gray_code, concurrent_stream<signed_digit>>>(loaded)(code);
}

digit_stream by_hand(const lazy<gray_code>& code) { return paper::gtos(code); }

/// One iteration is one digit.
void logic_gtos(benchmark::State& state, digit_stream (*convert)(const lazy<gray_code>&)) {
  boost::asio::thread_pool pool(1);
  digit_stream output = convert(parse_gray_code("(1,-1,-1,1,1)"));
  reader digits(pool.get_executor(), std::move(output));
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(to_int(digits.next()));
}
BENCHMARK_CAPTURE(logic_gtos, from_proof, from_proof)->MeasureProcessCPUTime()->UseRealTime();
BENCHMARK_CAPTURE(logic_gtos, by_hand, by_hand)->MeasureProcessCPUTime()->UseRealTime();

}  // namespace
