# With Arb, the same program tests both back ends, and each against the other.
if(TARGET angelic::arb)
  target_link_libraries(test_real PRIVATE angelic::arb)
  target_compile_definitions(test_real PRIVATE ANGELIC_TEST_ARB)
endif()

if(NOT MSVC)
  angelic_add_test(fast_math "${CMAKE_CURRENT_LIST_DIR}/fast_math/estimates.cpp")
  target_compile_options(test_fast_math PRIVATE -ffast-math)
  target_link_options(test_fast_math PRIVATE -ffast-math)
endif()

if(NOT CMAKE_CROSSCOMPILING)
  find_package(Eigen3 3.4 QUIET NO_MODULE)
endif()
if(TARGET Eigen3::Eigen)
  target_link_libraries(test_real PRIVATE Eigen3::Eigen)
  target_compile_definitions(test_real PRIVATE ANGELIC_TEST_EIGEN)
endif()
