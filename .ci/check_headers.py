"""check_headers.py COMPILER FOLDER: compiles each header alone, with warnings as errors.

A header that begins by including one of BASES, directly or not, gets that one precompiled. So it
sees nothing that it did not ask for, and Boost is not parsed again for each header.
"""

import concurrent.futures
import functools
import os
import pathlib
import re
import subprocess
import sys

INCLUDE = pathlib.Path("include")
FLAGS = ["-std=c++20", "-Wall", "-Wextra", "-Werror", f"-I{INCLUDE}", "-isystem/usr/include/eigen3"]

# The largest come first.
BASES = [
    "angelic/runtime/detail/asio.hpp",
    "angelic/real/real.hpp",
    "angelic/real/detail/expression.hpp",
    "boost/multiprecision/cpp_int.hpp",
    "angelic/logic/theorem.hpp",
    "angelic/graph/head.hpp",
    "angelic/graph/detail/heap/owner.hpp",
    "angelic/program/detail/names.hpp",
]


@functools.cache
def included_first(header: str) -> frozenset[str]:
    """All that a header includes before its first condition or line of code."""
    path = INCLUDE / header
    if not path.exists():
        return frozenset()
    opening = re.match(r"(?:(?:#pragma once|#include <.*|//.*|)\n)*", path.read_text(encoding="utf-8"))
    names = re.findall(r"^#include <(.*?)>", opening[0] if opening else "", re.M)
    return frozenset(names).union(*map(included_first, names))


def main() -> None:
    compiler, folder = sys.argv[1], pathlib.Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)

    def precompiled(base: str) -> pathlib.Path:
        return folder / f"{base.replace('/', '-')}.pch"

    def precompile(base: str) -> int:
        source = precompiled(base).with_suffix("")
        source.write_text(f"#include <{base}>\n", encoding="utf-8")
        return subprocess.call(
            [compiler, *FLAGS, "-fpch-instantiate-templates", "-xc++-header", source, "-o", precompiled(base)])

    def check(header: str) -> int:
        base = next((b for b in BASES if b in included_first(header)), None)
        start = ["-include-pch", precompiled(base)] if base else []
        return subprocess.call([compiler, *FLAGS, *start, "-fsyntax-only", "-include", header, "-xc++", os.devnull])

    # The epilogue only undoes the prologue, and every public header has both.
    headers = [str(p.relative_to(INCLUDE)) for p in sorted(INCLUDE.rglob("*.hpp")) if p.name != "epilogue.hpp"]
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        sys.exit(any(list(pool.map(precompile, BASES))) or any(list(pool.map(check, headers))))


main()
