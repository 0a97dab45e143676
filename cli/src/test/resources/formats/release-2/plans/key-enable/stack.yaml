name: chat
resources:
  store: {type: SecretsStore}
  gateway:
    type: AiGateway
    store: store
  key:
    type: AiGatewayProviderKey
    gateway: gateway
    provider: openai
    value: ${env.OPENAI_API_KEY}
