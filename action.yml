name: stack
description: Plan, apply or destroy a stage of Cloudflare AI Gateways and provider keys.

inputs:
  command:
    description: validate, plan, apply, destroy, outputs, prune, drift or keys rotate.
    required: true
  stage:
    description: The stage. Not for prune; optional for validate, and for apply with a plan-file.
  file:
    description: The stack file. By default stack.yaml, then stack.yml.
  working-directory:
    description: The folder to run in.
    default: .
  plan-file:
    description: Where plan saves its plan, or which saved plan apply carries out.
  accept:
    description: For plan, apply and keys rotate, the hazards to accept, with commas between, such as rollback.
  key:
    description: For keys rotate, the key to replace now. Without it, pass --due in args.
  require-current:
    description: Whether to fail if a file that the stack reads has changed on the branch since the run's commit.
    default: "false"
  require-approval:
    description: An environment. Fail unless one of its reviewers approved this run. Needs the permission actions read.
  fail-if-refused:
    description: For plan, whether to fail if the apply would refuse the plan, as for a hazard.
    default: "false"
  allow-commands:
    description: For apply and keys rotate, whether the deliver commands of the stack file may run. A plan runs none, but needs it with fail-if-refused.
    default: "false"
  keep-open-pull-requests:
    description: For prune, whether to spare the stage pr-NUMBER of each open pull request. Needs the permission pull-requests read.
    default: "false"
  args:
    description: More arguments, one on each line and without quotes, such as --var=rpm=600.
  comment:
    description: Whether to keep the report as one comment on the pull request. Needs the permission pull-requests write.
    default: "false"
  executable:
    description: An installed stack. By default the action downloads the release of its ref, and builds only where there is none.

outputs:
  changes:
    description: After plan, true or false.
    value: ${{ steps.stack.outputs.changes }}
  drift:
    description: After drift, true or false. Drift also fails the step.
    value: ${{ steps.stack.outputs.drift }}
  report:
    description: After plan, apply, destroy, drift or keys rotate, the path of the report in Markdown.
    value: ${{ steps.stack.outputs.report }}
  json:
    description: After outputs, the JSON document. Each output is also a variable in the job's later steps.
    value: ${{ steps.stack.outputs.json }}

runs:
  using: composite
  steps:
    - id: stack
      shell: bash
      # Inputs go through the environment, so that no text of theirs is ever read as shell.
      run: exec bash "$GITHUB_ACTION_PATH/packaging/action.sh"
      env:
        INPUT_COMMAND: ${{ inputs.command }}
        INPUT_STAGE: ${{ inputs.stage }}
        INPUT_FILE: ${{ inputs.file }}
        INPUT_WORKING_DIRECTORY: ${{ inputs.working-directory }}
        INPUT_PLAN_FILE: ${{ inputs.plan-file }}
        INPUT_ACCEPT: ${{ inputs.accept }}
        INPUT_KEY: ${{ inputs.key }}
        INPUT_REQUIRE_CURRENT: ${{ inputs.require-current }}
        INPUT_REQUIRE_APPROVAL: ${{ inputs.require-approval }}
        INPUT_FAIL_IF_REFUSED: ${{ inputs.fail-if-refused }}
        INPUT_ALLOW_COMMANDS: ${{ inputs.allow-commands }}
        INPUT_KEEP_OPEN_PULL_REQUESTS: ${{ inputs.keep-open-pull-requests }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_COMMENT: ${{ inputs.comment }}
        INPUT_EXECUTABLE: ${{ inputs.executable }}
        INPUT_ACTION_REPOSITORY: ${{ github.action_repository }}
        INPUT_ACTION_REF: ${{ github.action_ref }}
        INPUT_PULL_REQUEST: ${{ github.event.pull_request.number }}
        INPUT_TOKEN: ${{ github.token }}
