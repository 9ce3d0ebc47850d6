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

# Some versions of libc++ keep std::stop_token behind a flag. It depends on the compiler of the
# project that uses Angelic, so it is worked out there, and is not part of what is installed.
function(angelic_enable_stop_token target)
  include(CheckCXXSourceCompiles)
  set(CMAKE_CXX_STANDARD 20)
  set(CMAKE_REQUIRED_QUIET ON)
  check_cxx_source_compiles("
    #include <version>
    #if defined(_LIBCPP_VERSION) && !defined(__cpp_lib_jthread)
    #error
    #endif
    int main() {}" ANGELIC_HAS_STOP_TOKEN)
  if(NOT ANGELIC_HAS_STOP_TOKEN)
    target_compile_options(${target} INTERFACE $<BUILD_INTERFACE:-fexperimental-library>)
    target_link_options(${target} INTERFACE $<BUILD_INTERFACE:-fexperimental-library>)
  endif()
endfunction()
