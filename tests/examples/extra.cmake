if(TARGET all_examples)
  add_test(NAME command_lines
    COMMAND bash "${CMAKE_CURRENT_LIST_DIR}/command_lines.sh" "${PROJECT_BINARY_DIR}/examples")
  set_tests_properties(command_lines PROPERTIES TIMEOUT 300)
endif()
