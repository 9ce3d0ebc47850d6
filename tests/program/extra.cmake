if(TARGET evaluate)
  add_dependencies(test_program evaluate)
  target_compile_definitions(test_program PRIVATE "ANGELIC_EVALUATE=\"$<TARGET_FILE:evaluate>\"")
endif()
