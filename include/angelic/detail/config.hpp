#pragma once

// What differs between compilers and between the two ways of building.

// A missing file is the one error after which every compiler stops, so it makes a message of one
// line.
#if __cplusplus < 202002L && (!defined(_MSVC_LANG) || _MSVC_LANG < 202002L)
#include "Angelic needs C++20: compile with -std=c++20"
#endif

#include <version>

#if defined(_LIBCPP_VERSION) && !defined(__cpp_lib_jthread)
#include "Angelic needs std::stop_token: compile with -fexperimental-library and libc++ 18 or later"
#endif

#if defined(__GNUC__) || defined(__clang__)
#define ANGELIC_NOINLINE [[gnu::noinline]]
#define ANGELIC_COLD [[gnu::cold]]
#elif defined(_MSC_VER)
#define ANGELIC_NOINLINE __declspec(noinline)
#define ANGELIC_COLD
#else
#define ANGELIC_NOINLINE
#define ANGELIC_COLD
#endif

#ifdef _MSC_VER
#define ANGELIC_NO_UNIQUE_ADDRESS [[msvc::no_unique_address]]
#else
#define ANGELIC_NO_UNIQUE_ADDRESS [[no_unique_address]]
#endif

// Building a node is only cheap if the moves that lead up to it fold away, which takes more
// inlining than compilers do by themselves. Unoptimised builds are spared the extra code.
#if defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define ANGELIC_INLINE [[gnu::always_inline]] inline
#else
#define ANGELIC_INLINE inline
#endif

// Defined where the library's own code is tens of times slower than usual.
#if (defined(__GNUC__) && !defined(__OPTIMIZE__)) || defined(__SANITIZE_ADDRESS__) || \
    defined(__SANITIZE_THREAD__)
#define ANGELIC_DETAIL_SLOW_BUILD
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define ANGELIC_DETAIL_SLOW_BUILD
#endif
#endif

// Marks what a program and its shared libraries should have one of, whatever their default
// visibility. Values must stay correct even where the linker leaves each with its own.
#if defined(__GNUC__) && !defined(_WIN32)
#define ANGELIC_VISIBLE [[gnu::visibility("default")]]
#else
#define ANGELIC_VISIBLE
#endif

// A function marked ANGELIC_DECL is defined in an .ipp file. Its header includes that file, unless
// the function is compiled separately: then only its layer's detail/compiled.cpp does.
#ifdef ANGELIC_SEPARATE_COMPILATION
#define ANGELIC_DECL
#else
#define ANGELIC_DECL inline
#define ANGELIC_DEFINE_GRAPH
#define ANGELIC_DEFINE_RUNTIME
#define ANGELIC_DEFINE_REAL
#define ANGELIC_DEFINE_PROGRAM
#define ANGELIC_DEFINE_LOGIC
#endif

// Begins an explicit instantiation for `real`. Only for separate compilation.
#ifdef ANGELIC_DEFINE_REAL
#define ANGELIC_REAL_INSTANCE template
#else
#define ANGELIC_REAL_INSTANCE extern template
#endif

// Mixing the two ways would break the one-definition rule. An ELF linker refuses a symbol that is
// thread-local in some files only, and names it.
#if defined(_MSC_VER) && defined(ANGELIC_SEPARATE_COMPILATION)
#pragma detect_mismatch("ANGELIC_SEPARATE_COMPILATION", "on")
#elif defined(_MSC_VER)
#pragma detect_mismatch("ANGELIC_SEPARATE_COMPILATION", "off")
#elif defined(__ELF__) && defined(ANGELIC_SEPARATE_COMPILATION)
extern "C" {
[[gnu::weak, gnu::used]] ANGELIC_VISIBLE thread_local char
    define_ANGELIC_SEPARATE_COMPILATION_in_all_files_or_in_none;  // NOLINT(misc-definitions-in-headers)
}
#elif defined(__ELF__)
extern "C" {
[[gnu::weak, gnu::used]] ANGELIC_VISIBLE char
    define_ANGELIC_SEPARATE_COMPILATION_in_all_files_or_in_none;  // NOLINT(misc-definitions-in-headers)
}
#endif
