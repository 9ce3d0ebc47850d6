#pragma once

#include <angelic/logic/print.hpp>

namespace angelic::logic {

ANGELIC_DECL std::string to_string(const term& t) { return detail::printer({}).show(t); }

ANGELIC_DECL std::string to_string(const formula& a) { return detail::printer({}).show(a); }

ANGELIC_DECL std::string to_string(const predicate& p) { return detail::printer({}).show(p); }

}  // namespace angelic::logic
