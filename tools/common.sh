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

apt_install() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
    command -v apt-get >/dev/null || return 1
    if [[ $(id -u) != 0 ]]; then
        command -v sudo >/dev/null || return 1
        apt=(sudo "${apt[@]}")
    fi
    say "installing them with apt-get"
    # One broken source fails the update, yet the others may have all that we need.
    "${apt[@]}" update || true
    "${apt[@]}" install --yes --no-install-recommends "$@"
} >&2 </dev/null

# Installs the given groups of tools/packages.txt. Fails if it cannot, and leaves what is still
# needed in `missing`.
install_packages() {
    read -ra missing <<<"$(missing_packages "$@")"
    ((${#missing[@]} > 0)) || return 0
    say "these Debian packages are missing: ${missing[*]}"
    if apt_install "${missing[@]}"; then
        missing=()
    else
        say "cannot install them here: that takes apt-get, and root or sudo"
        return 1
    fi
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
        fresh=(--fresh -DPCO_TESTS=OFF)
        if command -v ninja >/dev/null; then
            fresh+=(-G Ninja)
        fi
    fi
    quietly cmake -S "$root" -B "$tree" "${fresh[@]}" "$@"
}

compile_tree() {
    local build=(cmake --build "$1" --parallel "$(nproc)" --target "$2")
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
    # The tools may be there by other means, and Open MPI is optional.
    install_packages "$groups" || say "trying with what this machine has"
    say "building in $tree"
    if ! configure_tree "$tree" "$@" || ! compile_tree "$tree" "$target"; then
        say "the build failed${missing[*]:+; install these packages or their like: ${missing[*]}}"
        return 1
    fi
} </dev/null

# with_lock FOLDER COMMAND...: one process at a time changes a build tree.
with_lock() (
    mkdir -p "$1" && exec 9>"$1/.lock" || exit 1
    flock --nonblock 9 || {
        say "waiting for another build in $1"
        flock 9
    }
    "${@:2}" 9>&-
)
