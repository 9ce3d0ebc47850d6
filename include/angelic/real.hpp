#pragma once

// Exact real numbers. <angelic/real/arb.hpp> adds a faster back end and the elementary functions.

#include <angelic/digits.hpp>
#include <angelic/real/branching.hpp>
#include <angelic/real/bridges.hpp>
#include <angelic/real/digit_streams.hpp>
#include <angelic/real/elimination.hpp>
#include <angelic/real/lift.hpp>
#include <angelic/real/linear.hpp>
#include <angelic/real/loops.hpp>
#include <angelic/real/output.hpp>
#include <angelic/real/precision.hpp>
#include <angelic/real/real.hpp>
