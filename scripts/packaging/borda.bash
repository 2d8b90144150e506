# shellcheck shell=bash
# Completes commands and options from the program's own help, and otherwise file names.
_borda() {
  local word=${COMP_WORDS[COMP_CWORD]} choices=
  if ((COMP_CWORD == 1)) && [[ $word != -* ]]; then
    choices=$("$1" --help 2>/dev/null | sed -n 's/^  \([a-z]\{2,\}\)  .*/\1/p')
  elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == --minimise ]]; then
    choices='relative absolute'
  elif [[ $word == -* ]]; then
    choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oE -- '--[a-z][a-z-]+' | sort -u)
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _borda borda
