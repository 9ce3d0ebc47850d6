# Finds Boost's headers and threads with `finder`: find_package, or find_dependency when installed.
# Boost's own package file comes first, because CMake 3.30 dropped its module for Boost.
macro(angelic_find_dependencies finder)
  cmake_language(CALL ${finder} Threads ${ARGN})
  if(NOT TARGET Boost::headers)
    find_package(Boost 1.74 QUIET CONFIG)
  endif()
  if(NOT TARGET Boost::headers)
    cmake_language(CALL ${finder} Boost 1.74 ${ARGN})
  endif()
endmacro()
