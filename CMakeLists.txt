cmake_minimum_required(VERSION 3.21)
file(READ "${CMAKE_CURRENT_LIST_DIR}/include/angelic/version.hpp" version_header)
string(REGEX MATCH "MAJOR ([0-9]+)[^0-9]+MINOR ([0-9]+)[^0-9]+PATCH ([0-9]+)" _ "${version_header}")
project(angelic VERSION ${CMAKE_MATCH_1}.${CMAKE_MATCH_2}.${CMAKE_MATCH_3} LANGUAGES CXX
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
target_link_libraries(angelic INTERFACE Boost::headers Threads::Threads
  $<$<PLATFORM_ID:Windows>:ws2_32> $<$<PLATFORM_ID:Windows>:mswsock>)
angelic_enable_stop_token(angelic)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_CXX_EXTENSIONS OFF)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    add_compile_options(-Wall -Wextra)
  endif()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/.tools/compiled.cmake")
angelic_add_compiled_library(angelic_compiled "${PROJECT_SOURCE_DIR}/include")
add_library(angelic::compiled ALIAS angelic_compiled)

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
  install(FILES .tools/angelic-config.cmake .tools/dependencies.cmake .tools/arb.cmake .tools/compiled.cmake
                "${PROJECT_BINARY_DIR}/angelic-config-version.cmake"
          DESTINATION "${package_dir}")
  file(RELATIVE_PATH pc_to_prefix "${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
  file(RELATIVE_PATH prefix_to_include "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
  configure_file(.tools/angelic.pc.in angelic.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/angelic.pc" DESTINATION "${CMAKE_INSTALL_DATADIR}/pkgconfig")
  install(FILES LICENSE TYPE DOC)
endif()

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

option(BUILD_TESTING "Build the tests, which need doctest" ON)
option(ANGELIC_BUILD_EXAMPLES "Build the examples" ${BUILD_TESTING})
option(ANGELIC_TEST_HEADER_ONLY "Build the tests without angelic::compiled" OFF)
option(ANGELIC_BUILD_BENCHMARKS "Build the benchmarks, which need Google Benchmark" OFF)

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
