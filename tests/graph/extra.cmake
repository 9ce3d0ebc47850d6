add_test(NAME irregular_types
  COMMAND "${CMAKE_COMMAND}" "-DCOMPILER=${CMAKE_CXX_COMPILER}"
          "-DINCLUDE=${PROJECT_SOURCE_DIR}/include"
          -P "${CMAKE_CURRENT_LIST_DIR}/irregular/check.cmake")
set_tests_properties(irregular_types PROPERTIES LABELS compiles)
