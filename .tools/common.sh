# Shared by the run scripts and CI. All that it prints goes to stderr.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

say() { printf 'angelic: %s\n' "$*" >&2; }

# Whether the compiler finds any of the given headers.
has_header() {
  local header tests=0
  for header; do tests+=" || __has_include(<$header>)"; done
  # shellcheck disable=SC2086
  printf '#if !(%s)\n#error\n#endif\n' "$tests" |
    ${CXX:-c++} ${CXXFLAGS:-} -E -x c++ - >/dev/null 2>&1
}

is_present() {
  case $1 in
    compiler) local command=${CXX:-c++} && command -v "${command%% *}" >/dev/null ;;
    boost) has_header boost/asio/any_io_executor.hpp || [ -n "${BOOST_ROOT:-}${Boost_DIR:-}" ] ;;
    doctest) has_header doctest/doctest.h ;;
    arb) has_header flint/arb.h arb.h ;;
    benchmark) has_header benchmark/benchmark.h ;;
    deb:*) dpkg-query -W -f '${Status}' "${1#deb:}" 2>/dev/null | grep 'ok installed' >/dev/null ;;
    *) command -v "$1" >/dev/null ;;
  esac
}

first_offered() {
  local package
  for package; do
    if apt-cache policy "$package" 2>/dev/null | grep 'Candidate: [0-9]' >/dev/null; then break; fi
  done
  echo "$package"
}

debian_package() {
  case $1 in
    compiler) echo g++ ;;
    boost) first_offered libboost1.81-dev libboost-dev ;;
    doctest) echo doctest-dev ;;
    arb) first_offered libflint-arb-dev libflint-dev ;;
    benchmark) echo libbenchmark-dev ;;
    *) echo "${1#deb:}" ;;
  esac
}

description() {
  case $1 in
    compiler) echo 'a C++20 compiler (g++ 12 or clang 16, or newer)' ;;
    cmake) echo 'CMake 3.21 or newer' ;;
    boost) echo "Boost's headers, 1.74 or newer" ;;
    arb) echo 'Arb, or FLINT 3' ;;
    benchmark) echo 'Google Benchmark' ;;
    *) echo "${1#deb:}" ;;
  esac
}

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

can_install() {
  command -v apt-get >/dev/null && { [ "$(id -u)" = 0 ] || command -v sudo >/dev/null; }
}

update_package_lists() {
  [ -n "${lists_updated:-}" ] || as_root apt-get update -qq >&2 || say 'using the old package lists'
  lists_updated=1
}

# Installs those of the named things that are missing, or says what to install and exits.
need() {
  local thing missing=() packages=() wanted=
  for thing; do
    is_present "$thing" && continue
    missing+=("$thing")
    wanted+="${wanted:+; }$(description "$thing")"
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if ! can_install; then
    say "please install: $wanted"
    exit 1
  fi
  say "installing from Debian's packages: $wanted"
  update_package_lists
  for thing in "${missing[@]}"; do packages+=("$(LC_ALL=C debian_package "$thing")"); done
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${packages[@]}" >&2 </dev/null
}

need_basics() {
  need compiler cmake make  # first, since the compiler looks for the rest
  need boost "$@"
}

# build TARGET [CMAKE-OPTION...]: brings an optimised target in build/ up to date.
build() {
  local target=$1 first=()
  shift
  mkdir -p "$root/build"
  (
    if command -v flock >/dev/null; then flock 9; fi
    [ -f "$root/build/Makefile" ] || first=(-G 'Unix Makefiles' -DBUILD_TESTING=OFF
      -DCMAKE_BUILD_TYPE=Release '-DCMAKE_CXX_FLAGS_RELEASE=-O2 -DNDEBUG')
    cmake -S "$root" -B "$root/build" ${first[@]+"${first[@]}"} "$@" >/dev/null &&
      cmake --build "$root/build" --target "$target" --parallel "$jobs" -- -s |
      { grep --line-buffered -v 'Built target' || true; }
  ) 9>"$root/build/.lock" >&2 </dev/null || { say "could not build $target"; exit 1; }
}
