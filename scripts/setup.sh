# Sourced by scripts/demo and scripts/test, from the root of the checkout.

# Installs the Debian or Ubuntu packages that are missing.
install_system_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu. If anything below fails, install the equivalents of: $*" >&2
    echo "(on macOS: brew install python pango poppler)" >&2
    return
  fi
  local package missing=()
  for package in "$@"; do
    dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q "ok installed" || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0

  local install="apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq ${missing[*]}"
  local answer=n
  if [ "$(id -u)" -eq 0 ]; then
    echo "Installing ${missing[*]}"
    sh -c "$install" >/dev/null
    return
  elif [ -t 0 ] && command -v sudo >/dev/null; then
    read -r -p "Install ${missing[*]} with sudo? [y/N] " answer
  fi
  if [[ "$answer" != [yY]* ]]; then
    printf 'Gaugebook needs system packages. Install them, then try again:\n  sudo sh -c "%s"\n' "$install" >&2
    exit 1
  fi
  sudo sh -c "$install"
}

find_python() {
  local candidate
  for candidate in ${PYTHON:-} python3 python3.14 python3.13 python3.12 python3.11; do
    if "$candidate" -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
      echo "$candidate"
      return
    fi
  done
  return 1
}

# Makes .venv and installs the checkout into it, with the extras given as "[test]".
install_python_packages() {
  local extras="${1:-}" python
  local stamp=".venv/installed$extras" wanted
  wanted="$PWD $(cat pyproject.toml constraints.txt | cksum)"
  [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ] || return 0

  if ! .venv/bin/python -m pip --version >/dev/null 2>&1; then
    find_python >/dev/null || install_system_packages python3 python3-venv
    python="$(find_python)" || { echo "Gaugebook needs Python 3.11 or later. Name it in PYTHON." >&2; exit 1; }
    "$python" -m venv --clear .venv
  fi
  echo "Installing Python packages into .venv. This takes a minute or two, once."
  .venv/bin/python -m pip install --quiet --no-compile --constraint constraints.txt --editable ".$extras"
  echo "$wanted" >"$stamp"
}

# Python compiles only what is imported, and must be free to keep that.
unset PYTHONDONTWRITEBYTECODE

PDF_LIBRARIES=(libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core)
