find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(angelic_benchmarks ${sources})
target_link_libraries(angelic_benchmarks PRIVATE angelic::angelic benchmark::benchmark)
if(TARGET angelic::arb)
  target_link_libraries(angelic_benchmarks PRIVATE angelic::arb)
endif()

# CGAL changes the rounding mode, which only its own file is told.
find_path(CGAL_INCLUDE_DIR CGAL/Lazy_exact_nt.h HINTS "${CGAL_UNPACKED}")
find_library(MPFR_LIBRARY mpfr)
if(CGAL_INCLUDE_DIR AND MPFR_LIBRARY AND TARGET angelic::arb)
  set_source_files_properties(cgal.cpp PROPERTIES
    COMPILE_OPTIONS "-frounding-math;-idirafter${CGAL_INCLUDE_DIR}" COMPILE_DEFINITIONS BENCH_HAS_CGAL)
  target_link_libraries(angelic_benchmarks PRIVATE "${MPFR_LIBRARY}")
endif()

# Some workloads run this example, and some run the compiler on the programs in compile/.
if(NOT TARGET gray_to_signed)
  add_executable(gray_to_signed ../examples/gray_to_signed.cpp)
  target_link_libraries(gray_to_signed PRIVATE angelic::angelic)
endif()
add_dependencies(angelic_benchmarks gray_to_signed)

file(GLOB timed_sources CONFIGURE_DEPENDS compile/*.cpp)
add_library(compile_time_programs OBJECT EXCLUDE_FROM_ALL ${timed_sources})  # for the linter
target_link_libraries(compile_time_programs PRIVATE angelic::angelic)

get_target_property(boost_dirs Boost::headers INTERFACE_INCLUDE_DIRECTORIES)
list(GET boost_dirs 0 boost_dir)
set_property(SOURCE main.cpp processes.cpp PROPERTY COMPILE_DEFINITIONS
  "BENCH_ROOT=\"${PROJECT_SOURCE_DIR}\""
  "BENCH_OUTPUT_DIR=\"${CMAKE_CURRENT_BINARY_DIR}\""
  "BENCH_COMPILER=\"${CMAKE_CXX_COMPILER}\""
  "BENCH_BOOST_DIR=\"${boost_dir}\""
  "BENCH_GRAY_TO_SIGNED=\"$<TARGET_FILE:gray_to_signed>\"")
