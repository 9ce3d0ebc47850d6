#pragma once

// The graph and its runtime. Digits, reals, programs and logic have headers of their own.

#include <angelic/graph.hpp>
#include <angelic/runtime.hpp>
