#pragma once

// Making and combining lazy streams, in the namespace angelic::streams.

#include <angelic/graph.hpp>
#include <angelic/streams/feedback.hpp>
#include <angelic/streams/make.hpp>
#include <angelic/streams/merge.hpp>
#include <angelic/streams/source.hpp>
#include <angelic/streams/transform.hpp>
