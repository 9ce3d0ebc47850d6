#pragma once

// The lazy graph: building it, and evaluating it on the calling thread. Needs no Boost.

#include <angelic/graph/cases.hpp>
#include <angelic/graph/combinators.hpp>
#include <angelic/graph/constructors.hpp>
#include <angelic/graph/coroutine.hpp>
#include <angelic/graph/data.hpp>
#include <angelic/graph/dot.hpp>
#include <angelic/graph/errors.hpp>
#include <angelic/graph/evaluate.hpp>
#include <angelic/graph/first_of.hpp>
#include <angelic/graph/functions.hpp>
#include <angelic/graph/head.hpp>
#include <angelic/graph/lazy.hpp>
#include <angelic/graph/match.hpp>
#include <angelic/graph/options.hpp>
#include <angelic/graph/outcomes.hpp>
#include <angelic/graph/promised.hpp>
#include <angelic/graph/realizers.hpp>
#include <angelic/graph/recorder.hpp>
#include <angelic/graph/types.hpp>
#include <angelic/version.hpp>
