# shellcheck shell=bash
# Bash completion for pco. The build appends the contents of these tables.
declare -gA _pco_options _pco_operands _pco_arguments _pco_attributes

# Offers those of the words $1 that start with $2, each after the text $3.
_pco_offer() {
    mapfile -t COMPREPLY < <(compgen -P "${3-}" -W "$1" -- "$2")
}

# Completes $1, which is the start of NAME=VALUE or of NAME=VALUE,VALUE.
_pco_setting() {
    if [[ $1 != *=* ]]; then
        _pco_offer "$(printf '%s= ' "${!_pco_attributes[@]}")" "$1"
        compopt -o nospace 2>/dev/null
    elif [[ $1 != =* ]]; then
        local values=${1#*=}
        local last=${values##*,}
        _pco_offer "${_pco_attributes[${1%%=*}]-}" "$last" "${values%"$last"}"
    fi
}

# Where nothing is offered, bash completes file names.
_pco() {
    # Bash would split NAME=VALUE into three words.
    local line=${COMP_LINE:0:COMP_POINT} words
    read -ra words <<<"$line"
    [[ $line == *[[:space:]] ]] && words+=("")
    local command=${words[1]-} current=${words[-1]} previous=${words[-2]-}

    COMPREPLY=()
    if ((${#words[@]} <= 2)); then
        _pco_offer "${!_pco_options[*]} --help --version" "$current"
    elif [[ $previous == --set || $previous == --vary || $previous == --baseline ]]; then
        _pco_setting "$current"
    elif [[ ${_pco_arguments[$command $previous]+takes one} ]]; then
        _pco_offer "${_pco_arguments[$command $previous]}" "$current"
    elif [[ $current == -* ]]; then
        _pco_offer "${_pco_options[$command]-}" "$current"
    else
        _pco_offer "${_pco_operands[$command]-}" "$current"
    fi
}

complete -o default -F _pco pco

