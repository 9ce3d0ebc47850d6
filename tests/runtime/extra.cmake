add_test(NAME runtime_exit COMMAND test_runtime --no-skip "-tc=C5*")
set_tests_properties(runtime_exit PROPERTIES TIMEOUT 120)

angelic_add_test(allocation "${CMAKE_CURRENT_LIST_DIR}/allocation/failures.cpp")
target_compile_definitions(test_allocation PRIVATE ANGELIC_NO_POOL)
