cmake_minimum_required(VERSION 3.21)
project(angelic VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Computing with values that may never arrive")

include(GNUInstallDirs)
include("${CMAKE_CURRENT_LIST_DIR}/.tools/dependencies.cmake")
angelic_find_dependencies(find_package REQUIRED)

add_library(angelic INTERFACE)
add_library(angelic::angelic ALIAS angelic)
target_include_directories(angelic INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_compile_features(angelic INTERFACE cxx_std_20)
target_link_libraries(angelic INTERFACE Boost::headers Threads::Threads)

# Defines angelic::arb if Arb is installed.
include("${CMAKE_CURRENT_LIST_DIR}/.tools/arb.cmake")

option(ANGELIC_INSTALL "Add Angelic's install rules" ${PROJECT_IS_TOP_LEVEL})
if(ANGELIC_INSTALL)
  include(CMakePackageConfigHelpers)
  set(package_dir "${CMAKE_INSTALL_DATADIR}/cmake/angelic")
  write_basic_package_version_file(angelic-config-version.cmake
    COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
  install(DIRECTORY include/ TYPE INCLUDE)
  install(TARGETS angelic EXPORT angelic-targets)
  install(EXPORT angelic-targets NAMESPACE angelic:: DESTINATION "${package_dir}")
  install(FILES .tools/angelic-config.cmake .tools/dependencies.cmake .tools/arb.cmake
                "${PROJECT_BINARY_DIR}/angelic-config-version.cmake"
          DESTINATION "${package_dir}")
  install(FILES LICENSE TYPE DOC)
endif()

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

option(BUILD_TESTING "Build the tests, which need doctest" ON)
option(ANGELIC_BUILD_EXAMPLES "Build the examples" ${BUILD_TESTING})
option(ANGELIC_BUILD_BENCHMARKS "Build the benchmarks, which need Google Benchmark" OFF)

set(CMAKE_CXX_EXTENSIONS OFF)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  add_compile_options(-Wall -Wextra)
endif()

if(ANGELIC_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
if(ANGELIC_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
