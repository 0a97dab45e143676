# A GitHub workflow that applies each day. On most days it finds nothing to do. When a key is due it mints the next,
# and on the day after that it revokes the old one.
name: Rotate keys

on:
  schedule:
    - cron: "23 5 * * *"
  workflow_dispatch:

permissions:
  contents: read

# The group of the production workflow, so that the two never apply at once.
concurrency:
  group: stack-prod
  cancel-in-progress: false

jobs:
  apply:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    # Limit this environment to the default branch: an admin credential can do far more than one key.
    environment: production
    steps:
      # The branch's head rather than the run's commit, so that "re-run" cannot apply an old file.
      - uses: actions/checkout@v4
        with:
          ref: ${{ github.event.repository.default_branch }}
      - uses: YOUR-ORG/stack@YOUR-REF
        with:
          command: apply
          stage: prod
          # Only the minted keys and their gateway, so that this job needs no other key and deletes nothing.
          args: |
            --target=openai
            --target=openrouter
        env:
          CLOUDFLARE_ACCOUNT_ID: ${{ vars.CLOUDFLARE_ACCOUNT_ID }}
          CLOUDFLARE_API_TOKEN: ${{ secrets.CLOUDFLARE_API_TOKEN }}
          OPENAI_ADMIN_KEY: ${{ secrets.OPENAI_ADMIN_KEY }}
          OPENROUTER_MANAGEMENT_KEY: ${{ secrets.OPENROUTER_MANAGEMENT_KEY }}
