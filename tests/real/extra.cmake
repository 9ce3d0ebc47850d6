# With Arb, the same program tests both back ends, and each against the other.
if(TARGET angelic::arb)
  target_link_libraries(test_real PRIVATE angelic::arb)
  target_compile_definitions(test_real PRIVATE ANGELIC_TEST_ARB)
endif()

# Inlining Boost's big numbers into every test costs far more time than it saves. As a library, the
# flag comes after that of test_main.
add_library(test_real_options INTERFACE)
target_compile_options(test_real_options INTERFACE $<$<CONFIG:Release>:-Og>)
target_link_libraries(test_real PRIVATE test_real_options)
