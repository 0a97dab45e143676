# Plans on a pull request, and applies a merge once a reviewer has approved its plan. Each night it rotates what is due and looks for drift.
name: Stack chat

on:
  pull_request:
  push: { branches: [main] }
  schedule: [{ cron: "23 5 * * *" }]
  workflow_dispatch: # Run it by hand after changing a secret.
    inputs:
      accept: { description: "Hazards to accept, with commas between" }

permissions: { contents: read }

env:
  CLOUDFLARE_ACCOUNT_ID: ${{ vars.CLOUDFLARE_ACCOUNT_ID }}

jobs:
  plan:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    permissions: { contents: read, pull-requests: write }
    steps:
      - uses: actions/checkout@v7
      - uses: YOUR-ORG/stack@YOUR-REF
        with: { command: validate }
      # Forks and Dependabot get no secrets.
      - if: ${{ !github.event.pull_request.head.repo.fork && github.event.pull_request.user.login != 'dependabot[bot]' }}
        uses: YOUR-ORG/stack@YOUR-REF
        with: { command: plan, stage: prod, args: --without-secrets, comment: true }
        env:
          CLOUDFLARE_API_TOKEN: ${{ secrets.CLOUDFLARE_READ_TOKEN }}

  save-plan:
    if: github.ref == 'refs/heads/main' && github.event_name != 'schedule'
    runs-on: ubuntu-latest
    environment: production
    outputs:
      changes: ${{ steps.plan.outputs.changes }}
    steps:
      - uses: actions/checkout@v7
      - id: plan
        uses: YOUR-ORG/stack@YOUR-REF
        with: { command: plan, stage: prod, plan-file: prod.plan, require-current: true, fail-if-refused: true, accept: "${{ inputs.accept }}" }
        env:
          CLOUDFLARE_API_TOKEN: ${{ secrets.CLOUDFLARE_READ_TOKEN }}
          OPENAI_API_KEY: ${{ secrets.OPENAI_API_KEY }}
      - uses: actions/upload-artifact@v7
        with: { name: prod.plan, path: prod.plan, retention-days: 7, overwrite: true }

  # The wait is a job of its own, outside the lock, so that a run which nobody reviews holds up no other.
  approve:
    needs: save-plan
    if: needs.save-plan.outputs.changes == 'true'
    runs-on: ubuntu-latest
    environment: production-approval
    steps:
      - run: echo "The next job checks that a reviewer approved this run."

  apply:
    needs: approve
    runs-on: ubuntu-latest
    timeout-minutes: 15
    environment: production
    concurrency: stack-chat-prod # stack takes no lock of its own.
    permissions: { contents: read, actions: read }
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with: { name: prod.plan }
      - uses: YOUR-ORG/stack@YOUR-REF
        with: { command: apply, stage: prod, plan-file: prod.plan, require-current: true, require-approval: production-approval, args: --verify-keys }
        env:
          CLOUDFLARE_API_TOKEN: ${{ secrets.CLOUDFLARE_API_TOKEN }}
          OPENAI_API_KEY: ${{ secrets.OPENAI_API_KEY }}

  maintain:
    if: github.ref == 'refs/heads/main' && github.event_name == 'schedule'
    runs-on: ubuntu-latest
    timeout-minutes: 15
    environment: production
    concurrency: stack-chat-prod # stack takes no lock of its own.
    env:
      CLOUDFLARE_API_TOKEN: ${{ secrets.CLOUDFLARE_API_TOKEN }}
    steps:
      - uses: actions/checkout@v7
      - if: github.event_name == 'schedule'
        uses: YOUR-ORG/stack@YOUR-REF
        with: { command: keys rotate, stage: prod, args: --due }
      - if: github.event_name == 'schedule' && !cancelled()
        uses: YOUR-ORG/stack@YOUR-REF
        with: { command: drift, stage: prod }
