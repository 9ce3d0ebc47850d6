#pragma once

#include <angelic/angelic.hpp>

#include <utility>
#include <vector>

#include "runtime/pools.hpp"

namespace support {

/// The elements of a finite stream.
template <class T>
std::vector<T> all_of(lazy<angelic::stream<T>> s, angelic::options opts = {}) {
  opts.deadline = soon();
  std::vector<T> all;
  asio::thread_pool pool(2);
  for (const T& x : angelic::reader(pool.get_executor(), std::move(s), opts).until_end())
    all.push_back(x);
  pool.join();
  return all;
}

}  // namespace support
