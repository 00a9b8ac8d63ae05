# shellcheck shell=bash
# Shared by the scripts here: installs what is missing, and builds.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${BEAMVIEW_BUILD_DIR:-$root/build}

# packages_for PURPOSE…
packages_for() {
    local purpose
    for purpose in "$@"; do
        awk -v purpose="$purpose" '$1 == purpose { print $2 }' "$root/build-aux/packages.txt"
    done
}

# Without apt nothing can be installed, so name the tools and libraries that are not there.
name_what_is_missing() {
    local name missing=()
    local tools=(cc meson ninja pkg-config msgfmt)
    [[ " $* " != *" test "* ]] || tools+=(Xvfb xdotool dbus-run-session pdftotext rsvg-convert weston localedef)
    [[ " $* " != *" lint "* ]] || tools+=(clang-format clang-tidy shellcheck flake8 mypy jq flatpak-builder zsh fish)
    for name in "${tools[@]}"; do
        command -v "$name" >/dev/null || missing+=("$name")
    done
    for name in gtk4 libadwaita-1 json-glib-1.0 fftw3 openblas matio; do
        pkg-config --exists "$name" 2>/dev/null || missing+=("$name")
    done
    cc -E - <<<'#include <edflib.h>' >/dev/null 2>&1 || missing+=(EDFlib)
    if ((${#missing[@]})); then
        echo "Please install these, with their development files: ${missing[*]}" >&2
        echo "build-aux/packages.txt has their Debian names." >&2
        return 1
    fi
}

# install_packages PURPOSE…
install_packages() {
    if ! command -v apt-get >/dev/null; then
        name_what_is_missing "$@"
        return
    fi
    local package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
    for package in $(packages_for "$@"); do
        dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Please have these packages installed: ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo "${as_root[@]}")
    fi
    echo "Installing: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 || true # one broken source need not stop the install
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# compile TARGET…
compile() {
    [[ -f $build/build.ninja ]] || meson setup "$build" "$root" >&2
    ninja -C "$build" "$@" >&2
}

# run_tests [MESON-TEST-ARGUMENT…]
run_tests() {
    local status=0
    rm -f "$build/meson-logs/testlog.txt"
    meson test -C "$build" --print-errorlogs "$@" || status=$?
    [[ -v BEAMVIEW_NO_COUNT ]] || count_cases "$status" "$build"
    return "$status"
}

# count_cases STATUS BUILD-FOLDER…: one line for the last test runs in those folders. A program that
# crashes says no "not ok", so meson's count of failures is the floor, and then STATUS.
count_cases() {
    local folder
    for folder in "${@:2}"; do
        cat "$folder/meson-logs/testlog.txt" 2>/dev/null || true
    done | awk -v status="$1" '
        /^ok [0-9]+/ { if (/# SKIP/) skipped++; else passed++ }
        /^not ok/ { cases++ }
        /^(Fail|Timeout): / { programs += $2 }
        END {
            failed = cases > programs ? cases : programs
            printf "%d passed, %d failed, %d skipped\n", passed, failed ? failed : status != 0, skipped
        }'
}

# copy_sources FOLDER: the project's files, without build trees.
copy_sources() {
    mkdir -p "$1"
    tar -C "$root" --exclude-vcs --exclude-tag-all=build.ninja --exclude=.flatpak-builder -c . |
        tar -C "$1" -x
}
