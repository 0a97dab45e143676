# One file for development, a preview of each pull request, and a guarded production. Try it without an account:
#   stack apply -f examples/stages --stage pr-42 --sandbox --yes
name: chat
strict: true

vars:
  rpm: 60
  cache: 1h

stages: # any other stage is refused
  dev:
  pr-*:
    vars:
      rpm: 20
  prod:
    protect: true # deleting anything needs --allow-protected, and a prune spares it
    vars:
      rpm: 6000
      cache: 0

resources:
  store:
    type: SecretsStore

  gateway:
    type: AiGateway # its id is chat-<stage>
    store: store
    cacheTtl: ${var.cache}
    rateLimitingLimit: ${var.rpm}
    rateLimitingInterval: 1m

  openai:
    type: AiGatewayProviderKey
    gateway: gateway
    provider: openai
    value: ${env.OPENAI_API_KEY}

  # Only production has this key, so only production needs its variable.
  openai-batch:
    type: AiGatewayProviderKey
    stages: [prod]
    gateway: gateway
    provider: openai
    alias: batch # a request picks it with the header cf-aig-byok-alias
    value: ${env.OPENAI_BATCH_API_KEY}

outputs:
  OPENAI_BASE_URL: ${resources.openai.url}
