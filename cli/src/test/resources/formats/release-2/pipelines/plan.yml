# Shows on each pull request what merging it would do to production. It gets no provider key.
name: Plan

on: pull_request

permissions:
  contents: read
  pull-requests: write

jobs:
  plan:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: YOUR-ORG/stack@YOUR-REF
        with:
          command: validate
      # Forks and Dependabot get no secrets, so their pull requests are only validated.
      - if: ${{ !github.event.pull_request.head.repo.fork && github.event.pull_request.user.login != 'dependabot[bot]' }}
        uses: YOUR-ORG/stack@YOUR-REF
        with:
          command: plan
          stage: prod
          args: --without-secrets
          comment: true
        env:
          CLOUDFLARE_ACCOUNT_ID: ${{ vars.CLOUDFLARE_ACCOUNT_ID }}
          CLOUDFLARE_API_TOKEN: ${{ secrets.CLOUDFLARE_READ_TOKEN }}
