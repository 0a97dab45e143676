# Keys that no person ever sees: minted at OpenAI and OpenRouter, capped, and rotated each month. Try it without an account:
#   stack apply -f examples/minted --sandbox --yes
#   stack keys rotate openai -f examples/minted --sandbox --revoke-old --yes
#   stack keys list -f examples/minted --sandbox
# On an account it needs OPENAI_ADMIN_KEY and OPENROUTER_MANAGEMENT_KEY, and 'stack keys rotate --due' each day,
# which the pipeline of 'stack init --ci' runs.
name: minted
strict: true

resources:
  store:
    type: SecretsStore

  gateway:
    type: AiGateway
    store: store

  openai:
    type: AiGatewayProviderKey
    gateway: gateway
    provider: openai
    mint:
      project: proj_abc123
      rotateAfter: 30d
      expiresAfter: 90d # leaves room for a missed rotation
      budget: 50 # dollars a month

  openrouter:
    type: AiGatewayProviderKey
    gateway: gateway
    provider: openrouter
    mint:
      rotateAfter: 30d
      overlap: 6h
      budget: 20

outputs:
  OPENAI_BASE_URL: ${resources.openai.url}
  OPENROUTER_BASE_URL: ${resources.openrouter.url}
