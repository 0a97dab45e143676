# Destroys the previews that outlived their pull requests.
name: Prune previews

on:
  schedule:
    - cron: "17 4 * * *"
  workflow_dispatch:

permissions:
  pull-requests: read

jobs:
  prune:
    runs-on: ubuntu-latest
    environment: preview
    steps:
      - id: open
        name: List the open pull requests
        run: |
          keep=$(gh api --paginate "repos/$GITHUB_REPOSITORY/pulls?state=open" --jq '.[] | "--keep=pr-\(.number)"')
          printf 'keep<<END\n%s\nEND\n' "$keep" >> "$GITHUB_OUTPUT"
        env:
          GH_TOKEN: ${{ github.token }}
      - uses: YOUR-ORG/stack@YOUR-REF
        with:
          command: prune
          args: |
            --stack=chat
            --match=pr-*
            --older-than=1d
            ${{ steps.open.outputs.keep }}
        env:
          CLOUDFLARE_ACCOUNT_ID: ${{ vars.CLOUDFLARE_ACCOUNT_ID }}
          CLOUDFLARE_API_TOKEN: ${{ secrets.CLOUDFLARE_API_TOKEN }}
