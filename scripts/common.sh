# shellcheck shell=bash
# What the scripts share. Source it; it leaves the shell at the top of the project.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

build_packages=(
  g++ cmake ninja-build pkg-config libboost-dev libcli11-dev libeigen3-dev libfmt-dev libspdlog-dev
  libkainjow-mustache-dev libpugixml-dev libsqlite3-dev libsystemd-dev libxlsxwriter-dev
  libyaml-cpp-dev libzip-dev nettle-dev nlohmann-json3-dev zlib1g-dev
)
# shellcheck disable=SC2034
test_packages=(
  "${build_packages[@]}" chromium chromium-driver libgmock-dev libgtest-dev libmodbus5 libxml2-utils
  python3 python3-jsonschema python3-openpyxl python3-prometheus-client python3-yaml ser2net systemd
  systemd-container tzdata
)

# Installs those of the named Debian packages that are missing. It removes none.
need() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian. Make sure that you have: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update >&2 || echo "The package lists could not be updated; using the old ones." >&2
  "${apt[@]}" install --yes --no-remove --no-install-recommends "${missing[@]}" >&2
}

# configure FOLDER [CMAKE OPTIONS]: keeps the generator of a folder that is configured already.
configure() {
  local folder=$1 generator=(-G Ninja)
  shift
  [[ ! -f $folder/CMakeCache.txt ]] || generator=()
  cmake -S . -B "$folder" "${generator[@]}" --log-level=WARNING "$@" >&2
}

# build FOLDER [TARGET]
build() {
  cmake --build "$1" --parallel "$(nproc)" ${2:+--target "$2"} >&2
}
