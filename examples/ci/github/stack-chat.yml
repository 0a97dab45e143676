# Plans on a pull request, and applies on merge. Each night it rotates what is due and looks for drift.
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

  production:
    if: github.ref == 'refs/heads/main'
    runs-on: ubuntu-latest
    timeout-minutes: 15
    environment: production
    concurrency: stack-chat-prod # stack takes no lock of its own.
    env:
      CLOUDFLARE_API_TOKEN: ${{ secrets.CLOUDFLARE_API_TOKEN }}
    steps:
      - uses: actions/checkout@v7
      - if: github.event_name != 'schedule'
        uses: YOUR-ORG/stack@YOUR-REF
        with: { command: apply, stage: prod, require-current: true, accept: "${{ inputs.accept }}", args: --verify-keys }
        env:
          OPENAI_API_KEY: ${{ secrets.OPENAI_API_KEY }}
      - if: github.event_name == 'schedule'
        uses: YOUR-ORG/stack@YOUR-REF
        with: { command: keys rotate, stage: prod, args: --due }
      - if: github.event_name == 'schedule' && !cancelled()
        uses: YOUR-ORG/stack@YOUR-REF
        with: { command: drift, stage: prod }
