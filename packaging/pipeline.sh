# shellcheck shell=bash
# The checks that the GitHub Action and the GitLab jobs share. The caller defines fail.

# Takes a remote, a ref, and the paths that 'stack validate --list-files' printed. Fails if any of those files differs
# between the checked-out commit and the ref's head: "re-run" keeps a run's commit, and an approval may come days later.
require_current_files() {
  local remote=$1 ref=$2 files=$3 top shallow='' changes changed file
  top=$(git rev-parse --show-toplevel) || fail "cannot tell whether this commit is current, since it is no checkout of git."
  [[ $(git rev-parse --is-shallow-repository) == false ]] || shallow=--depth=1
  # The remote may hold a password, so it is not repeated.
  GIT_TERMINAL_PROMPT=0 git fetch -q --no-tags --no-recurse-submodules $shallow -- "$remote" "$ref" ||
    fail "cannot fetch $ref to tell whether this commit is current. The checkout must keep its credentials."
  changes=$(git -C "$top" diff -z --name-only --no-renames --ignore-submodules=none HEAD FETCH_HEAD | tr '\0' '\n') ||
    fail "cannot compare this commit with $ref."
  while IFS= read -r changed; do
    [[ -n $changed && -e $top/$changed ]] || continue
    while IFS= read -r file; do
      # -ef sees through links. A folder above the file counts too, since it may be a link or a submodule.
      while [[ $file == */* ]]; do
        [[ ! $file -ef $top/$changed ]] ||
          fail "$changed has changed on ${ref#refs/heads/} since this run's commit. Use the newest run, or start a new one."
        file=${file%/*}
      done
    done <<<"$files"
  done <<<"$changes"
}

# Prints the hazards that the messages in a file ask to accept, with commas between.
hazards_to_accept() {
  grep -o 'pass --accept [a-z-]*' "$1" | cut -d' ' -f3 | sort -u | paste -sd, - || :
}
