# shellcheck shell=bash
# Bash completion for ohmstar. Problems and keys come from the command itself.

# Prints "section.key=" for each key of a case.
_ohmstar_keys() {
    "$1" check "$2" 2>/dev/null | awk '
        /^\[/ { section = substr($1, 2, length($1) - 2) }
        /^[A-Za-z_][A-Za-z_0-9]* *=/ { sub(/ *=.*/, ""); print section "." $0 "=" }'
}

_ohmstar() {
    local program=${1/#\~\//$HOME/} word=$2 before=$3 words=() choice
    local command=${COMP_WORDS[1]} subject=${COMP_WORDS[2]:-}
    subject=${subject/#\~\//$HOME/}
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        words=(run resume check problems info bench tune --help --version)
    elif [[ $before == = || ${COMP_WORDS[COMP_CWORD]} == = ]]; then
        compopt -o default 2>/dev/null
    elif ((COMP_CWORD == 2)) && [[ $command =~ ^(run|check|tune|resume)$ ]]; then
        compopt -o filenames 2>/dev/null
        mapfile -t COMPREPLY < <(compgen -d -- "$word")
        if [[ $command != resume ]]; then
            mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -X '!*.ini' -- "$word")
            mapfile -t words < <("$program" problems 2>/dev/null | awk '{ print $1 }')
        fi
    elif [[ $command =~ ^(run|check|tune|resume)$ ]]; then
        [[ $command != resume ]] || subject=$subject/case.ini
        mapfile -t words < <(_ohmstar_keys "$program" "$subject")
        [[ $command != run ]] || words+=(--overwrite)
        [[ $command != tune ]] || words+=(--budget --csv --overwrite)
        [[ $word == -* ]] || compopt -o nospace 2>/dev/null
    fi
    for choice in "${words[@]}"; do
        [[ $choice != "$word"* ]] || COMPREPLY+=("$choice")
    done
}

complete -F _ohmstar ohmstar
