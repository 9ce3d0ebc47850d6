#pragma once

#include <angelic/detail/prologue.hpp>

#include <angelic/runtime/detail/asio.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <memory>
#include <mutex>
#include <new>
#include <thread>
#include <vector>

namespace angelic {

/// The executor of the built-in pool, which starts on first use and stops when the program exits.
ANGELIC_DECL boost::asio::any_io_executor default_executor();

}  // namespace angelic

#ifdef ANGELIC_DEFINE_RUNTIME
#include <angelic/runtime/detail/builtin_pool.ipp>
#endif

#include <angelic/detail/epilogue.hpp>
