# Runs stack with the provider keys of one environment. The other workflows call it, so that the keys are named once.
name: Stack

on:
  workflow_call:
    inputs:
      environment: { type: string, required: true }
      command: { type: string, required: true }
      stage: { type: string, required: true }
      token: { type: string, required: true, description: The name of the secret with the Cloudflare token. }
      plan-file: { type: string, default: "" }
      accept: { type: string, default: "" }
    outputs:
      changes:
        value: ${{ jobs.stack.outputs.changes }}

jobs:
  stack:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    environment: ${{ inputs.environment }}
    outputs:
      changes: ${{ steps.stack.outputs.changes }}
    steps:
      # "Re-run" keeps a run's commit, and an approval may come days later.
      - if: ${{ github.event_name != 'pull_request' }}
        name: Refuse a commit that is no longer the head
        run: |
          head=$(gh api "repos/$GITHUB_REPOSITORY/git/ref/${GITHUB_REF#refs/}" --jq .object.sha)
          if [ "$head" != "$GITHUB_SHA" ]; then
            echo "::error::$GITHUB_REF has moved on to $head. Use the run of that commit, or start a new run."
            exit 1
          fi
        env:
          GH_TOKEN: ${{ github.token }}
      - uses: actions/checkout@v4
      - if: ${{ inputs.plan-file && inputs.command == 'apply' }}
        uses: actions/download-artifact@v4
        with:
          name: ${{ inputs.plan-file }}
      - id: stack
        uses: YOUR-ORG/stack@YOUR-REF
        with:
          command: ${{ inputs.command }}
          stage: ${{ inputs.stage }}
          plan-file: ${{ inputs.plan-file }}
          accept: ${{ inputs.accept }}
          comment: true
        env:
          CLOUDFLARE_ACCOUNT_ID: ${{ vars.CLOUDFLARE_ACCOUNT_ID }}
          CLOUDFLARE_API_TOKEN: ${{ secrets[inputs.token] }}
          # One line for each key. No other workflow names them.
          OPENAI_API_KEY: ${{ secrets.OPENAI_API_KEY }}
      - if: ${{ inputs.plan-file && inputs.command == 'plan' }}
        uses: actions/upload-artifact@v4
        with:
          name: ${{ inputs.plan-file }}
          path: ${{ inputs.plan-file }}
          retention-days: 7
          overwrite: true
