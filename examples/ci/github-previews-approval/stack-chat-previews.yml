# Gives each pull request the stage pr-<number>, and destroys it when the pull request closes.
name: Stack chat previews

on:
  pull_request: { types: [opened, synchronize, reopened, closed] }
  schedule: [{ cron: "17 4 * * *" }]

permissions: { contents: read, pull-requests: write }

# So that the destroy cannot overtake an apply.
concurrency: stack-chat-pr-${{ github.event.number }}

env:
  CLOUDFLARE_ACCOUNT_ID: ${{ vars.CLOUDFLARE_ACCOUNT_ID }}

jobs:
  preview:
    # Forks and Dependabot get no secrets. This asks who opened the pull request, not who pushed or closed, so that
    # each preview that is made is also destroyed.
    if: github.event_name == 'pull_request' && !github.event.pull_request.head.repo.fork && github.event.pull_request.user.login != 'dependabot[bot]'
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - if: github.event.action != 'closed'
        uses: actions/checkout@v7
      - if: github.event.action != 'closed'
        uses: YOUR-ORG/stack@YOUR-REF
        with: { command: apply, stage: "pr-${{ github.event.number }}", args: --verify-keys, comment: true }
        env:
          CLOUDFLARE_API_TOKEN: ${{ secrets.PREVIEW_CLOUDFLARE_API_TOKEN }}
          OPENAI_API_KEY: ${{ secrets.PREVIEW_OPENAI_API_KEY }}
      # It needs no checkout and no provider key, so it works after the branch is gone.
      - if: github.event.action == 'closed'
        uses: YOUR-ORG/stack@YOUR-REF
        with: { command: destroy, stage: "pr-${{ github.event.number }}", args: --stack=chat, comment: true }
        env:
          CLOUDFLARE_API_TOKEN: ${{ secrets.PREVIEW_CLOUDFLARE_API_TOKEN }}

  # Destroys the previews that outlived their pull requests.
  prune:
    if: github.event_name == 'schedule'
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: YOUR-ORG/stack@YOUR-REF
        with:
          command: prune
          keep-open-pull-requests: true
          args: |
            --stack=chat
            --match=pr-*
            --older-than=1d
        env:
          CLOUDFLARE_API_TOKEN: ${{ secrets.PREVIEW_CLOUDFLARE_API_TOKEN }}
