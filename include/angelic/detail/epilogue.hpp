// Restores what prologue.hpp has set aside.

#pragma pop_macro("emit")
#pragma pop_macro("signals")
#pragma pop_macro("slots")
#pragma pop_macro("min")
#pragma pop_macro("max")
