# Gives each pull request the stage pr-<number>, and destroys it when the pull request closes.
name: Preview

on:
  pull_request:
    types: [opened, synchronize, reopened, closed]

permissions:
  contents: read
  pull-requests: write

# So that the destroy cannot overtake an apply.
concurrency:
  group: stack-pr-${{ github.event.pull_request.number }}
  cancel-in-progress: false

# Forks and Dependabot get no secrets. Both conditions ask who opened the pull request, not who pushed or closed,
# so that each preview that is made is also destroyed.
jobs:
  up:
    if: ${{ github.event.action != 'closed' && !github.event.pull_request.head.repo.fork && github.event.pull_request.user.login != 'dependabot[bot]' }}
    uses: ./.github/workflows/stack.yml
    secrets: inherit
    with:
      environment: preview
      command: apply
      stage: pr-${{ github.event.pull_request.number }}
      token: CLOUDFLARE_API_TOKEN

  app:
    needs: up
    runs-on: ubuntu-latest
    environment: preview
    steps:
      - uses: actions/checkout@v4
      - uses: YOUR-ORG/stack@YOUR-REF
        with:
          command: outputs
          stage: pr-${{ github.event.pull_request.number }}
        env:
          CLOUDFLARE_ACCOUNT_ID: ${{ vars.CLOUDFLARE_ACCOUNT_ID }}
          CLOUDFLARE_API_TOKEN: ${{ secrets.CLOUDFLARE_API_TOKEN }}
      - run: echo "Deploy your app here, with $OPENAI_BASE_URL"

  # It needs no checkout and no provider key, so it works after the branch is gone.
  down:
    if: ${{ github.event.action == 'closed' && !github.event.pull_request.head.repo.fork && github.event.pull_request.user.login != 'dependabot[bot]' }}
    runs-on: ubuntu-latest
    environment: preview
    steps:
      - uses: YOUR-ORG/stack@YOUR-REF
        with:
          command: destroy
          stage: pr-${{ github.event.pull_request.number }}
          args: --stack=chat
        env:
          CLOUDFLARE_ACCOUNT_ID: ${{ vars.CLOUDFLARE_ACCOUNT_ID }}
          CLOUDFLARE_API_TOKEN: ${{ secrets.CLOUDFLARE_API_TOKEN }}
