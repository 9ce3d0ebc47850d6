// This layer's part of angelic::compiled.

#ifndef ANGELIC_SEPARATE_COMPILATION
#error "compile this file, and the whole program, with ANGELIC_SEPARATE_COMPILATION"
#endif

#define ANGELIC_DEFINE_GRAPH
#include <angelic/graph.hpp>
