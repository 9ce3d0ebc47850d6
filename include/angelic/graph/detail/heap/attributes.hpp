#pragma once

// Building a node is only cheap if the moves that lead up to it fold away, which takes more
// inlining than compilers do by themselves. Unoptimised builds are spared the extra code.
#if defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define ANGELIC_INLINE [[gnu::always_inline]] inline
#else
#define ANGELIC_INLINE inline
#endif

// Marks what a program and its shared libraries should have one of, whatever their default
// visibility. Values must stay correct even where the linker leaves each with its own.
#if defined(__GNUC__) && !defined(_WIN32)
#define ANGELIC_VISIBLE [[gnu::visibility("default")]]
#else
#define ANGELIC_VISIBLE
#endif
