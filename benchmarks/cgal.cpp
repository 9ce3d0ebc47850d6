// The peer for exact orientation, if its headers are there.

#ifdef BENCH_HAS_CGAL

#include <CGAL/Gmpq.h>
#include <CGAL/Lazy_exact_nt.h>

#include "support/orientation.hpp"

namespace bench {
namespace {

const bool cgal = add({"orientation/cgal", orient<CGAL::Lazy_exact_nt<CGAL::Gmpq>>, 1});

}  // namespace
}  // namespace bench

#endif
