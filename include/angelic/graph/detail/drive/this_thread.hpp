#pragma once

#include <angelic/graph/detail/drive/data_job.hpp>
#include <angelic/graph/detail/drive/extraction.hpp>

#include <cstdint>
#include <memory>

namespace angelic::detail {

/// How many of those below this thread has begun. Each may have made a choice.
ANGELIC_VISIBLE inline constinit thread_local std::uint64_t extractions_begun = 0;

/// An extraction that runs on the thread that starts it.
ANGELIC_DECL std::shared_ptr<extraction> open_on_this_thread(std::shared_ptr<job> goals,
                                                             const options& opts);

/// Extracts on this thread, and returns the data or throws.
ANGELIC_DECL ref evaluate(ref x, const options& opts, wanted want);

}  // namespace angelic::detail

#ifdef ANGELIC_DEFINE_GRAPH
#include <angelic/graph/detail/drive/this_thread.ipp>
#endif
