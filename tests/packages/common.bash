# shellcheck shell=bash
# What the CI steps that use pco from outside the checkout share. They work in a new folder.
root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
PCO_BUILD=$(realpath -m "${PCO_BUILD:-$root/build}")
export PCO_BUILD
work=$(mktemp -d -t "pco café déjà vu.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work" || exit

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

# Shows a command's output only if it fails.
quietly() {
    "$@" >"$work/log" 2>&1 || fail "$(cat "$work/log")"$'\n'"failed: $*"
}

# Runs the program $1 with the other arguments, and expects the verdict `synchronized`.
expect_synchronized() {
    local result
    result=$("$@" --json)
    [[ $result == *'"synchronized"'* ]] || fail "$* printed: $result"
}

# Makes the repository pco.git, which holds the files as they are now, committed or not.
snapshot_repository() {
    local snapshot=(git -C "$root" --git-dir="$work/pco.git" --work-tree="$root")
    git init --quiet --bare --initial-branch=main pco.git
    "${snapshot[@]}" add --all
    "${snapshot[@]}" -c user.name=CI -c user.email= -c commit.gpgsign=false \
        commit --quiet --no-verify --message=Snapshot
}
