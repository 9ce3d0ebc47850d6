#pragma once

#include <angelic/graph/detail/drive/extraction.hpp>
#include <angelic/runtime/detail/asio.hpp>

#include <memory>

namespace angelic::detail {

/// An extraction on strands of `where`, which counts as work of the context until it ends.
/// Throws `cancelled` if the context is going away.
ANGELIC_DECL std::shared_ptr<extraction> open_on_strands(const executor& where,
                                                         std::shared_ptr<job> goals,
                                                         const options& opts);

/// The same, or else one on this thread, if to wait for `where` could hang.
ANGELIC_DECL std::shared_ptr<extraction> open_to_wait_for(const executor& where,
                                                          std::shared_ptr<job> goals,
                                                          const options& opts);

}  // namespace angelic::detail

#ifdef ANGELIC_DEFINE_RUNTIME
#include <angelic/runtime/detail/strand_host.ipp>
#endif
