"""lint.py CLANG-TIDY FOLDER: lints every tracked source file, and through them every header.

Nearly all of the linter's time goes on Boost, so files are joined into a few translation units.
"""

import concurrent.futures
import os
import pathlib
import re
import subprocess
import sys

ROOT = pathlib.Path.cwd()
FLAGS = [
    "-std=c++20", "-Wall", "-Wextra", f"-I{ROOT}/include", f"-I{ROOT}/tests",
    "-DANGELIC_COUNT_NODES", "-DANGELIC_TEST_ARB", "-DANGELIC_TEST_EIGEN", "-isystem/usr/include/eigen3",
    "-DDOCTEST_CONFIG_SUPER_FAST_ASSERTS",
    *(f'-D{name}=""' for name in [
        "ANGELIC_EVALUATE", "ANGELIC_PLUGIN", "BENCH_ROOT", "BENCH_OUTPUT_DIR", "BENCH_COMPILER", "BENCH_BOOST_DIR",
        "BENCH_GRAY_TO_SIGNED"]),
]

# These define something that must be global, or lean on being a real `main`.
ALONE = ["tests/support/main.cpp", "tests/runtime/allocation/failures.cpp",
         "benchmarks/compile/headers_only.cpp", "tests/docs/hello/hello.cpp"]

# These only include what is linted elsewhere, under macros or from another commit.
PASSED_OVER = ("include/", "tests/manners/", "tests/released/")


def is_program(source: str) -> bool:
    """Whether its names may clash with those of other files."""
    return bool(re.match(r"examples/|benchmarks/compile/|tests/(fuzz|package|graph/irregular|runtime/plugin/plugin)", source))


def joined(sources: list[str]) -> str:
    """A program goes into a namespace of its own, so what it includes must come first."""
    includes, bodies = [], []
    for number, source in enumerate(sources):
        path = ROOT / source
        if not is_program(source):
            bodies.append(f'#include "{path}"')
            continue
        for name in re.findall(r'^#include ([<"].*?[>"])', path.read_text(encoding="utf-8"), re.M):
            includes.append(f"#include {name}" if name[0] == "<" else f'#include "{path.parent}/{name[1:]}')
        bodies += [f"#define LLVMFuzzerTestOneInput fuzz_{number}", f"namespace program_{number} {{",
                   f'#include "{path}"', "}", "#undef LLVMFuzzerTestOneInput"]
    return "\n".join(includes + bodies) + "\n"


def main() -> None:
    linter, folder = sys.argv[1], pathlib.Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    sources = [s for s in subprocess.check_output(["git", "ls-files", "*.cpp"], text=True).split()
               if s not in ALONE and not s.startswith(PASSED_OVER)]
    groups = {
        "tests": [s for s in sources if s.startswith("tests/") and not is_program(s)],
        "programs": [s for s in sources if is_program(s)],
        "benchmarks": [s for s in sources if not s.startswith("tests/") and not is_program(s)],
    }
    for name, members in groups.items():
        (folder / f"{name}.cpp").write_text(joined(members), encoding="utf-8")

    def lint(unit: str) -> int:
        return subprocess.call([linter, "--quiet", "--config-file=.clang-tidy", unit, "--", *FLAGS])

    units = [str(folder / f"{name}.cpp") for name in groups] + ALONE
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        sys.exit(any(list(pool.map(lint, units))))


main()
