# Plans production, waits for a reviewer, and then does exactly what was reviewed, or nothing.
name: Production

on:
  push:
    branches: [main]
  workflow_dispatch: # Run it by hand after changing a key, or to accept a hazard.
    inputs:
      accept:
        description: The hazards to accept, as the last plan named them, with commas between.
        type: string

permissions:
  contents: read

jobs:
  plan:
    uses: ./.github/workflows/stack.yml
    secrets: inherit
    with:
      environment: production
      command: plan
      stage: prod
      token: CLOUDFLARE_READ_TOKEN
      plan-file: prod.plan
      accept: ${{ inputs.accept }}

  # The wait is a job of its own, outside the lock, so that a run which nobody reviews holds up no other.
  approve:
    needs: plan
    if: ${{ needs.plan.outputs.changes == 'true' }}
    runs-on: ubuntu-latest
    environment: production-approval
    steps:
      - run: echo "The plan of $GITHUB_SHA is approved."

  apply:
    needs: approve
    # stack takes no lock, so this keeps two applies apart.
    concurrency:
      group: stack-prod
      cancel-in-progress: false
    uses: ./.github/workflows/stack.yml
    secrets: inherit
    with:
      environment: production
      command: apply
      stage: prod
      token: CLOUDFLARE_API_TOKEN
      plan-file: prod.plan
