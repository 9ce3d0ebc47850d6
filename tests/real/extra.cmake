# With Arb, the same program tests both back ends, and each against the other.
if(TARGET angelic::arb)
  target_link_libraries(test_real PRIVATE angelic::arb)
  target_compile_definitions(test_real PRIVATE ANGELIC_TEST_ARB)
endif()
