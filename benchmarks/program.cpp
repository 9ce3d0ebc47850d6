// What a program costs when it is loaded or emitted, against the same program written in C++.
#include <benchmark/benchmark.h>

#include <malloc.h>
#include <algorithm>
#include <angelic/digits/gtos_extracted.hpp>
#include <angelic/digits/parse_gray_code.hpp>
#include <angelic/program/load.hpp>
#include <angelic/program/parse.hpp>
#include <angelic/program/typing.hpp>
#include <angelic/runtime/reader.hpp>
#include <boost/asio/thread_pool.hpp>
#include <cstddef>
#include <ctime>
#include <string>

#include "../tests/program/emitted/gtos.inc"
#include "../tests/program/support.hpp"

namespace program_benchmarks {

using digit_stream = angelic::concurrent_stream<angelic::signed_digit>;

/// Reads one stream in batches, and keeps the CPU time that they took on all threads.
class timed_reader {
 public:
  timed_reader(boost::asio::thread_pool& pool, angelic::lazy<digit_stream> digits)
      : reader_(pool.get_executor(), std::move(digits)) {}

  void read(int count) {
    const std::clock_t start = std::clock();
    for (int i = 0; i < count; ++i) benchmark::DoNotOptimize(to_int(reader_.next()));
    ticks_ += std::clock() - start;
    digits_ += count;
  }

  double nanoseconds_per_digit() const {
    return 1e9 * static_cast<double>(ticks_) / CLOCKS_PER_SEC / digits_;
  }

 private:
  angelic::reader<digit_stream> reader_;
  std::clock_t ticks_ = 0;
  double digits_ = 0;
};

double heap_bytes() { return static_cast<double>(mallinfo2().uordblks); }

/// The three converters take turns on the same code, so they share whatever noise there is.
void loaded_gtos(benchmark::State& state, const char* code) {
  constexpr int batch = 250'000;
  boost::asio::thread_pool pool(1);
  const auto gtos = angelic::cast<angelic::function<angelic::gray_code, digit_stream>>(
      load(program_tests::sample("gtos"), "gtos"));
  timed_reader native(pool, angelic::paper::gtos(angelic::parse_gray_code(code)));
  timed_reader loaded(pool, gtos(angelic::parse_gray_code(code)));
  timed_reader compiled(pool, emitted::gtos::gtos()(angelic::parse_gray_code(code)));
  double first_heap = 0;
  for ([[maybe_unused]] auto _ : state) {
    for (timed_reader* next : {&native, &loaded, &compiled}) next->read(batch);
    if (first_heap == 0) first_heap = heap_bytes();
  }
  state.counters["extracted_ns"] = native.nanoseconds_per_digit();
  state.counters["loaded_ns"] = loaded.nanoseconds_per_digit();
  state.counters["loaded/extracted"] =
      loaded.nanoseconds_per_digit() / native.nanoseconds_per_digit();
  state.counters["emitted/extracted"] =
      compiled.nanoseconds_per_digit() / native.nanoseconds_per_digit();
  state.counters["heap_growth_bytes"] = heap_bytes() - first_heap;
}
BENCHMARK_CAPTURE(loaded_gtos, total, "(1,-1,-1,1,1,-1,1)")
    ->Iterations(8)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(loaded_gtos, undefined_digit, "_,1,(-1)")
    ->Iterations(8)
    ->Unit(benchmark::kMillisecond);

void parse_check_and_load_gtos(benchmark::State& state) {
  const std::string text = program_tests::sample_text("gtos");
  for ([[maybe_unused]] auto _ : state) {
    benchmark::DoNotOptimize(load(angelic::program::parse_script(text), "gtos"));
  }
}
BENCHMARK(parse_check_and_load_gtos)->Unit(benchmark::kMicrosecond);

}  // namespace program_benchmarks
