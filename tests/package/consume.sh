#!/usr/bin/env bash
# consume.sh ROUTE CMAKE-OPTION...: builds and runs a two-file project outside the checkout.
set -euo pipefail
route=$1
shift
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The copy has no tests or examples, so a consumer that needed them, or doctest, would fail.
mkdir "$work/angelic"
cp -R "$root/CMakeLists.txt" "$root/LICENSE" "$root/include" "$root/.tools" "$work/angelic"
cp -R "$root/tests/package/consumer" "$work/consumer"
cd "$work"

case $route in
  find_package)
    cmake -S angelic -B staging -DBUILD_TESTING=OFF "$@"
    cmake --install staging --prefix installed >/dev/null
    mv installed moved
    rm -rf angelic staging
    if command -v pkg-config >/dev/null; then
      # shellcheck disable=SC2046
      echo '#include <angelic/version.hpp>' |
        c++ -E -x c++ $(PKG_CONFIG_PATH=moved/share/pkgconfig pkg-config --cflags 'angelic >= 0.2') - >/dev/null
    fi
    where=-DCMAKE_PREFIX_PATH=$work/moved
    ;;
  add_subdirectory) where=-DANGELIC_SOURCE=$work/angelic ;;
  FetchContent)
    git -C angelic init -q -b main
    git -C angelic add -A
    git -C angelic -c user.name=test -c user.email=test@invalid -c commit.gpgsign=false commit -qm copy
    where=-DANGELIC_URL=file://$work/angelic
    ;;
esac

cmake -S consumer -B build "-DROUTE=$route" "$where" "$@"
cmake --build build
build/app
