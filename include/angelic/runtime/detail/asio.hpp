#pragma once

// The parts of Asio that the runtime uses.

#include <utility>  // Boost 1.74 uses std::exchange without including it

#include <boost/asio/any_io_executor.hpp>
#include <boost/asio/associated_allocator.hpp>
#include <boost/asio/associated_executor.hpp>
#include <boost/asio/async_result.hpp>
#include <boost/asio/error.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/strand.hpp>
#include <boost/version.hpp>

// The slowest of them to compile, and only the runtime's own definitions need it.
#if !defined(ANGELIC_SEPARATE_COMPILATION) || defined(ANGELIC_DEFINE_RUNTIME)
#include <boost/asio/steady_timer.hpp>
#endif

#if BOOST_VERSION >= 107700
#include <boost/asio/associated_cancellation_slot.hpp>
#include <boost/asio/cancellation_signal.hpp>
#define ANGELIC_HAS_CANCELLATION_SLOTS 1
#else
#define ANGELIC_HAS_CANCELLATION_SLOTS 0
#endif

namespace angelic::detail {

namespace asio = boost::asio;
using executor = asio::any_io_executor;
using strand = asio::strand<executor>;

}  // namespace angelic::detail
