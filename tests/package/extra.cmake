foreach(route IN ITEMS find_package add_subdirectory FetchContent)
  add_test(NAME package_${route}
    COMMAND bash "${CMAKE_CURRENT_LIST_DIR}/consume.sh" ${route}
            "-DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}" "-DBoost_DIR=${Boost_DIR}")
  set_tests_properties(package_${route} PROPERTIES LABELS compiles TIMEOUT 600)
endforeach()
