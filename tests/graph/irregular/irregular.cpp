// Compiles only if TYPE is regular.

#include <angelic/graph/lazy.hpp>

using namespace angelic;

#ifndef TYPE
#define TYPE fix<choice<function<natural, self>>>
#endif

const lazy<TYPE> handle;
