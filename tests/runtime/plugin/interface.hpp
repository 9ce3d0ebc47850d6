#pragma once

#include <angelic/graph.hpp>

struct parcel {
  int contents;
};

/// What the plugin exports, under the name `plugin`.
struct plugin_interface {
  angelic::lazy<angelic::stream<int>> (*doubled)(angelic::lazy<angelic::stream<int>>);
  angelic::lazy<parcel> (*wrapped)(angelic::lazy<int>);
  angelic::lazy<angelic::boolean> (*truth)();
  int (*evaluated)(angelic::lazy<int>);
};
