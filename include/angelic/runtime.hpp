#pragma once

// Running a graph on Boost.Asio.

#include <angelic/runtime/async_ed.hpp>
#include <angelic/runtime/async_reader.hpp>
#include <angelic/runtime/blocking.hpp>
#include <angelic/runtime/default_executor.hpp>
#include <angelic/runtime/ed.hpp>
#include <angelic/runtime/from_async.hpp>
#include <angelic/runtime/keep_running.hpp>
#include <angelic/runtime/reader.hpp>
#include <angelic/runtime/time.hpp>
