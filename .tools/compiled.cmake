# Adds a static library with the parts of Angelic that are not templates. It is built in the user's
# project, with the user's compiler, flags and Boost, and only if something links to it.
function(angelic_add_compiled_library name include_dir)
  file(GLOB sources "${include_dir}/angelic/*/detail/compiled.cpp")
  add_library(${name} STATIC EXCLUDE_FROM_ALL ${sources})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD OFF)
  # With -fPIC, g++ would otherwise inline none of these functions into another.
  target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  target_compile_definitions(${name} PUBLIC ANGELIC_SEPARATE_COMPILATION)
  target_link_libraries(${name} PUBLIC angelic::angelic)
endfunction()
