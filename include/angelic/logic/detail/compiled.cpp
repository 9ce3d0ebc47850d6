// This layer's part of angelic::compiled.

#ifndef ANGELIC_SEPARATE_COMPILATION
#error "compile this file, and the whole program, with ANGELIC_SEPARATE_COMPILATION"
#endif

#define ANGELIC_DEFINE_LOGIC
#include <angelic/logic.hpp>
#include <angelic/logic/proof_file.hpp>
#include <angelic/logic/theories/semidecidable.hpp>
