// Each public header begins with this, and ends with epilogue.hpp. Between the two, the macros of
// Qt and of windows.h that clash with our names, or with Asio's, are set aside.
//
// `near`, `far` and `small` are not among them, and so are no names of ours: Asio may include
// windows.h in between, and other Windows headers need what that defines.

#include <angelic/detail/config.hpp>

#pragma push_macro("emit")
#pragma push_macro("signals")
#pragma push_macro("slots")
#pragma push_macro("min")
#pragma push_macro("max")
#undef emit
#undef signals
#undef slots
#undef min
#undef max
