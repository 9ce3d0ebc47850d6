find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(angelic_benchmarks ${sources})
target_link_libraries(angelic_benchmarks PRIVATE angelic::angelic benchmark::benchmark_main)
if(TARGET angelic::arb)
  target_link_libraries(angelic_benchmarks PRIVATE angelic::arb)
endif()
