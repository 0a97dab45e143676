# The stack that the pipelines in this folder were written for, by stack init --ci.
name: chat
strict: true

stages:
  dev:
  pr-*:
  prod:
    protect: true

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
    value: ${env.OPENAI_API_KEY}

outputs:
  OPENAI_BASE_URL: ${resources.openai.url}
