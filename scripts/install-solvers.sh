#!/usr/bin/env bash
# Installs HiGHS for the current user, and GLPK where the system's package
# manager can be used. Running it again is quick and changes nothing.
set -euo pipefail

highs_version=1.15.1
prefix=${XDG_DATA_HOME:-$HOME/.local/share}/pdsp
python=${PYTHON:-python3}

have() { command -v "$1" >/dev/null 2>&1; }

# as_root runs a command as root, but never asks for a password.
as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else have sudo && sudo -n "$@" 2>/dev/null; fi
}

# system_install takes a package's names for apt, dnf, pacman and Homebrew.
system_install() {
  if have apt-get; then
    local install=(env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends)
    # shellcheck disable=SC2086 # each argument is a list of packages
    as_root "${install[@]}" $1 || { as_root apt-get update -qq && as_root "${install[@]}" $1; }
  elif have dnf; then
    # shellcheck disable=SC2086
    as_root dnf install -y -q $2
  elif have pacman; then
    as_root pacman -S --needed --noconfirm "$3"
  else
    have brew && brew install "$4"
  fi >/dev/null
}

# find_pip sets pip to a working pip, in a throwaway environment if need be.
find_pip() {
  if "$python" -m pip --version >/dev/null 2>&1; then
    pip=("$python" -m pip)
  elif "$python" -m venv "$tmp/venv" >/dev/null 2>&1; then
    pip=("$tmp/venv/bin/python" -m pip)
  else
    return 1
  fi
}

highs_installed() {
  [ "$(cat "$prefix/highs.version" 2>/dev/null)" = "$highs_version" ] && "$prefix/bin/highs" --version >/dev/null 2>&1
}

install_highs() {
  mkdir -p "$prefix"/{bin,lib,include,licenses}
  tmp=$(mktemp -d "$prefix/.install.XXXXXX")
  trap 'rm -rf "$tmp"' EXIT
  if ! find_pip && ! { system_install python3-pip python3-pip python-pip python && find_pip; }; then
    echo "HiGHS comes as a Python package: install Python 3 with pip, then run this again." >&2
    exit 1
  fi

  # --target touches no Python environment, so an externally managed one allows it.
  PIP_USER=0 PIP_REQUIRE_VIRTUALENV=0 PIP_ROOT_USER_ACTION=ignore "${pip[@]}" install --quiet \
    --disable-pip-version-check --no-deps --only-binary :all: --target "$tmp/wheel" "highsbox==$highs_version" || {
    echo "Could not get highsbox $highs_version. Install HiGHS another way and set PDSP_HIGHS_LIB to its shared library." >&2
    exit 1
  }

  # Files are renamed into place, which is safe while a program has the old ones open.
  local dist=$tmp/wheel/highsbox/highs_dist
  mv -f "$dist"/lib*/libhighs*.* "$prefix/lib/"
  mv -f "$dist/bin/highs" "$prefix/bin/"
  rm -rf "$prefix/include/highs"
  mv "$dist/include/highs" "$prefix/include/"
  mv -f "$dist/share/doc/HIGHS/LICENSE.txt" "$prefix/licenses/HiGHS.txt"
  # The Linux program looks for its library in ../lib64.
  ln -sfn lib "$prefix/lib64"
  "$prefix/bin/highs" --version >/dev/null
  echo "$highs_version" >"$prefix/highs.version"
}

highs_installed || install_highs
echo "HiGHS $highs_version is in $prefix"

if have glpsol || { system_install "libglpk-dev glpk-utils" "glpk-devel glpk-utils" glpk glpk && have glpsol; }; then
  echo "GLPK $(glpsol --version | awk 'NR == 1 { print $NF }') is installed"
else
  cat <<'MESSAGE'
GLPK is optional and was not installed. To add it, run one of:
  sudo apt-get install libglpk-dev glpk-utils
  sudo dnf install glpk-devel glpk-utils
  brew install glpk
  conda install -c conda-forge glpk
MESSAGE
fi
