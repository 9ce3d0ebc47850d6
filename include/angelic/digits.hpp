#pragma once

// Gray code and signed digits for the numbers in [-1, 1], and the converters between them.

#include <angelic/digits/fractions.hpp>
#include <angelic/digits/gtos.hpp>
#include <angelic/digits/gtos_extracted.hpp>
#include <angelic/digits/intervals.hpp>
#include <angelic/digits/packed.hpp>
#include <angelic/digits/parse_error.hpp>
#include <angelic/digits/parse_gray_code.hpp>
#include <angelic/digits/parse_number.hpp>
#include <angelic/digits/rational.hpp>
#include <angelic/digits/stog.hpp>
#include <angelic/digits/streams.hpp>
#include <angelic/digits/test_converter.hpp>
#include <angelic/digits/types.hpp>
#include <angelic/graph.hpp>
