include(CMakeFindDependencyMacro)
include("${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake")
angelic_find_dependencies(find_dependency)
include("${CMAKE_CURRENT_LIST_DIR}/angelic-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/arb.cmake")

foreach(component IN LISTS angelic_FIND_COMPONENTS)
  if(angelic_FIND_REQUIRED_${component} AND NOT TARGET angelic::${component})
    set(angelic_FOUND FALSE)
    set(angelic_NOT_FOUND_MESSAGE
        "no component '${component}': the only one is arb, which needs Arb or FLINT 3")
  endif()
endforeach()
