# shellcheck shell=bash
# What ./pco, tests/run and .ci/run share. The caller sets `root` to the checkout.
# Everything here writes to standard error only, and leaves standard input unread.

: "${root:?}"

say() {
    printf 'pco: %s\n' "$*" >&2
}

# Prints the packages of the given groups that are not known to be installed.
missing_packages() {
    local group package wanted=() states=
    while read -r group package _; do
        if [[ $package && " $* " == *" $group "* && " ${wanted[*]} " != *" $package "* ]]; then
            wanted+=("$package")
        fi
    done <"$root/tools/packages.txt"
    states=$(dpkg-query --show --showformat '<${Package} ${db:Status-Status}>' "${wanted[@]}" \
        2>/dev/null) || true
    for package in "${wanted[@]}"; do
        [[ $states == *"<$package installed>"* ]] || printf '%s ' "$package"
    done
}

# PCO_APT=yes or no decides. Otherwise root installs, and anyone else is asked, if at a terminal.
may_install() {
    local answer=${PCO_APT:-}
    command -v apt-get >/dev/null || return 1
    if [[ $(id -u) == 0 ]]; then
        [[ $answer != no ]]
        return
    fi
    command -v sudo >/dev/null || return 1
    if [[ -z $answer && -t 2 ]]; then
        printf 'pco: install them with sudo apt-get? [y/N] ' >&2
        read -r answer <&2 || true
    fi
    [[ $answer == [yY]* ]]
}

apt_install() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
    [[ $(id -u) == 0 ]] || apt=(sudo "${apt[@]}")
    say "installing them with apt-get"
    # One broken source fails the update, yet the others may have all that we need.
    "${apt[@]}" update || true
    "${apt[@]}" install --yes --no-install-recommends "$@"
} >&2 </dev/null

# Installs the given groups of tools/packages.txt. Fails if it cannot or may not, and leaves what is
# still needed in `missing`.
install_packages() {
    read -ra missing <<<"$(missing_packages "$@")"
    ((${#missing[@]} > 0)) || return 0
    say "these Debian packages are missing: ${missing[*]}"
    if may_install && apt_install "${missing[@]}"; then
        missing=()
    else
        say "not installed: that takes apt-get, and root or PCO_APT=yes with sudo"
        return 1
    fi
}

# need_conda_tools FOLDER PROGRAM PACKAGE...: for what Debian 12 lacks. Unless FOLDER/bin has the
# program, makes a conda environment there.
need_conda_tools() {
    [[ ! -x $1/bin/$2 ]] || return 0
    local conda
    conda=$(command -v micromamba mamba conda | head -n 1) || true
    if [[ -z $conda ]]; then
        say "this needs ${*:3} from conda-forge, and there is no micromamba, mamba or conda"
        return 1
    fi
    quietly "$conda" create --yes --prefix "$1" --override-channels --channel conda-forge "${@:3}"
}

cores() {
    nproc 2>/dev/null || getconf _NPROCESSORS_ONLN
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        printf '%s\n' "$output" >&2
        return 1
    }
}

# configure_tree FOLDER [CMAKE OPTION]...: an existing tree keeps its other options.
configure_tree() {
    local tree=$1 fresh=()
    shift
    # A cache that came along with a moved or copied checkout is of no use.
    if ! grep -qsxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$tree/CMakeCache.txt"; then
        rm -rf "$tree/CMakeCache.txt" "$tree/CMakeFiles"
        fresh=(-DPCO_TESTS=OFF)
        if command -v ninja >/dev/null; then
            fresh+=(-G Ninja)
        fi
    fi
    quietly cmake -S "$root" -B "$tree" "${fresh[@]}" "$@"
}

compile_tree() {
    local build=(cmake --build "$1" --parallel "$(cores)" --target "$2")
    if [[ -t 2 ]]; then
        "${build[@]}" >&2
    else
        quietly "${build[@]}"
    fi
}

# build_tree FOLDER TARGET "GROUP..." [CMAKE OPTION]...
build_tree() {
    local tree=$1 target=$2 groups=$3
    shift 3
    # The tools may be there by other means, and SimGrid and Open MPI are optional.
    if [[ ! -x ${CONDA_PREFIX:-/nowhere}/bin/cmake ]]; then
        install_packages "$groups" || say "trying with what this machine has"
    fi
    say "building in $tree"
    if ! configure_tree "$tree" "$@" || ! compile_tree "$tree" "$target"; then
        say "the build failed"
        if [[ ${missing[*]:-} ]]; then
            say "without root, use the conda environment of $root/environment.yml"
            say "or install these packages or their like: ${missing[*]}"
        fi
        return 1
    fi
} </dev/null

# with_lock FOLDER COMMAND...: one process at a time changes a build tree, where there is flock.
with_lock() (
    mkdir -p "$1" && exec 9>"$1/.lock" || exit 1
    ! command -v flock >/dev/null || flock -n 9 || {
        say "waiting for another build in $1"
        flock 9
    }
    "${@:2}" 9>&-
)
