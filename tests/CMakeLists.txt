# Each folder with .cpp files is one doctest program, test_<folder>, compiled as one translation
# unit because the headers cost more than the tests. A folder's extra.cmake adds rules of its own.

find_path(DOCTEST_INCLUDE_DIR doctest/doctest.h)
if(NOT DOCTEST_INCLUDE_DIR)
  message(FATAL_ERROR "The tests need doctest. Run tests/run, or configure with -DBUILD_TESTING=OFF.")
endif()

add_custom_target(all_tests)
if(TARGET all_examples)
  add_dependencies(all_tests all_examples)
endif()

add_library(test_main OBJECT support/main.cpp)
target_include_directories(test_main SYSTEM PUBLIC "${DOCTEST_INCLUDE_DIR}")
target_include_directories(test_main PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(test_main PUBLIC ANGELIC_COUNT_NODES DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_link_libraries(test_main PUBLIC angelic::angelic)

# The tests count nodes, which the whole program must agree on, so they have a library of their own.
angelic_add_compiled_library(tested_library "${PROJECT_SOURCE_DIR}/include")
target_compile_definitions(tested_library PUBLIC ANGELIC_COUNT_NODES)
# Optimising the other layers takes far longer than running them.
target_compile_options(tested_library PRIVATE $<$<CONFIG:Release>:-O0>)
string(REGEX MATCH "-fsanitize" sanitized "${CMAKE_CXX_FLAGS}")
set_property(SOURCE "${PROJECT_SOURCE_DIR}/include/angelic/graph/detail/compiled.cpp"
                    "${PROJECT_SOURCE_DIR}/include/angelic/runtime/detail/compiled.cpp"
             PROPERTY COMPILE_OPTIONS $<$<OR:$<CONFIG:Release>,$<BOOL:${sanitized}>>:-O1>)

# angelic_add_test_program(NAME [HEADER_ONLY] SOURCE...)
function(angelic_add_test_program name)
  cmake_parse_arguments(PARSE_ARGV 1 is HEADER_ONLY "" "")
  add_executable(test_${name} ${is_UNPARSED_ARGUMENTS})
  set_target_properties(test_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(test_${name} PRIVATE test_main)
  if(NOT is_HEADER_ONLY AND NOT ANGELIC_TEST_HEADER_ONLY)
    target_link_libraries(test_${name} PRIVATE tested_library)
  endif()
  if(name MATCHES "^(graph|digits)$")
    target_compile_options(test_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  else()
    target_compile_options(test_${name} PRIVATE $<$<CONFIG:Release>:-O0>)
  endif()
  add_dependencies(all_tests test_${name})
endfunction()

function(angelic_add_test name)
  angelic_add_test_program(${name} ${ARGN})
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600)
endfunction()

foreach(layer IN ITEMS logic program real runtime digits graph streams docs examples package)
  file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  if(sources)
    angelic_add_test(${layer} ${sources})
  endif()
  include("${CMAKE_CURRENT_SOURCE_DIR}/${layer}/extra.cmake" OPTIONAL)
endforeach()
