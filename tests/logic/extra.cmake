if(TARGET extract_gtos)
  function(angelic_check_extract_gtos name expected)
    add_test(NAME logic_example_${name} COMMAND extract_gtos ${ARGN})
    set_tests_properties(logic_example_${name} PROPERTIES
      PASS_REGULAR_EXPRESSION "${expected}" TIMEOUT 120)
  endfunction()

  angelic_check_extract_gtos(describes "^Theorem\n  G ⊆ S₂\n.*Axioms\n.*Type\n.*Program\nrec ")
  angelic_check_extract_gtos(emits "namespace cfp.*inline auto gtos" --emit-cpp)
  angelic_check_extract_gtos(runs "^0 0 0\n.-1/8, 1/8.\n$" --digits 3 --gray "_,1,(-1)")
  angelic_check_extract_gtos(refuses "--emit-cpp takes no input" --emit-cpp 1/2)
endif()
