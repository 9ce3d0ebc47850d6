#pragma once

// Exact real numbers. <angelic/real/arb.hpp> adds a faster back end, and <angelic/real/eigen.hpp>
// lets Eigen use them.

#include <angelic/digits.hpp>
#include <angelic/real/branching.hpp>
#include <angelic/real/bridges.hpp>
#include <angelic/real/complex.hpp>
#include <angelic/real/digit_streams.hpp>
#include <angelic/real/elimination.hpp>
#include <angelic/real/functions.hpp>
#include <angelic/real/linear.hpp>
#include <angelic/real/loops.hpp>
#include <angelic/real/on_balls.hpp>
#include <angelic/real/ordered.hpp>
#include <angelic/real/output.hpp>
#include <angelic/real/precision.hpp>
#include <angelic/real/printing.hpp>
#include <angelic/real/real.hpp>
#include <angelic/real/whole_parts.hpp>
