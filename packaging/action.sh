#!/usr/bin/env bash
# The GitHub Action. action.yml describes the inputs.
set -euo pipefail
: "${INPUT_ACCEPT=}" "${INPUT_ACTION_REPOSITORY=}" "${INPUT_ACTION_REF=}" "${INPUT_KEY=}" "${INPUT_REQUIRE_APPROVAL=}"
: "${INPUT_REQUIRE_CURRENT:=false}" "${INPUT_FAIL_IF_REFUSED:=false}" "${INPUT_ALLOW_COMMANDS:=false}"
: "${INPUT_KEEP_OPEN_PULL_REQUESTS:=false}"
# shellcheck source=packaging/pipeline.sh
. "$(dirname "$0")/pipeline.sh"

fail() {
  echo "::error::$1"
  exit 1
}

set_output() {
  local delimiter=end-$RANDOM$RANDOM$RANDOM
  printf '%s<<%s\n%s\n%s\n' "$1" "$delimiter" "$2" "$delimiter" >>"$GITHUB_OUTPUT"
}

# The runner signals only this process when it cancels a job, and stack needs to hear of it to stop in good order.
run_stack() {
  "$stack" "$@" ${args[@]+"${args[@]}"} &
  local child=$! code=0 signalled=true
  trap 'kill -TERM "$child" 2>/dev/null; signalled=true' INT TERM
  while $signalled; do
    signalled=false code=0
    wait "$child" || code=$?
  done
  trap - INT TERM
  return "$code"
}

github() {
  GH_TOKEN=$token gh api "$@"
}

# Edits the comment of an earlier run, so that a pull request has one for each command, stack and stage. An apply and a
# destroy of one stage share theirs. They find it by the stage in the report's title, since a destroy may have no file.
comment() {
  local marker stage_marker id issues=repos/$GITHUB_REPOSITORY/issues
  marker="<!-- stack $(cksum <<<"$INPUT_COMMAND $INPUT_WORKING_DIRECTORY $INPUT_FILE $INPUT_STAGE" | cut -d' ' -f1) -->"
  stage_marker=$marker
  if [[ $INPUT_COMMAND =~ ^(apply|destroy)$ && $(head -n 1 "$report") =~ \`([a-z0-9-]+/[a-z0-9-]+)\` ]]; then
    stage_marker="<!-- stack ${BASH_REMATCH[1]} -->"
  fi
  { printf '%s\n' "$marker" "$stage_marker" '' | uniq && cat "$report"; } >"$report.comment"
  id=$(github --paginate "$issues/$INPUT_PULL_REQUEST/comments" --jq ".[] | select(.user.type == \"Bot\") |
    select(.body | startswith(\"$marker\") or contains(\"$stage_marker\")) | .id") || return
  if [[ -n $id ]]; then
    github --silent --method PATCH "$issues/comments/${id%%$'\n'*}" --field "body=@$report.comment"
  else
    github --silent --method POST "$issues/$INPUT_PULL_REQUEST/comments" --field "body=@$report.comment"
  fi
}

# A failure is reported in the same places as a success.
run_and_report() {
  local code=0
  report=$(mktemp "$RUNNER_TEMP/stack-report.XXXXXX")
  run_stack "$@" --format markdown >"$report" || code=$?
  [[ $code != 1 ]] || name_the_input_for_hazards
  tee -a "$GITHUB_STEP_SUMMARY" <"$report"
  set_output report "$report"
  if [[ $INPUT_COMMENT == true && -n $INPUT_PULL_REQUEST && -s $report ]]; then
    comment || echo "::warning::cannot comment. The job needs 'pull-requests: write', which that of a fork lacks."
  fi
  return "$code"
}

# The report names an option of the command line, which nobody can type in a workflow's run.
name_the_input_for_hazards() {
  local hazards remedy
  hazards=$(hazards_to_accept "$report")
  [[ -n $hazards ]] || return 0
  hazards=${INPUT_ACCEPT:+${INPUT_ACCEPT// /},}$hazards
  remedy="If you mean it, run the workflow by hand with the input accept set to $hazards"
  [[ -z $INPUT_PULL_REQUEST ]] || remedy="If you mean it, set the action's input accept to $hazards"
  printf '\n%s.\n' "$remedy" >>"$report"
  echo "::error::$remedy"
}

# GitHub lets a job through at once if its environment has no reviewers, and creates a missing one without any.
require_approval() {
  local approved
  approved=$(github "repos/$GITHUB_REPOSITORY/actions/runs/$GITHUB_RUN_ID/approvals" \
    --jq '.[] | select(.state == "approved") | .environments[].name') ||
    fail "cannot read this run's approvals. The job needs 'actions: read'."
  grep -qixF -- "$INPUT_REQUIRE_APPROVAL" <<<"$approved" ||
    fail "nobody approved this run. Give the environment $INPUT_REQUIRE_APPROVAL required reviewers. \
On the plans Free, Pro and Team a private repository cannot have any: there, require reviews of pull requests, \
and write the workflow again with 'stack init --ci github', without --approval."
}

require_current() {
  local option files loading=()
  for option in ${args[@]+"${args[@]}"}; do
    [[ ! $option =~ ^--(stage|file|var|var-file|env-file)= ]] || loading+=("$option")
  done
  files=$("$stack" validate --list-files ${loading[@]+"${loading[@]}"}) ||
    fail "the stack file is not valid. The log has the reason."
  require_current_files origin "$GITHUB_REF" "$files"
}

keep_open_pull_requests() {
  local numbers number
  numbers=$(github --paginate "repos/$GITHUB_REPOSITORY/pulls?state=open&per_page=100" --jq '.[].number') ||
    fail "cannot list the open pull requests, so nothing was pruned. The job needs 'pull-requests: read'."
  for number in $numbers; do args+=("--keep=pr-$number"); done
}

# Takes an input's name, its value, and the commands that it goes with.
only_with() {
  [[ -z $2 || $2 == false || $INPUT_COMMAND =~ ^($3)$ ]] || fail "the input $1 goes with ${3//|/ and } only"
}

# Takes an input's name and its value.
true_or_false() {
  [[ $2 =~ ^(true|false)$ ]] || fail "the input $1 must be true or false"
}

# Sets stack to the release of the action's own ref or, where there is none, to the launcher that builds.
# The job's first step decides for the later ones.
find_stack() {
  local source=${GITHUB_SERVER_URL:-https://github.com}/$INPUT_ACTION_REPOSITORY prefix code=0
  stack=$GITHUB_ACTION_PATH/stack
  [[ -n $INPUT_ACTION_REPOSITORY && -n $INPUT_ACTION_REF ]] || return 0
  prefix=$RUNNER_TEMP/stack-$(cksum <<<"$source $INPUT_ACTION_REF" | cut -d' ' -f1)
  if [[ ! -x $prefix/bin/stack && ! -e $prefix/no-release ]]; then
    sh "$GITHUB_ACTION_PATH/install.sh" --no-build --prefix "$prefix" --ref "$INPUT_ACTION_REF" "$source" >/dev/null || code=$?
    case $code in
      0) ;;
      3) touch "$prefix/no-release" ;;
      *) fail "cannot install the release of $INPUT_ACTION_REPOSITORY@$INPUT_ACTION_REF. The log has the reason." ;;
    esac
  fi
  [[ -e $prefix/no-release ]] || stack=$prefix/bin/stack
}

# A stack file can read any variable, so the token is not left among them.
token=$INPUT_TOKEN
unset INPUT_TOKEN

# A runner is gone before a class-data archive has paid for its making. A release brings its own.
export STACK_CLASS_DATA=${STACK_CLASS_DATA:-off}

[[ $INPUT_COMMAND =~ ^(validate|plan|apply|destroy|outputs|prune|drift|keys\ rotate)$ ]] ||
  fail "the input command must be validate, plan, apply, destroy, outputs, prune, drift or keys rotate"
true_or_false comment "$INPUT_COMMENT"
true_or_false require-current "$INPUT_REQUIRE_CURRENT"
true_or_false fail-if-refused "$INPUT_FAIL_IF_REFUSED"
true_or_false allow-commands "$INPUT_ALLOW_COMMANDS"
true_or_false keep-open-pull-requests "$INPUT_KEEP_OPEN_PULL_REQUESTS"
only_with plan-file "$INPUT_PLAN_FILE" 'plan|apply'
only_with accept "$INPUT_ACCEPT" 'plan|apply|keys rotate'
only_with key "$INPUT_KEY" 'keys rotate'
only_with fail-if-refused "$INPUT_FAIL_IF_REFUSED" plan
only_with allow-commands "$INPUT_ALLOW_COMMANDS" 'plan|apply|keys rotate'
only_with keep-open-pull-requests "$INPUT_KEEP_OPEN_PULL_REQUESTS" prune
[[ $INPUT_KEY != -* ]] || fail "the input key must be the name of a key"
[[ -d ${INPUT_WORKING_DIRECTORY:-.} ]] || fail "the input working-directory names no folder. Is the repository checked out?"

[[ -z $INPUT_REQUIRE_APPROVAL ]] || require_approval

stack=$INPUT_EXECUTABLE
[[ -n $stack ]] || find_stack
[[ $stack != */* || $stack == /* || $stack == ?:* ]] || stack=$PWD/$stack
cd -- "${INPUT_WORKING_DIRECTORY:-.}"

args=()
[[ -z $INPUT_STAGE ]] || args+=("--stage=$INPUT_STAGE")
[[ -z $INPUT_FILE ]] || args+=("--file=$INPUT_FILE")
[[ -z $INPUT_ACCEPT ]] || args+=("--accept=${INPUT_ACCEPT// /}")
[[ $INPUT_FAIL_IF_REFUSED == false ]] || args+=(--fail-if-refused)
[[ $INPUT_ALLOW_COMMANDS == false ]] || args+=(--allow-commands)
while read -r line; do
  [[ -z $line ]] || args+=("$line")
done <<<"${INPUT_ARGS//$'\r'/}"
[[ $INPUT_KEEP_OPEN_PULL_REQUESTS == false ]] || keep_open_pull_requests
[[ $INPUT_REQUIRE_CURRENT == false ]] || require_current

case $INPUT_COMMAND in
  validate) run_stack validate ;;
  plan)
    code=0
    run_and_report plan --detailed-exitcode ${INPUT_PLAN_FILE:+"--out=$INPUT_PLAN_FILE"} || code=$?
    case $code in
      0) set_output changes false ;;
      2) set_output changes true ;;
      *) exit 1 ;;
    esac
    ;;
  apply)
    approval=${INPUT_PLAN_FILE:+--plan=$INPUT_PLAN_FILE}
    run_and_report apply "${approval:---yes}"
    ;;
  destroy) run_and_report destroy --yes ;;
  'keys rotate') run_and_report keys rotate ${INPUT_KEY:+"$INPUT_KEY"} --yes ;;
  drift)
    code=0
    run_and_report drift || code=$?
    case $code in
      0) set_output drift false ;;
      2) set_output drift true && fail "the stage has drifted from the file. The job's summary says how." ;;
      *) exit 1 ;;
    esac
    ;;
  prune) run_stack stages prune --yes ;;
  outputs)
    json=$(run_stack outputs --format json)
    set_output json "$json"
    run_stack outputs --format github >>"$GITHUB_ENV"
    ;;
esac
