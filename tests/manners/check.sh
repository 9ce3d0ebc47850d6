#!/usr/bin/env bash
# check.sh COMPILER FLAG...: what the headers do in settings that are not ours.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
compile=("$@" "-I$here/../../include")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
fail() { echo "FAILED: $1" && cat "$work/said" && exit 1; }

"${compile[@]}" -std=c++20 -Wall -Wextra -Wshadow -Wconversion -Wpedantic -Werror -fsyntax-only \
  "$here/manners.cpp"

for header in angelic real logic graph/lazy; do
  echo "#include <angelic/$header.hpp>" >"$work/old.cpp"
  if "${compile[@]}" -std=c++17 -fsyntax-only "$work/old.cpp" 2>"$work/said" ||
    [ "$(grep -c 'error:' "$work/said")" != 1 ] || ! grep -q 'error:.*needs C++20' "$work/said"; then
    fail "C++17 should get one error from $header.hpp, which asks for C++20"
  fi
done

echo '#include <angelic/graph/errors.hpp>' | tee "$work/main.cpp" >"$work/other.cpp"
echo 'int main() {}' >>"$work/main.cpp"
for file in main other; do
  "${compile[@]}" -std=c++20 -O2 -c "$work/$file.cpp" -o "$work/$file.o"
  "${compile[@]}" -std=c++20 -O2 -c "$work/$file.cpp" -o "$work/$file-apart.o" -DANGELIC_SEPARATE_COMPILATION
done
link() { "${compile[@]}" "$work/$1.o" "$work/$2.o" -o "$work/program" 2>"$work/said"; }
link main other || fail 'header-only files should link'
link main-apart other-apart || fail 'separately compiled files should link'
for pair in 'main other-apart' 'main-apart other'; do
  # shellcheck disable=SC2086
  if link $pair || ! grep -q ANGELIC_SEPARATE_COMPILATION "$work/said"; then
    fail "$pair should fail to link, and name the macro"
  fi
done
