# Defines angelic::arb if Arb is installed, by itself (FLINT 2) or as part of FLINT 3.
find_path(ANGELIC_ARB_INCLUDE_DIR NAMES flint/arb.h arb.h)
find_library(ANGELIC_FLINT_LIBRARY flint)
find_library(ANGELIC_GMP_LIBRARY gmp)
set(angelic_arb_libraries "${ANGELIC_FLINT_LIBRARY}" "${ANGELIC_GMP_LIBRARY}")
if(ANGELIC_ARB_INCLUDE_DIR AND NOT EXISTS "${ANGELIC_ARB_INCLUDE_DIR}/flint/arb.h")
  find_library(ANGELIC_ARB_LIBRARY NAMES flint-arb arb)
  list(PREPEND angelic_arb_libraries "${ANGELIC_ARB_LIBRARY}")
endif()

if(ANGELIC_ARB_INCLUDE_DIR AND NOT angelic_arb_libraries MATCHES "NOTFOUND"
   AND NOT TARGET angelic::arb)
  add_library(angelic::arb INTERFACE IMPORTED GLOBAL)
  target_include_directories(angelic::arb INTERFACE "${ANGELIC_ARB_INCLUDE_DIR}")
  target_link_libraries(angelic::arb INTERFACE angelic::angelic ${angelic_arb_libraries})
endif()
unset(angelic_arb_libraries)
