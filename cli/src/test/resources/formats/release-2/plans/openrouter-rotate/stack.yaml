name: chat
resources:
  store: {type: SecretsStore}
  gateway:
    type: AiGateway
    store: store
  key:
    type: AiGatewayProviderKey
    gateway: gateway
    provider: openrouter
    mint: {rotateAfter: 30d}
