# shellcheck shell=bash
# Shared by the scripts beside it. What it prints goes to standard error, so that a script's own output stays clean.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_packages=(g++ cmake ninja-build libxml2-dev libxslt1-dev libicu-dev libdtl-dev libcli11-dev libfmt-dev
  nlohmann-json3-dev libzip-dev libmimalloc-dev zlib1g-dev libarchive-dev libsqlite3-dev libpq-dev libmariadb-dev
  libcurl4-openssl-dev nettle-dev libtomlplusplus-dev)
# shellcheck disable=SC2034 # tools/test and tools/bench use it.
server_packages=(sqlite3 postgresql pgbouncer mariadb-server kamailio kamailio-{presence,sqlite,postgres,mysql}-modules)

# Installs the Debian packages that are missing. Elsewhere, CMake says what it lacks.
need_packages() {
  command -v dpkg-query >/dev/null || return 0
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# configure FOLDER [CMAKE_OPTION...]
configure() {
  local folder=$1 generator=()
  shift
  need_packages "${build_packages[@]}"
  [[ -f $folder/CMakeCache.txt ]] || generator=(-G Ninja)
  cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING "$@" >&2
}

# build FOLDER [TARGET...]
build() {
  local folder=$1
  shift
  cmake --build "$folder" --parallel "$(nproc)" --target "${@:-all}" >&2
}

build_program() {
  [[ -f $root/build/build.ninja || -f $root/build/Makefile ]] || configure "$root/build" -DBUILD_TESTING=OFF
  build "$root/build" xsdlift manual
}
