# shellcheck shell=bash
# What the scripts share: the checkout, the cache, and installing Debian packages.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cache=${OHMSTAR_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ohmstar}
jobs=${OHMSTAR_JOBS:-$(nproc)}
export root cache jobs

say() { printf '== %s\n' "$*" >&2; }

die() {
    printf 'error: %s\n' "$*" >&2
    exit 1
}

have() { command -v "$1" >/dev/null 2>&1; }

# Installs those of the named Debian packages that are missing.
need_packages() {
    if ! have apt-get || ! have dpkg-query; then
        say "This is not Debian. Make sure that you have the equivalents of: $*"
        return
    fi
    local package missing=() sudo=()
    for package in "$@"; do
        if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        have sudo || die "ask an administrator to install: ${missing[*]}"
        sudo=(sudo)
    fi
    say "Installing ${missing[*]}"
    "${sudo[@]}" apt-get update -qq || say "Some package lists could not be refreshed"
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null ||
        die "could not install: ${missing[*]}"
}
