#!/usr/bin/env bash
# check.sh FOLDER: builds what each release has shipped against today's headers, and runs it.
#
# COMMIT.txt, beside this file, names a release, and holds what its own `evaluate` printed for its
# .amb files. To add one, make an empty file and run this with ANGELIC_RECORD=1 at that commit.
# COMMIT.corrections, if there is one, is a patch for the results that the release had wrong.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
source "$here/../../.tools/common.sh"

results() {
  find "$1" -name '*.amb' | LC_ALL=C sort | while read -r file; do
    for mode in --type --all; do
      echo "== ${file#"$1"/} $mode"
      "$2" "$mode" --depth 6 "$file" 2>/dev/null | LC_ALL=C sort || echo "status $?"
    done
  done
}

for record in "$here"/*.txt; do
  commit=$(basename "$record" .txt)
  old=$1/$commit
  mkdir -p "$old"
  git -C "$root" archive "$commit" examples tests | tar -x -C "$old"
  cat >"$old/CMakeLists.txt" <<END
cmake_minimum_required(VERSION 3.21)
project(released LANGUAGES CXX)
add_subdirectory("$root" angelic)
add_subdirectory(examples)
add_executable(emitted "$here/emitted.cpp" tests/support/main.cpp)
target_include_directories(emitted PRIVATE tests)
target_link_libraries(emitted PRIVATE angelic::angelic)
END
  cmake -S "$old" -B "$old/build" -G Ninja >/dev/null
  cmake --build "$old/build" --parallel "$jobs"
  "$old/build/emitted"
  bash "$old/tests/examples/command_lines.sh" "$old/build/examples"
  if [ -n "${ANGELIC_RECORD:-}" ]; then results "$old" "$old/build/examples/evaluate" >"$record"; fi
  cp "$record" "$old/expected.txt"
  [ ! -f "$here/$commit.corrections" ] || patch --silent "$old/expected.txt" "$here/$commit.corrections"
  results "$old" "$old/build/examples/evaluate" | diff "$old/expected.txt" -
done
